using System.Text;

namespace BdHost.Plotting;

internal sealed class PlotRenderer : FigureRenderer
{
    public override IReadOnlyList<string> Formats { get; } = ["png", "svg"];

    public override void Render(Figure figure, string format, Stream output)
    {
        using var page = new Page(figure);
        output.Write(format switch
        {
            "png" => page.ToPng(),
            "svg" => Encoding.UTF8.GetBytes(page.ToSvg()),
            _ => throw new ArgumentException($"there is no format '{format}'", nameof(format)),
        });
    }
}
