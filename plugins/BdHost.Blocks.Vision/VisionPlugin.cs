using System.Composition;
using BdHost;

[assembly: RequiresPlugin("BdHost.Blocks.Spatial")]

namespace BdHost.Blocks.Vision;

/// <summary>Cameras, and the blocks of visual servoing.</summary>
[Export(typeof(Plugin))]
public sealed class VisionPlugin : Plugin
{
    public override string Name => "vision";

    public override string Description => "Central and spherical cameras, for visual servoing.";
}
