namespace BdHost.Plotting;

/// <summary>The values at the two ends of an axis.</summary>
internal sealed record Interval(double From, double To)
{
    // Beyond these the arithmetic of ticks overflows or runs out of digits.
    private const double Largest = 1e300;
    private const double Finest = 1e-12;

    public double Length => Math.Abs(To - From);

    /// <summary>The range that was asked for, if it can be drawn, or else one that holds all the finite values.</summary>
    public static Interval Of((double From, double To)? given, IEnumerable<IReadOnlyList<double>> values, double margin)
    {
        if (given is (double from, double to) && Math.Abs(from) <= Largest && Math.Abs(to) <= Largest && IsWide(from, to))
        {
            return new Interval(from, to);
        }

        double low = Largest;
        double high = -Largest;
        foreach (double value in values.SelectMany(list => list).Where(double.IsFinite))
        {
            low = Math.Min(low, Math.Max(value, -Largest));
            high = Math.Max(high, Math.Min(value, Largest));
        }

        double room = IsWide(low, high) ? margin * (high - low) : Math.Abs(low) > 1 / Largest ? 0.1 * Math.Abs(low) : 1;
        return low > high ? new Interval(0, 1) : new Interval(low - room, high + room);
    }

    /// <summary>Where a value lies: 0 at <see cref="From"/> and 1 at <see cref="To"/>.</summary>
    public double Share(double value) => (value - From) / (To - From);

    public Interval WithLength(double length)
    {
        double half = Math.CopySign(length / 2, To - From);
        return new Interval((From + To) / 2 - half, (From + To) / 2 + half);
    }

    private static bool IsWide(double from, double to) =>
        Math.Abs(to - from) > Math.Max(1 / Largest, Finest * Math.Max(Math.Abs(from), Math.Abs(to)));
}

/// <summary>The part of the plane that a figure shows, and its size in pixels.</summary>
internal sealed record Viewport(Interval X, Interval Y, double Width, double Height)
{
    public static Viewport Fit(Figure figure, IReadOnlyList<Curve> curves, double width, double height)
    {
        const double margin = 0.05;
        Interval x = Interval.Of(figure.XRange, curves.Select(curve => curve.X), figure.IsTimePlot ? 0 : margin);
        Interval y = Interval.Of(figure.YRange, curves.Select(curve => curve.Y), margin);
        if (!figure.EqualScales)
        {
            return new Viewport(x, y, width, height);
        }

        // A range that was asked for is kept, and the axis shortened; a free one grows to fill the picture.
        const double shortest = 80;
        double unitsPerPixel = Math.Max(x.Length / width, y.Length / height);
        width = figure.XRange is null ? width : Math.Max(shortest, x.Length / unitsPerPixel);
        height = figure.YRange is null ? height : Math.Max(shortest, y.Length / unitsPerPixel);
        return new Viewport(x.WithLength(width * unitsPerPixel), y.WithLength(height * unitsPerPixel), width, height);
    }
}
