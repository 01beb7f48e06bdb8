namespace BdHost.Control;

/// <summary>The path of a loop's value around the point -1, for positive frequencies and, dashed, for negative ones.</summary>
internal static class NyquistPlot
{
    // A path that goes off to infinity is shown this far out, or as far as where it crosses the negative axis.
    private const double MinReach = 3;

    // Two neighbours that are both far out, and on opposite sides, are either side of an undamped pole.
    private const double FarOut = 10;

    public static Figure Of(Shown[] systems, double[]? frequencies)
    {
        List<Curve> curves = [];
        List<Complex> inView = [-1];
        foreach ((int index, Shown shown) in systems.Index())
        {
            ZeroPoleGain loop = shown.System.Cancelled();
            var response = new FrequencyResponse(loop);
            Crossover[] crossings = new Crossovers(loop).OfPhase() ?? [];
            double[] grid = frequencies ?? [0, .. FrequencyGrid.For([loop], Margins.Of(loop).GainCrossover)];
            Complex[] path = Array.ConvertAll(grid, response.At);
            bool isBounded = loop.IsProper && Array.TrueForAll(loop.Poles, pole => !IsOnAxis(loop, pole));
            double reach = crossings.Select(crossing => crossing.Value.Magnitude).Append(MinReach).Max();
            inView.AddRange(path.Where(point => isBounded || point.Magnitude <= reach));
            path = isBounded ? path : [.. WithGaps(path, reach)];
            curves.Add(Drawing.Through(path, Drawing.Pen(index), shown.Label ?? "ω > 0"));
            curves.Add(Drawing.Through(
                path.Select(Complex.Conjugate), Drawing.Pen(index) with { Line = LinePattern.Dashed, Width = 1.2 },
                systems.Length == 1 ? "ω < 0" : null));
        }

        return Drawing.Plane(inView) with
        {
            Title = systems is [var only] ? $"Nyquist plot; {Verdict(only.System)}" : "Nyquist plot",
            Curves = [.. curves, Drawing.Marks([-1], Marker.Plus, new() { Color = Drawing.Red }, null), Drawing.UnitCircle()],
        };
    }

    private static bool IsOnAxis(ZeroPoleGain loop, Complex root) =>
        loop.Period is null ? root.Real == 0 : Math.Abs(root.Magnitude - 1) <= Rounding.Accumulated;

    private static IEnumerable<Complex> WithGaps(Complex[] path, double reach) => path.SelectMany((point, i) =>
        i > 0 && Math.Min(point.Magnitude, path[i - 1].Magnitude) > Math.Min(reach, FarOut) && (point / path[i - 1]).Real < 0
            ? [Complex.NaN, point]
            : new[] { point });

    /// <summary>What counting the turns around -1 would show, which the part at infinity makes hard to see.</summary>
    private static string Verdict(ZeroPoleGain loop)
    {
        Factors closed = Factors.Sum(new(1, loop.Poles), new(loop.Gain, loop.Zeros), loop.DcPoint);
        int unstable = closed.Roots.Count(pole => !loop.Decays(pole));
        return closed.Gain == 0 ? "the loop cannot be closed"
            : unstable == 0 ? "the closed loop is stable"
            : $"the closed loop has {unstable} unstable pole{(unstable == 1 ? "" : "s")}";
    }
}
