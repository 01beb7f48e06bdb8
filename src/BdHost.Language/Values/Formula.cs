namespace BdHost.Language;

/// <summary>A number or truth value that depends on params, signals or symbols. Constants are plain .NET numbers.</summary>
internal sealed class Formula(Expr expr, bool isBoolean)
{
    private object? _pinned;

    public Expr Expr { get; } = expr;

    public bool IsBoolean { get; } = isBoolean;

    /// <summary>The present value, a whole one as an integer. The params in it then shape the diagram.</summary>
    public object Pin() => _pinned ??= IsBoolean ? Expr.ToDouble() != 0 : Value.Whole(Expr.ToDouble());
}
