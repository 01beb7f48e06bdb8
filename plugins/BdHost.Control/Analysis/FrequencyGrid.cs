namespace BdHost.Control;

/// <summary>Frequencies at which to draw systems: around all their corners, and close together at resonances.</summary>
internal static class FrequencyGrid
{
    private const int PointsInDecade = 60;
    private const int PointsAtResonance = 40;

    // Beyond the outermost corners, before the ends are rounded to whole decades.
    private const double SpareDecades = 1.25;

    // An undamped root is drawn as if it had this much, so that no point falls on it.
    private const double MinDamping = 1e-4;

    /// <param name="systems">The systems.</param>
    /// <param name="features">More frequencies that must be in view.</param>
    public static double[] For(IReadOnlyList<ZeroPoleGain> systems, params IEnumerable<double> features)
    {
        Complex[] rates = [.. systems.SelectMany(system => Rates(system, [.. system.Poles, .. system.Zeros]))];
        double top = systems.Max(system => Math.PI / system.Period ?? double.PositiveInfinity);
        double[] corners = [.. rates.Select(Complex.Abs).Concat(features).Where(double.IsNormal).DefaultIfEmpty(1)
            .Select(corner => Math.Log10(Math.Min(corner, top)))];
        double low = Math.Round(corners.Min() - SpareDecades);
        double high = double.IsFinite(top) ? Math.Log10(top) : Math.Round(corners.Max() + SpareDecades);
        int count = (int)Math.Ceiling((high - low) * PointsInDecade);
        double[] even =
            [.. Enumerable.Range(0, count + 1).Select(i => Math.Min(Math.Pow(10, low + (high - low) * i / count), top))];
        IEnumerable<double> close = rates.Where(rate => rate.Imaginary > Math.Abs(rate.Real)).SelectMany(Around);
        return [.. even.Concat(close.Where(frequency => frequency > even[0] && frequency < even[^1])).Order().Distinct()];
    }

    /// <summary>The roots as points of the s plane. A pure delay of one sample has none.</summary>
    public static IEnumerable<Complex> Rates(ZeroPoleGain system, Complex[] roots) =>
        system.Period is { } period ? roots.Where(root => root != 0).Select(root => Complex.Log(root) / period) : roots;

    /// <summary>Frequencies that are evenly spaced in the phase of one root.</summary>
    private static IEnumerable<double> Around(Complex rate)
    {
        double width = Math.Max(Math.Abs(rate.Real), MinDamping * rate.Imaginary);
        return Enumerable.Range(0, PointsAtResonance)
            .Select(i => rate.Imaginary + width * Math.Tan(Math.PI * ((i + 0.5) / PointsAtResonance - 0.5)));
    }
}
