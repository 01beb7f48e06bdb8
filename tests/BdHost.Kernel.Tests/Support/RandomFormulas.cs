namespace BdHost.Kernel.Tests;

/// <summary>Seeded graphs with much sharing.</summary>
internal static class RandomFormulas
{
    private static readonly Func<Expr, Expr, Expr, Expr>[] s_smooth =
    [
        (a, b, _) => a + b, (a, b, _) => a - b, (a, b, _) => a * b, (a, b, _) => a / (2 + b * b), (a, _, _) => -a,
        (a, _, _) => Expr.Sin(a), (a, _, _) => Expr.Cos(a), (a, _, _) => Expr.Tanh(a), (a, _, _) => Expr.Atan(a),
        (a, _, _) => Expr.Exp(Expr.Sin(a)), (a, _, _) => Expr.Log(2 + a * a), (a, _, _) => Expr.Sqrt(1 + a * a),
        (a, b, _) => Expr.Pow(2 + Expr.Sin(a), Expr.Cos(b)), (a, b, _) => Expr.Atan2(a, 1 + b * b), (a, _, _) =>
            Expr.Tan(Expr.Sin(a)),
        (a, _, _) => Expr.Asin(Expr.Sin(a) / 2), (a, _, _) => Expr.Acos(Expr.Sin(a) / 2), (a, _, _) => Expr.Asinh(a),
        (a, _, _) => Expr.Acosh(2 + a * a), (a, _, _) => Expr.Atanh(Expr.Sin(a) / 2), (a, _, _) => Expr.Sinh(Expr.Sin(a)),
        (a, _, _) => Expr.Cosh(Expr.Sin(a)), (a, _, _) => Expr.Pow(Expr.Sin(a), 3),
        (a, b, c) => LinearAlgebra.Solve(Signal.Matrix([3, Expr.Sin(a)], [Expr.Sin(b), 2]), Signal.Vector(c, 1))[0],
    ];

    private static readonly Func<Expr, Expr, Expr, Expr>[] s_rough =
    [
        (a, b, _) => a / b, (a, b, _) => a % b, (a, b, _) => a < b, (a, b, _) => a <= b, (a, b, _) => Expr.Equal(a, b),
        (a, b, _) => Expr.Min(a, b), (a, b, _) => Expr.Max(a, b), (a, _, _) => Expr.Abs(a), (a, _, _) => Expr.Floor(a),
        (a, _, _) => Expr.Round(a), (a, _, _) => Expr.Sqrt(a), (a, _, _) => Expr.Sign(a), Expr.Select,
        (a, b, c) => Expr.Select(a < b, c, a), (a, b, c) => Expr.Select(a <= b, c, 1), (a, _, _) => Expr.Lookup([1.5, -2, 7], a),
    ];

    /// <summary>The leaves and then every formula made from them.</summary>
    public static List<Expr> Grow(Random random, IEnumerable<Expr> leaves, int count, bool smooth)
    {
        Func<Expr, Expr, Expr, Expr>[] operations = smooth ? s_smooth : [.. s_smooth, .. s_rough];
        List<Expr> all = [.. leaves];
        Expr Pick() => random.Next(8) == 0 ? random.Next(-4, 5) / 2.0 : all[random.Next(all.Count)];
        for (int i = 0; i < count; i++)
        {
            all.Add(operations[random.Next(operations.Length)](Pick(), Pick(), Pick()));
        }

        return all;
    }
}
