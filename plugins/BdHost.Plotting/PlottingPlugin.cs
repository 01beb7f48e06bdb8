using System.Composition;

namespace BdHost.Plotting;

[Export(typeof(Plugin))]
public sealed class PlottingPlugin : Plugin
{
    public override string Name => "plotting";

    public override string Description => "Draws figures as PNG and SVG";

    public override FigureRenderer CreateRenderer() => new PlotRenderer();
}
