namespace BdHost;

/// <summary>The chain rule for each operation: the derivative of a node from those of its (up to two) operands.</summary>
internal static class DerivativeRules
{
    public static Func<Expr, Expr, Expr> For(Node node)
    {
        Expr y = Expr.Of(node);
        Expr a = node.Operands[0];
        Expr b = node.Operands.Length > 1 ? node.Operands[1] : 0;
        return node.Op switch
        {
            Op.Add => (da, db) => da + db,
            Op.Subtract => (da, db) => da - db,
            Op.Negate => (da, _) => -da,
            Op.Multiply when a.IsSameAs(b) => Linear(2 * a),
            Op.Multiply => (da, db) => da * b + a * db,
            Op.Divide => (da, db) => (da - y * db) / b,
            Op.Select => Choice(a),
            Op.Min => Choice(a <= b),
            Op.Max => Choice(a >= b),
            Op.Abs => Linear(Expr.Sign(a)),
            Op.Sqrt => Linear(0.5 / y),
            Op.Mod => Linear(1, -Expr.Floor(a / b)),
            Op.Pow => Linear(b * Expr.Pow(a, b - 1), y * Expr.Log(a)),
            Op.Exp => Linear(y),
            Op.Log => (da, _) => da / a,
            Op.Sin => Linear(Expr.Cos(a)),
            Op.Cos => Linear(-Expr.Sin(a)),
            Op.Tan => Linear(1 + y * y),
            Op.Asin => Linear(1 / Expr.Sqrt(1 - a * a)),
            Op.Acos => Linear(-1 / Expr.Sqrt(1 - a * a)),
            Op.Atan => Linear(1 / (1 + a * a)),
            Op.Atan2 => Linear(b / (a * a + b * b), -a / (a * a + b * b)),
            Op.Sinh => Linear(Expr.Cosh(a)),
            Op.Cosh => Linear(Expr.Sinh(a)),
            Op.Tanh => Linear(1 - y * y),
            Op.Asinh => Linear(1 / Expr.Sqrt(a * a + 1)),
            Op.Acosh => Linear(1 / Expr.Sqrt(a * a - 1)),
            Op.Atanh => Linear(1 / (1 - a * a)),
            Op.TimeDerivative => throw new ModelException("a derivative by time cannot itself be differentiated here"),
            _ => (_, _) => 0,
        };
    }

    private static Func<Expr, Expr, Expr> Linear(Expr byA, Expr byB = default) => (da, db) => byA * da + byB * db;

    private static Func<Expr, Expr, Expr> Choice(Expr takesA) => (da, db) => Expr.Select(takesA, da, db);
}
