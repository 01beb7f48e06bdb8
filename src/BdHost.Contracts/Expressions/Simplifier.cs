namespace BdHost;

/// <summary>
/// Makes nodes, folding constants and dropping identities on the way. Nothing is reassociated, so results round as written.
/// A constant zero factor removes its term, whatever that holds: sparse matrices and Jacobians rest on it.
/// </summary>
internal static class Simplifier
{
    private const int MaxUnrolledPower = 16;

    public static Expr Unary(Op op, Expr a) => (op, a.Node?.Op) switch
    {
        (Op.TimeDerivative, _) when !a.DependsOn(Dependence.Smooth) => 0,
        (Op.TimeDerivative, _) => Make(op, [a], own: Dependence.TimeDerivative),
        (_, null) => Arithmetic.Apply(op, a.Constant, 0, 0),
        (Op.Negate, Op.Negate) => a.Node!.Operands[0],
        (Op.Abs, Op.Abs) => a,
        _ => Make(op, [a]),
    };

    public static Expr Binary(Op op, Expr a, Expr b)
    {
        if (a.Node is null && b.Node is null)
        {
            return Arithmetic.Apply(op, a.Constant, b.Constant, 0);
        }

        return op switch
        {
            Op.Add when a.Is(0) => b,
            Op.Add or Op.Subtract when b.Is(0) => a,
            Op.Subtract when a.Is(0) => -b,
            Op.Add when b.Node?.Op == Op.Negate => Make(Op.Subtract, [a, b.Node.Operands[0]]),
            Op.Add when a.Node?.Op == Op.Negate => Make(Op.Subtract, [b, a.Node.Operands[0]]),
            Op.Subtract when b.Node?.Op == Op.Negate => Make(Op.Add, [a, b.Node.Operands[0]]),
            Op.Multiply when a.Is(0) || b.Is(0) => 0,
            Op.Multiply when a.Is(1) => b,
            Op.Multiply or Op.Divide when b.Is(1) => a,
            Op.Multiply when a.Is(-1) => -b,
            Op.Multiply or Op.Divide when b.Is(-1) => -a,
            Op.Multiply when b.Node is null => Make(op, [b, a]),
            Op.Min when b.Is(double.PositiveInfinity) => a,
            Op.Min when a.Is(double.PositiveInfinity) => b,
            Op.Max when b.Is(double.NegativeInfinity) => a,
            Op.Max when a.Is(double.NegativeInfinity) => b,
            Op.Pow when b.Is(0.5) => Expr.Sqrt(a),
            Op.Pow when b.Node is null && double.IsInteger(b.Constant) && Math.Abs(b.Constant) <= MaxUnrolledPower =>
                WholePower(a, (int)b.Constant),
            _ => Make(op, [a, b]),
        };
    }

    public static Expr Select(Expr condition, Expr whenTrue, Expr whenFalse)
    {
        if (condition.Node is null)
        {
            return condition.Constant != 0 ? whenTrue : whenFalse;
        }

        return whenTrue.IsSameAs(whenFalse) ? whenTrue : Make(Op.Select, [condition, whenTrue, whenFalse]);
    }

    public static Expr MultiplyAdd(Expr a, Expr b, Expr c) =>
        a.Is(0) || b.Is(0) || (a.Node is null && b.Node is null) ? a * b + c : Make(Op.MultiplyAdd, [a, b, c]);

    public static Expr Lookup(double[] table, Expr index) =>
        index.Node is null ? Arithmetic.Lookup(index.Constant, table) : Make(Op.Lookup, [index], table);

    /// <summary>The same operation on other operands.</summary>
    public static Expr Rebuild(Node node, Expr[] operands) => node.Op switch
    {
        Op.Select => Select(operands[0], operands[1], operands[2]),
        Op.MultiplyAdd => MultiplyAdd(operands[0], operands[1], operands[2]),
        Op.Lookup => Lookup((double[])node.Payload!, operands[0]),
        Op.Call => Expr.Of(((OpaqueFunction)node.Payload!).MakeCall(operands, node.Index)),
        Op.CallOutput => Make(Op.CallOutput, operands, index: node.Index),
        Op.Located => Expr.Locate(operands[0]),
        Op.Equal when node.Payload is not null && operands[0].Node is not null => Make(Op.Equal, operands, node.Payload),
        _ => operands.Length == 1 ? Unary(node.Op, operands[0]) : Binary(node.Op, operands[0], operands[1]),
    };

    private static Expr Make(Op op, Expr[] operands, object? payload = null, int index = 0, Dependence own = Dependence.None) =>
        Expr.Of(new Node(op, operands, payload, index, own));

    private static Expr WholePower(Expr x, int power)
    {
        if (power <= 0)
        {
            return power == 0 ? 1 : 1 / WholePower(x, -power);
        }

        Expr half = WholePower(x, power / 2);
        return power % 2 == 0 ? half * half : half * half * x;
    }
}
