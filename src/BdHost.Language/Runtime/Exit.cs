namespace BdHost.Language;

/// <summary>
/// How statements were left early: the conditions under which they returned, broke or continued, and the value returned.
/// Statements that always run to their end have no exit.
/// </summary>
internal sealed record Exit(Expr Returns, Expr Breaks, Expr Continues, object? Value, bool IsUnconditional)
{
    public static Exit Break { get; } = new(0, 1, 0, null, true);

    public static Exit Continue { get; } = new(0, 0, 1, null, true);

    public bool MayReturn => !IsNever(Returns);

    public bool AlwaysReturns => IsAlways(Returns);

    /// <summary>The condition under which the statements were left, in any way.</summary>
    public Expr Condition => Either(Returns, Either(Breaks, Continues));

    /// <summary>The exit as it is where <see cref="Condition"/> holds.</summary>
    public Exit Taken => (IsNever(Returns), IsNever(Breaks), IsNever(Continues)) switch
    {
        (false, true, true) => Return(Value),
        (true, false, true) => Break,
        (true, true, false) => Continue,
        _ => this with { IsUnconditional = true },
    };

    /// <summary>What is left for the loop to deal with, when its body has ended.</summary>
    public Exit? AfterBody
    {
        get
        {
            if (IsNever(Continues))
            {
                return this;
            }

            return IsNever(Returns) && IsNever(Breaks) ? null : this with { Continues = 0, IsUnconditional = false };
        }
    }

    /// <summary>What is left for the statements around a loop, when that has ended.</summary>
    public Exit? AfterLoop =>
        MayReturn ? new Exit(Returns, 0, 0, Value, AlwaysReturns || (IsUnconditional && IsNever(Breaks))) : null;

    public static Exit Return(object? value) => new(1, 0, 0, value, true);

    /// <summary>The exit of an undecided <c>if</c>, given those of its sides.</summary>
    public static Exit? Select(Expr condition, Exit? a, Exit? b, object? value)
    {
        Expr Pick(Func<Exit, Expr> part) => Expr.Select(condition, a is null ? 0 : part(a), b is null ? 0 : part(b));
        return a is null && b is null ? null : new Exit(
            Pick(exit => exit.Returns), Pick(exit => exit.Breaks), Pick(exit => exit.Continues), value,
            a is { IsUnconditional: true } && b is { IsUnconditional: true });
    }

    private static Expr Either(Expr a, Expr b) => IsNever(b) ? a : a | b;

    private static bool IsNever(Expr condition) => condition.TryGetConstant(out double value) && value == 0;

    private static bool IsAlways(Expr condition) => condition.TryGetConstant(out double value) && value != 0;
}
