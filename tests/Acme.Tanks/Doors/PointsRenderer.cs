using System.Globalization;
using BdHost;

namespace Acme.Tanks;

/// <summary>Writes a figure's curves as columns of text, which gnuplot reads.</summary>
internal sealed class PointsRenderer : FigureRenderer
{
    public override IReadOnlyList<string> Formats => ["dat"];

    public override void Render(Figure figure, string format, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true);
        foreach (Curve curve in figure.Curves)
        {
            foreach ((double x, double y) in curve.X.Zip(curve.Y))
            {
                text.Write(string.Create(CultureInfo.InvariantCulture, $"{x} {y}\n"));
            }

            text.Write("\n\n");
        }
    }
}
