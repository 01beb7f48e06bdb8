using System.Globalization;
using System.Numerics;
using ScottPlot;
using SkiaSharp;

namespace BdHost.Plotting;

/// <summary>A figure laid out on a page: title, axes, curves and legend.</summary>
internal sealed class Chart : IDisposable
{
    private const int AxesWidth = 840;
    private const int MaxLegendEntries = 20;
    private const float SmallText = 13;
    private const float LargeText = 17;
    private const float LegendMargin = 10;
    private const float AnnotationRoom = 30;
    private const double MinorGridOpacity = 0.05;

    private static readonly string[] s_palette =
        ["#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf"];

    private readonly BundledFont _font = BundledFont.Instance;
    private readonly Plot _plot = new();

    public Chart(Figure figure, int axesHeight)
    {
        Curve[] curves = [.. figure.Curves, .. figure.Frames.Count > 0 ? figure.Frames[^1].Curves : []];
        Viewport view = Viewport.Fit(figure, curves, AxesWidth, axesHeight);
        int colorsUsed = 0;
        DrawnCurve[] drawn = Array.ConvertAll(curves, curve =>
            new DrawnCurve(curve, curve.Style.Color ?? s_palette[colorsUsed++ % s_palette.Length], view, figure.IsTimePlot));
        _plot.PlottableList.AddRange(drawn);

        string title = LabelText.ToPlain(figure.Title ?? "");
        _plot.Font.Set(_font.FamilyFor(""));
        SetText(_plot.Axes.Title.Label, title, LargeText);
        _plot.Axes.Title.IsVisible = true;
        (float left, float bottom) = SetAxes(figure, view);
        float room = figure.Annotations.Count > 0 && !figure.ShowAxes ? AnnotationRoom : 0;
        _plot.RenderManager.RenderActions.Add(new DrawnAnnotations(figure.Annotations, view, SmallText));
        float right = 30 + SetLegend(figure.LegendLocation, view, drawn);
        float top = figure.Title == "" ? 12 : 26 + 22 * title.Split('\n').Length;
        float overhang = Math.Max(0, (_font.Width(title, LargeText) - (float)view.Width) / 2 - Math.Min(left, right) + 10);
        Axes = new PixelSize(view.Width, view.Height);
        Padding = new PixelPadding(left + overhang + room, right + overhang + room, bottom, top);
    }

    public PixelSize Axes { get; }

    /// <summary>The least room that it needs around its axes.</summary>
    public PixelPadding Padding { get; }

    public int Height => (int)(Padding.Top + Axes.Height + Padding.Bottom);

    /// <summary>Says where the axes start, on a page of some width.</summary>
    public void Place(float left, int width) =>
        _plot.Layout.Fixed(new PixelPadding(left, width - left - Axes.Width, Padding.Bottom, Padding.Top));

    public void Draw(SKCanvas canvas, PixelRect area)
    {
        // ScottPlot repeats its first drawing, which in a vector file would stay beneath the second.
        using var nowhere = new SKNoDrawCanvas((int)area.Right, (int)area.Bottom);
        _plot.Render(nowhere, area);
        _plot.RenderManager.ClearCanvasBeforeEachRender = false;
        _plot.Render(canvas, area);
    }

    public void Dispose() => _plot.Dispose();

