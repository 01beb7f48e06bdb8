using System.Composition;

namespace BdHost.Report;

[Export(typeof(Plugin))]
public sealed class ReportPlugin : Plugin
{
    public override string Name => "report";

    public override string Description => "Shows a run as a web page, to keep or with live sliders.";
}
