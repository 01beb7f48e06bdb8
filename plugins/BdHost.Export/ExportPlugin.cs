using System.Composition;

namespace BdHost.Export;

[Export(typeof(Plugin))]
public sealed class ExportPlugin : Plugin
{
    public override string Name => "export";

    public override string Description => "Exports models as C and as FMUs";
}
