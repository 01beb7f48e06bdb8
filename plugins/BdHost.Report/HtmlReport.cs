using System.Text;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>The page that <c>--report</c> writes. It follows the rows, and keeps only as many as it can plot.</summary>
[ResultsFormat("html", "One page with the diagram, the plots and the settings of a run.")]
internal sealed class HtmlReport : ResultsFormat
{
    private Stream _output = Stream.Null;
    private WatchedSignals? _watched;
    private double[]? _lastRow;

    public override bool ShowsRun => true;

    public override void Begin(ResultsLayout layout, Stream output)
    {
        _output = output;
        _watched = layout.Model is { HasDisplays: false } model ? new WatchedSignals(model) : null;
    }

    public override void Write(ResultRow row)
    {
        row.Numbers.CopyTo(_lastRow ??= new double[row.Numbers.Length]);
        _watched?.Add(row.Numbers[0], row.Numbers[1..]);
    }

    public override void Finish(RunRecord? run)
    {
        ArgumentNullException.ThrowIfNull(run);
        bool areParamsMoved = run.Parameters.Zip(run.Model.Parameters)
            .Any(pair => !pair.First.Value.ToArray().SequenceEqual(pair.Second.Value.ToArray()));
        var data = new JsonObject
        {
            ["run"] = RunData.Of(run, _lastRow),
            ["diagram"] = DiagramData.Of(run.Model.Diagram, areParamsMoved),
            ["plots"] = PlotData.Of(
                [.. _watched?.Plots() ?? [], .. ReportPlot.Of([.. run.Figures.Select(display => display.Figure)])]),
        };
        _output.Write(Encoding.UTF8.GetBytes(ReportPage.Build(Path.GetFileName(run.Model.Path) ?? "BdHost", data)));
    }
}
