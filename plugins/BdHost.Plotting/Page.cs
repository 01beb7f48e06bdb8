using System.Text;
using ScottPlot;
using SkiaSharp;

namespace BdHost.Plotting;

/// <summary>The panels of a figure, one under another, with their axes in line.</summary>
internal sealed class Page : IDisposable
{
    private const int LoneHeight = 490;
    private const int PanelHeight = 260;

    private readonly Chart[] _charts;
    private readonly int _width;
    private readonly int _height;

    public Page(Figure figure)
    {
        _charts = [.. figure.Panels().Select(panel =>
            new Chart(LogAxis.ToLogarithms(panel), figure.Below is null ? LoneHeight : PanelHeight))];
        float left = _charts.Max(chart => chart.Padding.Left);
        _width = (int)_charts.Max(chart => left + chart.Axes.Width + chart.Padding.Right);
        _height = _charts.Sum(chart => chart.Height);
        Array.ForEach(_charts, chart => chart.Place(left, _width));
    }

    public byte[] ToPng()
    {
        using var surface = SKSurface.Create(new SKImageInfo(_width, _height));
        Draw(surface.Canvas);
        using var image = new Image(surface);
        return image.GetImageBytes(ImageFormat.Png);
    }

    /// <summary>A viewer that lacks the font is told what kind to use instead.</summary>
    public string ToSvg()
    {
        using var xml = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, _width, _height), xml))
        {
            Draw(canvas);
        }

        return Encoding.UTF8.GetString(xml.ToArray())
            .Replace("font-family=\"DejaVu Sans\"", "font-family=\"DejaVu Sans, sans-serif\"");
    }

    public void Dispose() => Array.ForEach(_charts, chart => chart.Dispose());

    private void Draw(SKCanvas canvas)
    {
        int top = 0;
        foreach (Chart chart in _charts)
        {
            chart.Draw(canvas, new PixelRect(0, _width, top + chart.Height, top));
            top += chart.Height;
        }
    }
}
