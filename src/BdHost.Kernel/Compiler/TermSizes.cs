namespace BdHost.Kernel;

/// <summary>
/// How large the terms are that a value is computed from, each weighed by its effect on the value. Rounding leaves an error of
/// about the machine epsilon times this, so it says what counts as zero, in any units. It is the running error bound of Higham,
/// Accuracy and Stability of Numerical Algorithms, section 3.3.
/// </summary>
internal sealed class TermSizes
{
    private readonly Dictionary<Node, Expr> _sizes = [];
    private readonly Dictionary<Node, Expr[]> _callEffects = [];

    public static Expr[] Of(Expr[] values)
    {
        var sizes = new TermSizes();
        foreach (Node node in GraphWalk.Collect(values, _ => true))
        {
            sizes._sizes[node] = sizes.Measure(node);
        }

        return Array.ConvertAll(values, sizes.SizeOf);
    }

    /// <summary>An infinite slope, as of a square root at zero, says nothing about rounding.</summary>
    private static Expr FiniteSize(Expr effect) => Expr.Select(Expr.Abs(effect) < double.PositiveInfinity, Expr.Abs(effect), 0);

    private Expr SizeOf(Expr value) => value.Node is { } node ? _sizes[node] : Math.Abs(value.Constant);

    private Expr Measure(Node node)
    {
        Expr[] operands = node.Operands;
        switch (node.Op)
        {
            case Op.Call:
                _callEffects[node] = node.Payload is OpaqueFunction { IsPure: true } function
                    ? function.Derivative(operands, OpaqueFunction.OutputsOf(node), Array.ConvertAll(operands, SizeOf))
                    : new Expr[node.Index];
                return 0;
            case Op.CallOutput:
                return Expr.Abs(Expr.Of(node)) + FiniteSize(_callEffects[operands[0].Node!][node.Index]);
            case Op.Variable or Op.Located or Op.Lookup or Op.TimeDerivative:
                return Expr.Abs(Expr.Of(node));
            case Op.Add or Op.Subtract:
                return SizeOf(operands[0]) + SizeOf(operands[1]);
            case Op.Negate or Op.Abs:
                return SizeOf(operands[0]);
            case Op.Multiply when operands[0].Node is null:
                return SizeOf(operands[0]) * SizeOf(operands[1]);
            case Op.Select:
                return Expr.Select(operands[0], SizeOf(operands[1]), SizeOf(operands[2]));
        }

        Func<Expr, Expr, Expr> rule = DerivativeRules.For(node);
        Expr byFirst = operands[0].Node is null ? 0 : rule(SizeOf(operands[0]), 0);
        Expr bySecond = operands.Length < 2 || operands[1].Node is null ? 0 : rule(0, SizeOf(operands[1]));
        return Expr.Abs(Expr.Of(node)) + FiniteSize(byFirst) + FiniteSize(bySecond);
    }
}
