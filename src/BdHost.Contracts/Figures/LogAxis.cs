using System.Globalization;

namespace BdHost;

/// <summary>
/// What a renderer needs for logarithmic axes: it draws the logarithms as it would any numbers, under these ticks.
/// </summary>
public static class LogAxis
{
    // Wider than this, an axis has no room for the lines between its decades.
    private const int MaxDecadesWithMinorTicks = 9;
    private const int MaxExponent = 308;
    private const double Slack = 1e-9;

    /// <summary>
    /// A figure with the coordinates and ranges of its logarithmic axes as powers of ten. Zero and less leave gaps.
    /// </summary>
    public static Figure ToLogarithms(Figure figure)
    {
        static (double, double)? Range((double From, double To)? range) =>
            range is ( > 0 and var from, > 0 and var to) ? (Math.Log10(from), Math.Log10(to)) : null;
        static IReadOnlyList<double> Values(IReadOnlyList<double> values, bool isLog) =>
            isLog ? [.. values.Select(value => value > 0 ? Math.Log10(value) : double.NaN)] : values;
        Curve[] Curves(IReadOnlyList<Curve> curves) =>
            [.. curves.Select(curve => curve with { X = Values(curve.X, figure.LogX), Y = Values(curve.Y, figure.LogY) })];
        Annotation Moved(Annotation one) =>
            new(Values([one.X], figure.LogX)[0], Values([one.Y], figure.LogY)[0], one.Text) { Offset = one.Offset };
        return !figure.LogX && !figure.LogY ? figure : figure with
        {
            XRange = figure.LogX ? Range(figure.XRange) : figure.XRange,
            YRange = figure.LogY ? Range(figure.YRange) : figure.YRange,
            Curves = Curves(figure.Curves),
            Annotations = [.. figure.Annotations.Select(Moved)],
            Frames = [.. figure.Frames.Select(frame => frame with { Curves = Curves(frame.Curves) })],
        };
    }

    /// <summary>
    /// The ticks between two powers of ten, as powers of ten. Those that only mark the grid have an empty label.
    /// </summary>
    /// <param name="from">The logarithm at one end.</param>
    /// <param name="to">The logarithm at the other.</param>
    /// <param name="maxLabels">About how many labels there is room for.</param>
    public static IReadOnlyList<(double Position, string Label)> Ticks(double from, double to, int maxLabels)
    {
        double low = Math.Max(Math.Min(from, to), -MaxExponent);
        double high = Math.Min(Math.Max(from, to), MaxExponent);
        double length = high - low;
        int stride = Math.Max((int)Math.Ceiling(length / Math.Max(maxLabels, 1)), 1);
        bool labelsTwoAndFive = length * 3 <= maxLabels || length < 2;
        List<(double Position, string Label)> ticks = [];
        for (int decade = (int)Math.Floor(low); decade <= high + Slack; decade++)
        {
            for (int digit = 1; digit <= (length <= MaxDecadesWithMinorTicks ? 9 : 1); digit++)
            {
                bool isLabelled = digit == 1 ? decade % stride == 0 : labelsTwoAndFive && digit is 2 or 5;
                ticks.Add((decade + Math.Log10(digit), isLabelled ? Label(digit * Math.Pow(10, decade)) : ""));
            }
        }

        ticks.RemoveAll(tick => tick.Position < low - Slack || tick.Position > high + Slack);
        return ticks.Count(tick => tick.Label.Length > 0) >= 2 ? ticks : WithinADecade(low, high);
    }

    /// <summary>A short range is nearly linear, and is marked at even steps.</summary>
    private static List<(double, string)> WithinADecade(double low, double high)
    {
        double first = Math.Pow(10, low);
        double last = Math.Pow(10, high);
        double power = Math.Pow(10, Math.Floor(Math.Log10((last - first) / 2)));
        double step = power * ((last - first) / 2 / power) switch { < 2 => 1, < 5 => 2, _ => 5 };
        return [.. Enumerable.Range(0, 6).Select(i => (Math.Ceiling(first / step) + i) * step).Where(value => value <= last)
            .Select(value => (Math.Log10(value), Label(value)))];
    }

    /// <summary>Values from 0.001 up to 100000 have no exponent. The limits are a little lower, to allow for rounding.</summary>
    private static string Label(double value) =>
        value.ToString(value is > 0.999e-3 and < 0.999e5 ? "0.############" : "0.##########e0", CultureInfo.InvariantCulture);
}
