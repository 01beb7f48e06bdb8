using System.Composition;
using BdHost;

[assembly: RequiresPlugin("BdHost.Blocks.Systems")]

namespace BdHost.Control;

/// <summary>Linear systems as values, their margins and pictures, and the design of controllers.</summary>
[Export(typeof(Plugin))]
public sealed class ControlPlugin : Plugin
{
    internal const string Category = "Control";

    public override string Name => "control";

    public override string Description => "Transfer functions, state space, margins and controller design.";
}
