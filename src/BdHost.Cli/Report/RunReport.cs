using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>The page that <c>--report</c> writes. It is made before the run, so that it can follow the rows.</summary>
internal sealed class RunReport(string modelPath, Diagram diagram, Model model, ResultFile results)
{
    private const int MostFinalValues = 12;

    private readonly WatchedSignals? _watched =
        model.Programs.Equations.Displays.Count == 0 ? new WatchedSignals(model, results) : null;

    /// <summary>Where the run is to send its rows.</summary>
    public IRowSink Rows => (IRowSink?)_watched ?? results;

    /// <summary>Writes the page and says where it is, or reports why it could not.</summary>
    public bool TrySave(string path, Simulation simulation, RunOutcome outcome, Terminal terminal, TextWriter log)
    {
        (IEnumerable<ReportPlot> plots, ModelException? plotFault) = Plots(simulation);
        byte[] page = Encoding.UTF8.GetBytes(ReportPage.Build(Path.GetFileName(modelPath), new JsonObject
        {
            ["run"] = Describe(simulation, outcome, plotFault),
            ["diagram"] = DiagramData.Of(model.Plan, model.Catalog),
            ["plots"] = PlotData.Of(plots),
        }));
        try
        {
            using OutputStream file = terminal.Create(path);
            file.Write(page);
            if (outcome.Faults.Count > 0 || plotFault is not null)
            {
                terminal.Warn($"the report in {file.Name} is partial{(plotFault is null ? "" : $": {plotFault.Message}")}");
            }
            else if (path != "-")
            {
                log.WriteLine($"report: {path}");
            }

            return plotFault is null;
        }
        catch (OutputException fault)
        {
            terminal.Report(fault);
            return false;
        }
    }

    private static JsonObject Table(string title, IEnumerable<(string Name, object? Value)> rows) =>
        new() { ["title"] = title, ["rows"] = ReportText.Rows(rows.Select(row => (row.Name, ReportText.Show(row.Value)))) };

    private static string Seconds(TimeSpan time) => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.000} s");

    private static IEnumerable<string> Lines(ModelException? fault) => fault switch
    {
        null => [],
        DiagnosticException => fault.Message.Split('\n'),
        _ => [new Diagnostic(Severity.Error, fault.Message, fault.Location).ToString()],
    };

    private static JsonObject Settings(RunSettings settings) => Table("Settings",
    [
        ("Start (t0)", settings.Start),
        ("End (T)", settings.End),
        ("Solver", settings.Solver.Name),
        ("Relative tolerance (rtol)", settings.Options.RelativeTolerance),
        ("Absolute tolerance (atol)", settings.Options.AbsoluteTolerance),
        (settings.Solver.IsFixedStep ? "Step (max_step)" : "Longest step (max_step)", settings.Options.MaxStep),
        ("Time between rows (dt)", settings.OutputInterval),
        ("Listed times for rows", settings.OutputTimes?.Count),
    ]);

    private static JsonObject Statistics(RunStatistics work, RunOutcome outcome) => Table("Statistics",
    [
        ("Steps", work.Steps),
        ("Evaluations", work.Evaluations),
        ("Jacobians", work.Jacobians),
        ("Events", work.Events),
        ("Ticks", work.Ticks),
        ("Rows", work.Rows),
        ("Loading", Seconds(outcome.Loading)),
        ("Compiling", Seconds(outcome.Compiling)),
        ("Running", Seconds(outcome.Running)),
    ]);

    private (IEnumerable<ReportPlot> Plots, ModelException? Fault) Plots(Simulation simulation)
    {
        try
        {
            return (_watched?.Plots() ?? ReportPlot.Of([.. simulation.Figures().Select(display => display.Figure)]), null);
        }
        catch (ModelException fault)
        {
            return ([], fault);
        }
    }

    private JsonObject Describe(Simulation simulation, RunOutcome outcome, ModelException? plotFault)
    {
        string ending = outcome.Faults.Count > 0 ? "Partial: the run ended at"
            : simulation.StoppedBy is { } block ? $"Stopped by '{block}' at"
            : "Ran to";
        return new JsonObject
        {
            ["summary"] = $"{ending} t = {Faults.Show(simulation.Time)}, in {Seconds(outcome.Running)}",
            ["maker"] = $"Made by BdHost {typeof(RunReport).Assembly.GetName().Version!.ToString(3)}",
            ["faults"] = Json.List(outcome.Faults.SelectMany(Lines)),
            ["plotFaults"] = Json.List(Lines(plotFault)),
            ["warnings"] = Json.List(model.Warnings.Select(warning => warning.ToString())),
            ["tables"] = new JsonArray(
                Settings(simulation.Run.Settings),
                Table("Params", diagram.Parameters.Select(parameter => (parameter.Key, (object?)parameter.Value))),
                results.LastTime is double time ? FinalValues(time) : Table("Results", []),
                Statistics(simulation.Statistics, outcome)),
        };
    }

    private JsonObject FinalValues(double time) => Table($"Results at t = {Faults.Show(time)}",
    [
        .. model.Columns.Zip(results.LastRow, (column, value) => (column, (object?)value)).Take(MostFinalValues),
        ("", model.Columns.Count > MostFinalValues ? $"and {model.Columns.Count - MostFinalValues} more" : null),
    ]);
}
