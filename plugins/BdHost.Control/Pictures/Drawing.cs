namespace BdHost.Control;

/// <summary>A system of one input and output in a picture, with its entry in the legend.</summary>
internal sealed record Shown(ZeroPoleGain System, string? Label);

/// <summary>What the pictures share.</summary>
internal static class Drawing
{
    public const string Red = "#d62728";
    public const string Green = "#2ca02c";

    private const int PointsInCircle = 180;

    // Room around the outermost point of a plane, as a fraction of the picture's width.
    private const double Border = 0.15;

    private static readonly string[] s_palette = ["#1f77b4", "#ff7f0e", "#9467bd", "#8c564b", "#e377c2", "#17becf", "#bcbd22"];

    public static CurveStyle Guide { get; } = new() { Color = "#7f7f7f", Line = LinePattern.Dotted, Width = 1.2 };

    public static CurveStyle Pen(int index) => new() { Color = s_palette[index % s_palette.Length] };

    public static Curve Through(IEnumerable<Complex> points, CurveStyle style, string? label = null)
    {
        Complex[] all = [.. points];
        return new(Array.ConvertAll(all, point => point.Real), Array.ConvertAll(all, point => point.Imaginary))
        {
            Style = style,
            Label = label,
        };
    }

    public static Curve Marks(IEnumerable<Complex> points, Marker marker, CurveStyle pen, string? label) =>
        Through(points, pen with { Line = LinePattern.None, Marker = marker, MarkerSize = 10 }, label);

    public static Curve UnitCircle() => Through(
        Enumerable.Range(0, PointsInCircle + 1).Select(i => Complex.FromPolarCoordinates(1, Math.Tau * i / PointsInCircle)),
            Guide);

    /// <summary>
    /// A view of the complex plane that holds some points and the origin, and is about as wide as a picture is.
    /// </summary>
    public static Figure Plane(IEnumerable<Complex> points)
    {
        Complex[] all = [0, .. points.Where(Complex.IsFinite)];
        double left = all.Min(point => point.Real);
        double right = all.Max(point => point.Real);
        double up = all.Max(point => Math.Abs(point.Imaginary));
        double size = Math.Max(right - left, 2 * up) is > 0 and var span ? span : 1;
        double across = Math.Max(right - left, size) / 2 + Border * size;
        up = Math.Max(up, size / 4) + Border * size / 2;
        return new Figure
        {
            XLabel = "Real",
            YLabel = "Imaginary",
            EqualScales = true,
            XRange = ((left + right) / 2 - across, (left + right) / 2 + across),
            YRange = (-up, up),
        };
    }
}
