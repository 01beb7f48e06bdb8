using BdHost;

namespace Acme.Tanks;

[ScriptModule("fluids", "Common liquids.")]
internal sealed class FluidsModule : ScriptModule
{
    [Script("water", "Fresh water.")]
    public static Fluid Water => new(1000);

    public override IReadOnlyList<string> ReexportedNames => ["Fluid", "pressure"];
}
