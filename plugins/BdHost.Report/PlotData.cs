using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>
/// A run's plots as <c>figures.js</c> reads them. An animation has thousands of curves, which as JSON would take longer to write
/// and read than the run takes. So curves and frames are records in a pool of numbers, and the JSON says where those are.
/// </summary>
internal sealed class PlotData
{
    private readonly OrderedDictionary<string, int> _labels = [];
    private readonly OrderedDictionary<CurveStyle, int> _styles = [];

    public PlotData(RunRecord run) => Description = new JsonObject
    {
        ["figures"] = new JsonArray([.. ReportPlot.Of(run).Select(plot => Describe(plot.Name, plot.Figure, plot.Note))]),
        ["styles"] = new JsonArray([.. _styles.Keys.Select(Describe)]),
        ["labels"] = ReportText.JsonList(_labels.Keys.Select(LabelText.ToPlain)),
    };

    public JsonObject Description { get; }

    public NumberPool Numbers { get; } = new();

    private static JsonObject Describe(Annotation annotation) => new()
    {
        ["x"] = annotation.X,
        ["y"] = annotation.Y,
        ["text"] = LabelText.ToPlain(annotation.Text),
        ["right"] = Finite(annotation.Offset.Right),
        ["up"] = Finite(annotation.Offset.Up),
    };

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
        known.TryGetValue(item, out int position) ? position : known[item] = known.Count;

    private static double[] First(int count, IReadOnlyList<double> values) =>
        values is double[] all && all.Length == count ? all : [.. values.Take(count)];

    private JsonObject Describe(string name, Figure figure, string note) => new()
    {
        ["name"] = name,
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
        ["annotations"] = new JsonArray([.. figure.Annotations.Where(one => double.IsFinite(one.X + one.Y)).Select(Describe)]),
        ["curves"] = new JsonArray(Store(figure.Curves), figure.Curves.Count),
        ["frames"] = new JsonArray(Store(figure.Frames), figure.Frames.Count),
    };

    /// <summary>Stores three numbers for each frame: its time, where its curves are, and how many it has.</summary>
    private int Store(IReadOnlyList<Frame> frames)
    {
        List<double> records = [];
        foreach (Frame frame in frames)
        {
            records.AddRange(Finite(frame.Time), Store(frame.Curves), frame.Curves.Count);
        }

        return Numbers.Add([.. records]);
    }

    /// <summary>
    /// Stores five numbers for each curve: where its x and y are, their length, its style, and its label or -1.
    /// </summary>
    private int Store(IReadOnlyList<Curve> curves)
    {
        List<double> records = [];
        foreach (Curve curve in curves)
        {
            int length = Math.Min(curve.X.Count, curve.Y.Count);
            int label = curve.Label is null ? -1 : Position(_labels, curve.Label);
            int x = Numbers.Share(First(length, curve.X));
            int y = Numbers.Share(First(length, curve.Y));
            records.AddRange(x, y, length, Position(_styles, curve.Style), label);
        }

        return Numbers.Add([.. records]);
    }
}
