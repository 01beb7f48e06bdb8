using System.Numerics;
using ScottPlot;

namespace BdHost.Plotting;

/// <summary>A curve as ScottPlot draws it: thinned, with its gaps, markers and fill.</summary>
internal sealed class DrawnCurve : IPlottable
{
    // The time that Skia takes to stroke a path grows faster than its length.
    private const int LongestPath = 256;

    private readonly Viewport _view;
    private readonly LineStyle _line;
    private readonly MarkerStyle _marker;
    private readonly FillStyle _fill;

    public DrawnCurve(Curve curve, string color, Viewport view, bool isTimePlot)
    {
        CurveStyle style = curve.Style;
        Color ink = Color.FromHex(color).WithAlpha(style.Opacity);
        float width = Size(style.Width);
        _view = view;
        _line = new LineStyle(width, ink, Pattern(style.Line, Math.Max(1, width)))
        {
            IsVisible = style.Line != LinePattern.None,
            StrokeJoin = SkiaSharp.SKStrokeJoin.Round,
        };
        float markerSize = Size(style.MarkerSize) * (style.Marker == Marker.Dot ? 0.6f : 1);
        _marker = new MarkerStyle(Shape(style.Marker), markerSize, ink) { LineWidth = 1.5f };
        _fill = new FillStyle { Color = ink, IsVisible = style.Filled };
        Lines = _line.IsVisible || style.Filled ? Strokes.Lines(curve, view, isTimePlot) : [];
        Marks = style.Marker == Marker.None ? [] : Strokes.Marks(curve, view);
        Label = curve.Label is { Length: > 0 } label ? LabelText.ToPlain(label) : null;
    }

    public List<List<Vector2>> Lines { get; }

    public List<Vector2> Marks { get; }

    public string? Label { get; }

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => Label is null ? [] :
        [new LegendItem { LabelText = Label, LineStyle = _line, MarkerStyle = _marker, FillStyle = _fill }];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        PixelRect area = rp.DataRect;
        Pixel Place(Vector2 point) =>
            new(area.Left + point.X * area.Width / _view.Width, area.Top + point.Y * area.Height / _view.Height);

        foreach (List<Pixel> line in Lines.Select(points => points.ConvertAll(Place)))
        {
            if (line.Count == 1)
            {
                Drawing.FillCircle(rp.Canvas, line[0], _line.Width, new FillStyle { Color = _line.Color }, rp.Paint);
                continue;
            }

            if (_fill.IsVisible)
            {
                Drawing.FillPath(rp.Canvas, rp.Paint, line, _fill);
                line.Add(line[0]);
            }

            for (int start = 0; start < line.Count - 1; start += LongestPath)
            {
                Drawing.DrawPath(rp.Canvas, rp.Paint, line.GetRange(start, Math.Min(LongestPath + 1, line.Count - start)), _line);
            }
        }

        Drawing.DrawMarkers(rp.Canvas, rp.Paint, Marks.Select(Place), _marker);
    }

    private static float Size(double pixels) => pixels > 0 ? (float)Math.Min(pixels, 200) : 0;

    private static ScottPlot.LinePattern Pattern(LinePattern pattern, float width) => pattern switch
    {
        LinePattern.Dashed => new([4 * width, 2 * width], 0, "dashed"),
        LinePattern.Dotted => new([width, 1.7f * width], 0, "dotted"),
        LinePattern.DashDot => new([6 * width, 1.7f * width, width, 1.7f * width], 0, "dash-dot"),
        _ => ScottPlot.LinePattern.Solid,
    };

    private static MarkerShape Shape(Marker marker) => marker switch
    {
        Marker.Dot or Marker.Circle => MarkerShape.FilledCircle,
        Marker.Ring => MarkerShape.OpenCircle,
        Marker.Square => MarkerShape.FilledSquare,
        Marker.Diamond => MarkerShape.FilledDiamond,
        Marker.Triangle => MarkerShape.FilledTriangleUp,
        Marker.Plus => MarkerShape.Cross,
        Marker.Cross => MarkerShape.Eks,
        Marker.Star => MarkerShape.Asterisk,
        _ => MarkerShape.None,
    };
}
