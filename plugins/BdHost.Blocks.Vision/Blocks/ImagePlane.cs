namespace BdHost.Blocks.Vision;

[Block("IMAGEPLANE", "Draws image points, and the tracks that they leave.", Category = "Vision",
    Example = "IMAGEPLANE(CentralCamera.Default())", Details = "The input is 2 by N. A cross shows where each point began.")]
public sealed class ImagePlane : Block
{
    private const int Frames = 200;

    private static readonly string[] s_colors =
        ["#1f77b4", "#d62728", "#2ca02c", "#9467bd", "#ff7f0e", "#17becf", "#8c564b", "#e377c2"];

    [Parameter("camera", "The camera, which gives the picture its axes.")]
    public required Camera Camera { get; init; }

    [Parameter("style", "How the points are marked, such as \"ko\".", TakesText = true)]
    public object? Style { get; init; }

    [Parameter("labels", "The names of the points, for a legend.")]
    public IReadOnlyList<string> Labels { get; init; } = [];

    [Parameter("grid", "Whether to draw a grid.")]
    public bool Grid { get; init; } = true;

    [Parameter("retain", "Whether the marks of earlier times stay.")]
    public bool Retain { get; init; }

    [Parameter("watch", "Whether the points are in the results, if the model watches nothing itself.")]
    public bool Watch { get; init; }

    [Parameter("init", "Ignored: a hook for Matplotlib in the Python toolbox.")]
    internal object? Init { get; init; }

    protected override void Define(BlockBuilder block)
    {
        CurveStyle given = Style is null ? new CurveStyle { MarkerSize = 11 } : CurveStyle.Parse(Style);
        CurveStyle mark =
            given with { Line = LinePattern.None, Marker = given.Marker == Marker.None ? Marker.Circle : given.Marker };
        Figure empty = Camera.EmptyImage();
        Input points = block.Input("p");
        block.Display(() => PointSets.Columns(points.Value, 2, "the image points"), recording => Draw(recording, empty, mark));
        if (Watch)
        {
            block.Watch(points, WatchLevel.Preferred);
        }
    }

    private static (double, double) Downwards(Curve[] tracks)
    {
        double[] v = [.. tracks.SelectMany(track => track.Y).Where(double.IsFinite).DefaultIfEmpty()];
        double margin = v.Max() > v.Min() ? (v.Max() - v.Min()) / 10 : 1;
        return (v.Max() + margin, v.Min() - margin);
    }

    /// <summary>Leaves a gap where a longitude wraps, which would otherwise be a line across the picture.</summary>
    private static Curve BrokenAtSeam(Curve track) =>
        track with { X = [.. track.X.Select((u, i) => i > 0 && Math.Abs(u - track.X[i - 1]) > Math.PI ? double.NaN : u)] };

    private Figure Draw(Recording recording, Figure empty, CurveStyle mark)
    {
        int count = recording.Shape.Columns;
        IReadOnlyList<int> samples = recording.EvenlySpaced(Frames);
        Curve[] tracks = [.. Enumerable.Range(0, count).Select(i => new Curve(recording.Element(i), recording.Element(count + i))
        {
            Label = Labels.ElementAtOrDefault(i),
            Style = new CurveStyle { Color = s_colors[i % s_colors.Length], Width = 1.5 },
        })];
        IEnumerable<Curve> Marks(int[] at, CurveStyle style) => tracks.Select(track =>
            new Curve([.. at.Select(i => track.X[i])], [.. at.Select(i => track.Y[i])])
            {
                Style = style with { Color = style.Color ?? track.Style.Color },
            });
        return empty with
        {
            ShowGrid = Grid,
            YRange = empty.YRange ?? Downwards(tracks),
            Curves =
            [
                .. empty.Curves,
                .. Camera is SphericalCamera ? tracks.Select(BrokenAtSeam) : tracks,
                .. Marks([0], mark with { Marker = Marker.Cross, Color = null, MarkerSize = 10 }),
            ],
            Frames = [.. samples.Select((sample, frame) =>
                new Frame(recording.Times[sample], [.. Marks(Retain ? [.. samples.Take(frame + 1)] : [sample], mark)]))],
        };
    }
}
