using System.Composition;
using BdHost;

namespace Acme.Tanks;

[Export(typeof(Plugin))]
public sealed class TanksPlugin : Plugin
{
    public override string Name => "tanks";

    public override string Description => "Tanks and fluids";

    public override FigureRenderer CreateRenderer() => new PointsRenderer();
}
