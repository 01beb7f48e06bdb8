namespace BdHost;

/// <summary>How the points of a curve are joined.</summary>
public enum LinePattern
{
    /// <summary>An unbroken line.</summary>
    Solid,

    /// <summary>Dashes.</summary>
    Dashed,

    /// <summary>Dots.</summary>
    Dotted,

    /// <summary>Dashes and dots in turn.</summary>
    DashDot,

    /// <summary>Not at all.</summary>
    None,
}

/// <summary>How the points of a curve are marked.</summary>
public enum Marker
{
    /// <summary>Not at all.</summary>
    None,

    /// <summary>A small dot.</summary>
    Dot,

    /// <summary>A circle.</summary>
    Circle,

    /// <summary>A square.</summary>
    Square,

    /// <summary>A diamond.</summary>
    Diamond,

    /// <summary>A triangle.</summary>
    Triangle,

    /// <summary>An upright cross.</summary>
    Plus,

    /// <summary>A diagonal cross.</summary>
    Cross,

    /// <summary>A star.</summary>
    Star,

    /// <summary>A circle that is not filled, through which what it marks still shows.</summary>
    Ring,
}

/// <summary>How a curve is drawn.</summary>
public sealed record CurveStyle
{
    /// <summary>The colour as <c>#rrggbb</c>, or null for the next of the renderer's own.</summary>
    public string? Color { get; init; }

    /// <summary>From 0, invisible, to 1.</summary>
    public double Opacity { get; init; } = 1;

    /// <summary>The width of the line, in pixels.</summary>
    public double Width { get; init; } = 2;

    /// <summary>How the points are joined.</summary>
    public LinePattern Line { get; init; }

    /// <summary>How the points are marked.</summary>
    public Marker Marker { get; init; }

    /// <summary>The size of the markers, in pixels.</summary>
    public double MarkerSize { get; init; } = 7;

    /// <summary>Whether each value is held until the next point.</summary>
    public bool Stairs { get; init; }

    /// <summary>Whether the curve is the outline of a filled shape.</summary>
    public bool Filled { get; init; }

    /// <summary>Reads a style spelled as for Matplotlib: text such as <c>"r--"</c>, a dictionary of options, or null.</summary>
    /// <exception cref="ModelException">The style is not understood.</exception>
    public static CurveStyle Parse(object? style) => CurveStyleParser.Parse(style);
}
