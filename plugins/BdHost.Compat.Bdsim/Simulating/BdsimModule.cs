namespace BdHost.Compat.Bdsim;

[ScriptModule("bdsim", "bdsim's simulator, block diagrams and bdload.")]
[ScriptModule("bdsim.blockdiagram", "bdsim's block diagrams and bdload.")]
[ScriptModule("bdsim.components", "bdsim's clocks.")]
internal sealed class BdsimModule : ScriptModule
{
    [Script("__version__", "The release of bdsim whose behaviour this follows.")]
    public static string Version => "1.4.0";

    [Script("BDSim", "Makes a simulator, with bdsim's options as keywords.")]
    public Simulator CreateSimulator(Keywords options) => new(Script, options);

    [Script("BlockDiagram", "Makes an empty diagram.")]
    public BlockDiagram CreateDiagram(string name = "main") => new(Script, name);

    [Script("Clock", "Makes a clock that belongs to no diagram.")]
    public static Clock CreateClock(Expr arg, string unit = "s", Expr offset = default, string? name = null) => new(
        unit.ToUpperInvariant() switch
        {
            "S" => arg,
            "MS" => arg / 1000,
            "HZ" => 1 / arg,
            _ => throw new ModelException($"the unit of {name ?? "a clock"} is \"s\", \"ms\" or \"Hz\", not \"{unit}\""),
        },
        offset);

    [Script("bdload", "Adds the blocks of a file from bdsim's editor to a diagram, and gives the diagram.")]
    public static BlockDiagram Load(
        BlockDiagram bd, string filename, IReadOnlyDictionary<string, object?>? globalvars, Keywords ignored) =>
        bd.Load(filename, globalvars);

    [Script("bdload")]
    public static BlockDiagram Load(BlockDiagram bd, string filename, Keywords ignored) => bd.Load(filename, null);
}
