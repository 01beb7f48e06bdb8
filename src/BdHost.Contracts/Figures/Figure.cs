namespace BdHost;

/// <summary>A picture in neutral terms: curves on a pair of axes, and perhaps the frames of an animation over them.</summary>
public sealed record Figure
{
    /// <summary>The title; the block's name is used if there is none.</summary>
    public string? Title { get; init; }

    /// <summary>The label of the horizontal axis.</summary>
    public string XLabel { get; init; } = "";

    /// <summary>The label of the vertical axis.</summary>
    public string YLabel { get; init; } = "";

    /// <summary>The values at the left and right edges, or null to fit the data.</summary>
    public (double From, double To)? XRange { get; init; }

    /// <summary>The values at the bottom and top edges, or null to fit the data. They descend for an image.</summary>
    public (double From, double To)? YRange { get; init; }

    /// <summary>Whether the horizontal axis is time, so that every curve's X ascends.</summary>
    public bool IsTimePlot { get; init; }

    /// <summary>
    /// Whether the horizontal axis is logarithmic. The curves and the range hold the values, not their logarithms.
    /// </summary>
    public bool LogX { get; init; }

    /// <summary>Whether the vertical axis is logarithmic.</summary>
    public bool LogY { get; init; }

    /// <summary>Whether a unit is equally long on both axes.</summary>
    public bool EqualScales { get; init; }

    /// <summary>Whether to draw the axes. A projection of a scene in space draws its own, as curves and annotations.</summary>
    public bool ShowAxes { get; init; } = true;

    /// <summary>Whether to draw a grid.</summary>
    public bool ShowGrid { get; init; } = true;

    /// <summary>Where the legend goes: "best", or such as "upper left", "lower center" and "center right".</summary>
    public string LegendLocation { get; init; } = "best";

    /// <summary>What is always drawn.</summary>
    public IReadOnlyList<Curve> Curves { get; init; } = [];

    /// <summary>What moves, in order of time. A still picture shows the last frame.</summary>
    public IReadOnlyList<Frame> Frames { get; init; } = [];

    /// <summary>Text at points within the axes. Of two that would overlap, a renderer leaves out the later.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>Another pair of axes, to go under these, as a Bode plot's phase does.</summary>
    public Figure? Below { get; init; }

    /// <summary>This figure and each one below it, from the top, each by itself.</summary>
    public IEnumerable<Figure> Panels()
    {
        for (Figure? panel = this; panel is not null; panel = panel.Below)
        {
            yield return panel with { Below = null };
        }
    }
}

/// <summary>Points, joined or marked. A NaN leaves a gap.</summary>
/// <param name="X">The horizontal coordinates.</param>
/// <param name="Y">The vertical coordinates, as many.</param>
public sealed record Curve(IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>The entry in the legend, or null for none.</summary>
    public string? Label { get; init; }

    /// <summary>How it is drawn.</summary>
    public CurveStyle Style { get; init; } = new();
}

/// <summary>A few words or a number, at a point of a figure.</summary>
/// <param name="x">The horizontal coordinate.</param>
/// <param name="y">The vertical coordinate.</param>
/// <param name="text">One line of text.</param>
public sealed class Annotation(double x, double y, string text)
{
    /// <summary>The horizontal coordinate.</summary>
    public double X { get; } = x;

    /// <summary>The vertical coordinate.</summary>
    public double Y { get; } = y;

    /// <summary>One line of text.</summary>
    public string Text { get; } = text;

    /// <summary>The way from the point to the near edge of the text, in pixels. With none, the text is centred on it.</summary>
    public (double Right, double Up) Offset { get; init; }
}

/// <summary>What an animation shows at one time.</summary>
/// <param name="Time">The simulation time.</param>
/// <param name="Curves">What is drawn over the figure's own curves.</param>
public sealed record Frame(double Time, IReadOnlyList<Curve> Curves);

/// <summary>Draws figures. The host asks a <see cref="Plugin"/> for one only when something is to be drawn.</summary>
public abstract class FigureRenderer
{
    /// <summary>The formats that it writes, as file extensions without the dot: <c>png</c>, <c>svg</c>.</summary>
    public abstract IReadOnlyList<string> Formats { get; }

    /// <summary>Writes a still picture of the figure.</summary>
    public abstract void Render(Figure figure, string format, Stream output);
}
