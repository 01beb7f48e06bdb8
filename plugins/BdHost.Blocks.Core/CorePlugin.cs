using System.Composition;

namespace BdHost.Blocks.Core;

/// <summary>The everyday blocks.</summary>
[Export(typeof(Plugin))]
public sealed class CorePlugin : Plugin
{
    public override string Name => "core";

    public override string Description => "Sources, sinks, scopes, functions, connections, and continuous and sampled dynamics.";

    public override IReadOnlyDictionary<string, string> Equivalents => SimulinkNames.Spellings;
}
