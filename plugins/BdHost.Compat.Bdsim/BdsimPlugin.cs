using System.Composition;

namespace BdHost.Compat.Bdsim;

/// <summary>The modules that let scripts written for bdsim run as they stand.</summary>
[Export(typeof(Plugin))]
public sealed class BdsimPlugin : Plugin
{
    public override string Name => "compat";

    public override string Description => "The Python modules that bdsim's scripts import.";
}
