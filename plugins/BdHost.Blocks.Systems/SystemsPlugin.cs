using System.Composition;

namespace BdHost.Blocks.Systems;

/// <summary>Systems given by their equations, formulas in symbols, and the design of state feedback.</summary>
[Export(typeof(Plugin))]
public sealed class SystemsPlugin : Plugin
{
    internal const string Category = "Systems";

    public override string Name => "systems";

    public override string Description => "Systems given by their equations, trajectories, symbolic tools and control design.";

    public override IReadOnlyDictionary<string, string> Equivalents => new Dictionary<string, string>
    {
        ["From Workspace"] = "TRAJECTORY(t, values)",
        ["From File"] = "TRAJECTORY(file=\"log.csv\")",
        ["From Spreadsheet"] = "TRAJECTORY(file=\"log.csv\")",
        ["S-Function"] = "SYSTEM(f, h, x0)",
    };
}
