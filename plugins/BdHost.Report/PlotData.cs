using System.Buffers.Binary;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>A figure in a report, and what the reader should know of what it leaves out.</summary>
internal sealed record ReportPlot(Figure Figure, string Note)
{
    public const string ThinnedNote = "Thinned to keep the page small; the peaks are kept. ";

    public static IEnumerable<ReportPlot> Of(IReadOnlyList<Figure> figures)
    {
        figures = [.. figures.SelectMany(figure => figure.Panels().Select(panel =>
            LogAxis.InDecades(panel) with { Title = string.IsNullOrEmpty(panel.Title) ? figure.Title : panel.Title }))];
        int count = figures.Where(figure => figure.IsTimePlot).Sum(figure => figure.Curves.Count);
        Curve Thinned(Curve curve) => Thinning.Apply(curve, count);
        return figures.Select(figure => figure.IsTimePlot && figure.Curves.Any(curve => curve.X.Count > Thinning.Share(count))
            ? new ReportPlot(figure with { Curves = [.. figure.Curves.Select(Thinned)] }, ThinnedNote)
            : new ReportPlot(figure, ""));
    }
}

/// <summary>The plots as the page reads them. Each list of numbers and each style is stored once, and has a number.</summary>
internal sealed class PlotData
{
    private readonly OrderedDictionary<string, int> _lists = [];
    private readonly OrderedDictionary<CurveStyle, int> _styles = [];

    public static JsonObject Of(IEnumerable<ReportPlot> plots)
    {
        var data = new PlotData();
        return new JsonObject
        {
            ["figures"] = new JsonArray([.. plots.Select(plot => data.Describe(plot.Figure, plot.Note))]),
            ["styles"] = new JsonArray([.. data._styles.Keys.Select(Describe)]),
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

    private JsonArray Describe(IReadOnlyList<Curve> curves) => new([.. curves.Select(curve => new JsonObject
    {
        ["x"] = Store(curve.X, Math.Min(curve.X.Count, curve.Y.Count)),
        ["y"] = Store(curve.Y, Math.Min(curve.X.Count, curve.Y.Count)),
        ["style"] = Position(_styles, curve.Style),
        ["label"] = curve.Label is null ? null : LabelText.ToPlain(curve.Label),
    })]);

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
