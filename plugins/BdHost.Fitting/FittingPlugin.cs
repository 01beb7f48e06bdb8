using System.Composition;
using BdHost;

[assembly: RequiresPlugin("BdHost.Blocks.Systems")]

namespace BdHost.Fitting;

/// <summary>The command <c>bdhost fit</c>, and the scripts' <c>fit</c> and <c>minimize</c>.</summary>
[Export(typeof(Plugin))]
public sealed class FittingPlugin : Plugin
{
    public override string Name => "fitting";

    public override string Description => "Fits params to measured data, or tunes them against a cost.";
}