    /// <summary>As many digits as tell the ticks apart, and none of the noise of their arithmetic.</summary>
    private static string TickLabel(double value, Interval range)
    {
        int Magnitude(double number) => (int)Math.Floor(Math.Log10(Math.Abs(number)));
        if (Math.Abs(value) < range.Length * 1e-6)
        {
            return "0";
        }

        string decimals = new('#', Math.Clamp(Magnitude(value) - Magnitude(range.Length) + 3, 0, 14));
        bool isOrdinary = Math.Max(Math.Abs(range.From), Math.Abs(range.To)) is >= 1e-3 and < 1e7;
        string pattern = isOrdinary ? $"0.{new string('#', Math.Clamp(3 - Magnitude(range.Length), 0, 17))}" : $"0.{decimals}e0";
        return value.ToString(pattern, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    private void SetText(LabelStyle label, string text, float size) =>
        (label.Text, label.FontName, label.FontSize, label.Bold) = (text, _font.FamilyFor(text), size, false);

    /// <returns>The room that the axes' labels need.</returns>
    private (float Left, float Bottom) SetAxes(Figure figure, Viewport view)
    {
        _plot.Axes.SetLimits(view.X.From, view.X.To, view.Y.From, view.Y.To);
        _plot.Grid.IsVisible = figure.ShowGrid && figure.ShowAxes;
        if (!figure.ShowAxes)
        {
            foreach (IAxis axis in _plot.Axes.GetAxes())
            {
                axis.IsVisible = false;
            }

            return (30, 30);
        }

        SetAxis(_plot.Axes.Bottom, figure.XLabel, view.X, view.Width / 90, figure.LogX);
        float widestTick = SetAxis(_plot.Axes.Left, figure.YLabel, view.Y, view.Height / 55, figure.LogY);
        return (widestTick + 50, figure.XLabel == "" ? 32 : 62);
    }

    /// <summary>Puts ticks at multiples of 1, 2 or 5 times a power of ten, and gives the width of the widest.</summary>
    private float SetAxis(IAxis axis, string label, Interval range, double maxTicks, bool isLog)
    {
        SetText(axis.Label, LabelText.ToPlain(label), SmallText + 2);
        axis.TickLabelStyle.FontSize = SmallText;
        if (isLog)
        {
            return SetDecades(axis, range, (int)maxTicks + 1);
        }

        double least = range.Length / Math.Max(2.5, maxTicks + 1);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double first = Math.Ceiling(Math.Min(range.From, range.To) / step - 1e-9);
        int count = (int)(Math.Floor(Math.Max(range.From, range.To) / step + 1e-9) - first) + 1;
        double[] ticks = [.. Enumerable.Range(0, count).Select(i =>
            Math.Clamp((first + i) * step, Math.Min(range.From, range.To), Math.Max(range.From, range.To)))];
        string[] labels = Array.ConvertAll(ticks, tick => TickLabel(tick, range));
        axis.SetTicks(ticks, labels);
        return labels.Select(text => _font.Width(text, SmallText)).DefaultIfEmpty().Max();
    }

    private float SetDecades(IAxis axis, Interval range, int maxLabels)
    {
        Tick[] ticks = [.. LogAxis.Ticks(range.From, range.To, maxLabels)
            .Select(tick => new Tick(tick.Position, tick.Label.Replace('-', '−'), isMajor: tick.Label.Length > 0))];
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual(ticks);
        LineStyle minor = (axis is IXAxis ? _plot.Grid.XAxisStyle : _plot.Grid.YAxisStyle).MinorLineStyle;
        minor.Width = 1;
        minor.Color = Colors.Black.WithAlpha(MinorGridOpacity);
        return ticks.Select(tick => _font.Width(tick.Label, SmallText)).DefaultIfEmpty().Max();
    }

    /// <returns>The room that it needs beside the axes, where it goes if it would hide data everywhere within them.</returns>
    private float SetLegend(string location, Viewport view, DrawnCurve[] curves)
    {
        List<LegendItem> items = [.. curves.SelectMany(curve => curve.LegendItems)];
        if (items.Count > MaxLegendEntries)
        {
            items = [.. items.Take(MaxLegendEntries - 1),
                new LegendItem { LabelText = $"and {items.Count - MaxLegendEntries + 1} more" }];
        }

        Legend legend = _plot.Legend;
        legend.DisplayPlottableLegendItems = false;
        legend.ManualItems.AddRange(items);
        legend.FontName = _font.FamilyFor(string.Concat(items.Select(item => item.LabelText)));
        legend.FontSize = SmallText;
        legend.ShadowColor = Colors.Transparent;
        legend.OutlineColor = Colors.LightGray;
        legend.SymbolWidth = 32;
        legend.Margin = new PixelPadding(LegendMargin);
        legend.IsVisible = items.Count > 0;
        if (items.Count == 0)
        {
            return 0;
        }

        using Paint paint = Paint.NewDisposablePaint();
        PixelSize size = legend.GetLayout(new PixelSize(10 * AxesWidth, view.Height), paint).LegendRect.Size;
        List<List<Vector2>> lines =
            [.. curves.SelectMany(curve => curve.Lines.Concat(curve.Marks.Select(mark => new List<Vector2> { mark })))];
        LegendPlace? place = LegendPlace.Named(location)
            ?? LegendPlace.Clear(new(size.Width + 2 * LegendMargin, size.Height + 2 * LegendMargin), view, lines);
        if (place is not null)
        {
            legend.Alignment = Enum.Parse<Alignment>(
                place.Down switch { 0 => "Upper", 1 => "Lower", _ => "Middle" }
                    + place.Across switch { 0 => "Left", 1 => "Right", _ => "Center" });
            return 0;
        }

        legend.IsVisible = false;
        _plot.RenderManager.RenderActions.Add(new LegendBesideAxes(legend));
        return size.Width;
    }

    private sealed class LegendBesideAxes(Legend legend) : IRenderAction
    {
        public void Render(RenderPack rp)
        {
            rp.CanvasState.DisableClipping();
            var beside =
                new PixelRect(rp.DataRect.Right, rp.FigureRect.Right, rp.FigureRect.Bottom, rp.DataRect.Top - LegendMargin);
            legend.IsVisible = true;
            legend.Render(rp.Canvas, rp.Paint, beside, Alignment.UpperLeft);
            legend.IsVisible = false;
        }
    }
}
