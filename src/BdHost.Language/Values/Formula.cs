namespace BdHost.Language;

/// <summary>A number or truth value that depends on params, signals or symbols. Constants are plain .NET numbers.</summary>
internal sealed class Formula(Expr expr, bool isBoolean)
{
    private object? _pinned;

    /// <summary>
    /// Once pinned it is a constant, so that a formula that grows in a loop is not evaluated afresh at each turn.
    /// </summary>
    public Expr Expr => _pinned is null ? expr : Value.ToExpr(_pinned);

    public bool IsBoolean { get; } = isBoolean;

    /// <summary>The present value, a whole one as an integer. The params in it then shape the diagram.</summary>
    public object Pin() => _pinned ??= Plain(expr.ToDouble());

    /// <summary>The present value, only to be shown.</summary>
    public object Peek() => Plain(Kernel.Diagram.Peek(expr));

    private object Plain(double value) => IsBoolean ? value != 0 : Value.Whole(value);
}
