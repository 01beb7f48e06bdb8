using System.Text;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>The page that <c>--report</c> writes. Of the rows it keeps only the last.</summary>
[ResultsFormat("html", "One page with the diagram, the plots and the settings of a run.")]
internal sealed class HtmlReport : ResultsFormat
{
    private Stream _output = Stream.Null;
    private double[]? _lastRow;

    public override bool RequiresRun => true;

    public override void Begin(ResultsLayout layout, Stream output) => _output = output;

    public override void Write(ResultRow row) => row.Numbers.CopyTo(_lastRow ??= new double[row.Numbers.Length]);

    public override void Finish(RunRecord? run)
    {
        ArgumentNullException.ThrowIfNull(run);
        bool areParamsMoved = run.Parameters.Zip(run.Model.Parameters)
            .Any(pair => !pair.First.Value.ToArray().SequenceEqual(pair.Second.Value.ToArray()));
        var plots = new PlotData(run);
        var data = new JsonObject
        {
            ["run"] = RunData.Of(run, _lastRow),
            ["diagram"] = DiagramData.Of(run.Model.Diagram, areParamsMoved),
            ["diagramOfRun"] = DiagramData.OfRun(run, run.Model),
            ["plots"] = plots.Description,
            ["numbers"] = plots.Numbers.ToBase64(),
        };
        _output.Write(Encoding.UTF8.GetBytes(ReportPage.Build(Path.GetFileName(run.Model.Path) ?? "BdHost", data)));
    }
}
