using Line = System.Collections.Generic.IReadOnlyList<(double X, double Y)>;

namespace BdHost.Blocks.Core;

/// <summary>The small drawings in blocks: a source's signal against time, or a nonlinearity's output against its input.</summary>
internal static class Icons
{
    private const int PointsInCurve = 48;

    public static Line[] Step => [[(0, 0), (0.4, 0), (0.4, 1), (1, 1)]];

    public static Line[] Ramp => [[(0, 0), (0.3, 0), (1, 1)]];

    public static Line[] Levels => [[(0, 0), (0.2, 0), (0.2, 1), (0.5, 1), (0.5, 0.35), (0.75, 0.35), (0.75, 0.65), (1, 0.65)]];

    public static Line[] Square => [[(0, 0), (0, 1), (0.33, 1), (0.33, 0), (0.67, 0), (0.67, 1), (1, 1), (1, 0)]];

    public static Line[] Pulses =>
        [[(0, 0), (0.1, 0), (0.1, 1), (0.25, 1), (0.25, 0), (0.5, 0), (0.5, 1), (0.9, 1), (0.9, 0), (1, 0)]];

    public static Line[] Triangle => [[(0, 0.5), (0.25, 1), (0.75, 0), (1, 0.5)]];

    public static Line[] Sine => [Curve(t => (t, 0.5 + 0.5 * Math.Sin(Math.Tau * t)))];

    public static Line[] Chirp => [Curve(t => (t, 0.5 + 0.5 * Math.Sin(Math.Tau * (0.5 * t + 2.5 * t * t))))];

    public static Line[] Noise =>
        [[(0, 0.5), (0.1, 0.8), (0.2, 0.2), (0.3, 0.6), (0.4, 0.4), (0.5, 1), (0.6, 0), (0.7, 0.7), (0.85, 0.3), (1, 0.6)]];

    public static Line[] Clock => [Ellipse(0.37, 0.5), [(0.5, 0.85), (0.5, 0.5), (0.68, 0.4)]];

    public static Line[] Saturation => [[(0, 0), (0.3, 0), (0.7, 1), (1, 1)]];

    public static Line[] DeadZone => [[(0, 0), (0.3, 0.5), (0.7, 0.5), (1, 1)]];

    public static Line[] Hysteresis => [[(0, 0), (0.67, 0), (0.67, 1)], [(1, 1), (0.33, 1), (0.33, 0)]];

    public static Line[] Backlash => [[(0, 0), (0.45, 0), (1, 1), (0.55, 1), (0, 0)]];

    public static Line[] Friction => [[(0, 0), (0.5, 0.2), (0.5, 0.8), (1, 1)]];

    public static Line[] LimitedSlope => [[(0, 0), (0.1, 0), (0.35, 1), (0.65, 1), (0.9, 0), (1, 0)]];

    public static Line[] Staircase =>
        [[(0, 0), (0.25, 0), (0.25, 0.33), (0.5, 0.33), (0.5, 0.67), (0.75, 0.67), (0.75, 1), (1, 1)]];

    public static Line[] Hold => [[(0, 0), (0.25, 0), (0.25, 0.7), (0.5, 0.7), (0.5, 1), (0.75, 1), (0.75, 0.4), (1, 0.4)]];

    public static Line[] Switch => [[(0, 1), (0.3, 1), (0.75, 0.5), (1, 0.5)], [(0, 0), (0.3, 0)]];

    public static Line[] Table => [[(0, 1), (0, 0), (1, 0)], [(0.12, 0.2), (0.4, 0.35), (0.6, 0.8), (1, 0.95)]];

    public static Line[] Scope => [Screen, Curve(t => (0.12 + 0.76 * t, 0.6 - 0.42 * Math.Exp(-3.5 * t) * Math.Cos(12 * t)))];

    public static Line[] PlaneScope => [Screen, Ellipse(0.3, 0.25)];

    private static Line Screen => [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)];

    private static Line Ellipse(double halfWidth, double halfHeight) =>
        Curve(t => (0.5 + halfWidth * Math.Cos(Math.Tau * t), 0.5 + halfHeight * Math.Sin(Math.Tau * t)));

    /// <summary>The line that a point traces as its argument goes from 0 to 1.</summary>
    private static Line Curve(Func<double, (double X, double Y)> pointAt) =>
        [.. Enumerable.Range(0, PointsInCurve + 1).Select(i => pointAt((double)i / PointsInCurve))];
}
