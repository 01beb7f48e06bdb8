using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>A figure in a report, and what the reader should know of what it leaves out.</summary>
internal sealed record ReportPlot(Figure Figure, string Note)
{
    public const string ThinnedNote = "Thinned to keep the page small; the peaks are kept. ";

    public static IEnumerable<ReportPlot> Of(IReadOnlyList<Figure> figures)
    {
        figures = [.. figures.SelectMany(figure => figure.Panels().Select(panel =>
            LogAxis.ToLogarithms(panel) with { Title = string.IsNullOrEmpty(panel.Title) ? figure.Title : panel.Title }))];
        int count = figures.Where(figure => figure.IsTimePlot).Sum(figure => figure.Curves.Count);
        Curve Thinned(Curve curve) => Thinning.Apply(curve, count);
        return figures.Select(figure => figure.IsTimePlot && figure.Curves.Any(curve => curve.X.Count > Thinning.Share(count))
            ? new ReportPlot(figure with { Curves = [.. figure.Curves.Select(Thinned)] }, ThinnedNote)
            : new ReportPlot(figure, ""));
    }
}

/// <summary>The plots as the page reads them. Each list of numbers, style and label is stored once, and has a number.</summary>
internal sealed class PlotData
{
    private readonly OrderedDictionary<string, int> _lists = [];
    private readonly OrderedDictionary<string, int> _labels = [];
    private readonly OrderedDictionary<CurveStyle, int> _styles = [];

    public static JsonObject Of(IEnumerable<ReportPlot> plots)
    {
        var data = new PlotData();
        return new JsonObject
        {
            ["figures"] = new JsonArray([.. plots.Select(plot => data.Describe(plot.Figure, plot.Note))]),
            ["styles"] = new JsonArray([.. data._styles.Keys.Select(Describe)]),
            ["labels"] = ReportText.JsonList(data._labels.Keys.Select(LabelText.ToPlain)),
            ["lists"] = ReportText.JsonList(data._lists.Keys),
        };
    }

    private static JsonObject Describe(CurveStyle style) => new()
    {
        ["color"] = style.Color,
        ["opacity"] = Finite(style.Opacity),
        ["width"] = Finite(style.Width),
        ["line"] = style.Line.ToString(),
        ["marker"] = style.Marker.ToString(),
        ["markerSize"] = Finite(style.MarkerSize),
        ["stairs"] = style.Stairs,
        ["filled"] = style.Filled,
    };

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;

    private static JsonArray? Range((double From, double To)? range) =>
        range is (double from, double to) && double.IsFinite(from) && double.IsFinite(to) ? new JsonArray(from, to) : null;

    private static int Position<T>(OrderedDictionary<T, int> known, T item) where T : notnull =>
        known.TryAdd(item, known.Count) ? known.Count - 1 : known[item];

    private JsonObject Describe(Figure figure, string note) => new()
    {
        ["title"] = LabelText.ToPlain(figure.Title ?? ""),
        ["note"] = note,
        ["xLabel"] = LabelText.ToPlain(figure.XLabel),
        ["yLabel"] = LabelText.ToPlain(figure.YLabel),
        ["xRange"] = Range(figure.XRange),
        ["yRange"] = Range(figure.YRange),
        ["isTimePlot"] = figure.IsTimePlot,
        ["isLog"] = new JsonObject { ["x"] = figure.LogX, ["y"] = figure.LogY },
        ["equalScales"] = figure.EqualScales,
        ["showAxes"] = figure.ShowAxes,
        ["showGrid"] = figure.ShowGrid,
        ["legendLocation"] = figure.LegendLocation,
        ["curves"] = Describe(figure.Curves),
        ["frames"] = new JsonArray([.. figure.Frames.Select(frame =>
            new JsonObject { ["time"] = Finite(frame.Time), ["curves"] = Describe(frame.Curves) })]),
    };

    /// <summary>
    /// Four 32-bit numbers for each curve, in Base64: its x, its y, its style, and its label or -1. An animation has thousands of
    /// curves, and as objects they would take longer to write and read than the run takes.
    /// </summary>
    private string Describe(IReadOnlyList<Curve> curves)
    {
        List<int> numbers = [];
        foreach (Curve curve in curves)
        {
            int count = Math.Min(curve.X.Count, curve.Y.Count);
            numbers.Add(Store(curve.X, count));
            numbers.Add(Store(curve.Y, count));
            numbers.Add(Position(_styles, curve.Style));
            numbers.Add(curve.Label is null ? -1 : Position(_labels, curve.Label));
        }

        return Convert.ToBase64String(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(numbers)));
    }

    /// <summary>As the Base64 of doubles, which is exact, shorter than their digits, and can hold a NaN.</summary>
    private int Store(IReadOnlyList<double> values, int count)
    {
        byte[] bytes = new byte[count * sizeof(double)];
        for (int i = 0; i < count; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)), values[i]);
        }

        return Position(_lists, Convert.ToBase64String(bytes));
    }
}
