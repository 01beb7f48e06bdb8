using System.Composition;

namespace BdHost.Blocks.Spatial;

/// <summary>Poses in the plane and in space, and the blocks that work on them.</summary>
[Export(typeof(Plugin))]
public sealed class SpatialPlugin : Plugin
{
    public override string Name => "spatial";

    public override string Description => "Poses in the plane and in space: SO2, SE2, SO3 and SE3.";
}
