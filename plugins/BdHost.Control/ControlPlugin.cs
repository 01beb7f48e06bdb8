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

    // LTI has Simulink's timing. LTI_SISO_S and LTI_SS_S have bdsim's, which is one sample early for an unsampled input.
    public override IReadOnlyDictionary<string, string> Equivalents => new Dictionary<string, string>
    {
        ["Discrete Transfer Fcn"] = "LTI(tf(N, D, T))",
        ["Discrete Filter"] = "LTI(tf(N, D, T)), with zeros added to the end of N or D to make their lengths equal",
        ["Discrete State-Space"] = "LTI(ss(A, B, C, D, T))",
        ["Low-Pass Filter"] = "LTI(butter(N, Wn))",
        ["High-Pass Filter"] = "LTI(butter(N, Wn, \"high\"))",
    };
}
