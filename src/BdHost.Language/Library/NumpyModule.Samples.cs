namespace BdHost.Language;

internal static partial class NumpyModule
{
    private static void AddSampledData(Module np)
    {
        np.Add("trapz trapezoid", "y, x=, dx=, axis=", c => Reduce(c.Array(0), c[3] ?? -1L, false,
            line => Trapezoids(line, c[1] is null ? null : c.Array(1), Value.ToExpr(c[2] ?? 1.0)), ElementKind.Real));
        np.Add("unwrap", "p, discont=, axis=, period=", c => Along(c.Array(0), c.Int(2, -1),
            line => Unwrap(line, Value.ToExpr(c[3] ?? Math.Tau), Value.ToExpr(c[1] ?? 0.0))).Map(x => x));
    }

    private static Expr Trapezoids(Expr[] heights, NdArray? points, Expr spacing)
    {
        if (points is not null && (points.Shape.Rank != 1 || points.Count != heights.Length))
        {
            throw new ModelException(
                $"x must be a vector of {heights.Length}, with a point for each value, but is {points.Shape}");
        }

        return Sum([.. Enumerable.Range(1, Math.Max(heights.Length - 1, 0))
            .Select(i => (points is null ? spacing : points[i] - points[i - 1]) * (heights[i] + heights[i - 1]) / 2)]);
    }

    private static Expr[] Unwrap(Expr[] angles, Expr period, Expr largestKept)
    {
        Expr[] unwrapped = [.. angles];
        Expr turns = 0;
        for (int i = 1; i < angles.Length; i++)
        {
            Expr jump = angles[i] - angles[i - 1];
            turns += Expr.Select(Expr.Abs(jump) < largestKept, 0, Expr.Round(jump / period));
            unwrapped[i] -= turns * period;
        }

        return unwrapped;
    }
}
