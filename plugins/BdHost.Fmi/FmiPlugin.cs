using System.Composition;

namespace BdHost.Fmi;

/// <summary>Runs other tools' models, by the Functional Mock-up Interface.</summary>
[Export(typeof(Plugin))]
public sealed class FmiPlugin : Plugin
{
    public override string Name => "fmi";

    public override string Description => "Imports FMUs: FMI 2 and 3, Model Exchange and Co-Simulation.";
}
