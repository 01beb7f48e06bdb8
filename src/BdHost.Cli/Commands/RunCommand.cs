using System.CommandLine;
using System.Diagnostics;
using BdHost.Kernel;

namespace BdHost.Cli;

internal sealed class RunCommand : ProgramCommand
{
    private readonly ModelOptions _model;
    private readonly ExperimentOptions _experiment;
    private readonly Option<string> _out = PathOption("--out", "FILE", "Write the results as CSV; - is standard output.");
    private readonly Option<string> _plots = PathOption("--plots", "DIR", "The folder for the plots; by default plots/MODEL.");
    private readonly Option<bool> _noPlots = new("--no-plots") { Description = "Write no plot files." };
    private readonly Option<string> _plotFormat = Choice("--plot-format", "The format of the plots.", "png", "svg");
    private readonly Option<string> _stats = PathOption("--stats", "FILE", "Write timings and counts as JSON.");
    private readonly Option<string> _report = PathOption("--report", "FILE", "Write the diagram and plots as one HTML page.");
    private readonly Option<bool> _realTime = new("--realtime") { Description = "Keep to the wall clock, with a live scope." };

    public RunCommand() : base("run", "Simulate a model.")
    {
        _model = new ModelOptions(this);
        _experiment = new ExperimentOptions(this);
        foreach (Option option in (Option[])[_out, _plots, _noPlots, _plotFormat, _stats, _report, _realTime])
        {
            Add(option);
        }
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        Terminal terminal = application.Terminal;
        (string? results, string? stats) = (parsed.GetValue(_out), parsed.GetValue(_stats));
        string? page = parsed.GetValue(_report);
        OutputGuard.CheckApart(_out.Name, results, _stats.Name, stats);
        OutputGuard.CheckApart(_out.Name, results, _report.Name, page);
        OutputGuard.CheckApart(_stats.Name, stats, _report.Name, page);

        bool isOutputTaken = results == "-" || stats == "-" || page == "-";
        TextWriter log = isOutputTaken ? terminal.Aside : terminal.Out;
        long started = Stopwatch.GetTimestamp();
        Diagram diagram = Load(parsed, application, log);
        TimeSpan loading = Stopwatch.GetElapsedTime(started);

        using var rows = new ResultFile(results is null ? null : () => terminal.Create(results));
        Model model = ModelOptions.Compile(diagram, terminal);
        RunReport? report = page is null ? null : new RunReport(_model.Path(parsed), diagram, model, rows);
        bool wantsPlots = !parsed.GetValue(_noPlots);
        bool isRealTime = parsed.GetValue(_realTime);
        IRowSink sink = report?.Rows ?? rows;
        var monitor =
            new RunMonitor(terminal, sink) { RowsAreShown = isOutputTaken, Flush = () => rows.Flush(isComplete: false) };
        var options = new RunOptions
        {
            Rows = isRealTime ? monitor : sink,
            Progress = monitor,
            Log = log,
            Warn = warning => terminal.Report([warning]),
            RecordFigures = wantsPlots || report is not null,
        };
        Simulation simulation = _model.Start(parsed, model, options);
        TimeSpan compiling = Stopwatch.GetElapsedTime(started) - loading;
        var outcome = new RunOutcome(model, simulation, rows) { Loading = loading, Compiling = compiling };

        // From here on there is something to lose, so a signal no longer ends the process at once.
        using var interruption = new Interruption();
        outcome.Finish(monitor, isRealTime, interruption.Token);
        outcome.Faults.ForEach(terminal.Report);
        bool isDone = outcome.Faults.Count == 0;
        List<string> plots = [];
        isDone &= !wantsPlots || TryDrawing(parsed, application, simulation, out plots);
        if (outcome.Faults.Count > 0)
        {
            outcome.SayWhatIsKept(plots, terminal);
        }
        else if (isOutputTaken)
        {
            plots.ForEach(plot => terminal.Say($"plot: {plot}"));
        }
        else
        {
            outcome.WriteSummary(_model.Path(parsed), plots, terminal.Out);
        }

        isDone &= report?.TrySave(page!, simulation, outcome, terminal, log) ?? true;
        if (stats is not null)
        {
            using OutputStream file = terminal.Create(stats);
            outcome.WriteStatistics(file);
        }

        return isDone ? CommandLine.Done : CommandLine.Failed;
    }

    private Diagram Load(ParseResult parsed, Application application, TextWriter log)
    {
        void Protect(IEnumerable<string> inputs)
        {
            OutputGuard.Check(_out.Name, parsed.GetValue(_out), inputs);
            OutputGuard.Check(_stats.Name, parsed.GetValue(_stats), inputs);
            OutputGuard.Check(_report.Name, parsed.GetValue(_report), inputs);
        }

        Protect([_model.Path(parsed)]);
        List<string> read = [];
        Diagram diagram = InputFile.ReadThrough(
            (path, fromDisk) =>
            {
                read.Add(path);
                return fromDisk();
            },
            () => _model.Load(parsed, application, log));
        Protect(read.Concat(OutputGuard.DataFiles(diagram)));
        _experiment.Apply(parsed, diagram);
        return diagram;
    }

    /// <summary>Draws every figure that can be drawn, and reports each that cannot.</summary>
    private bool TryDrawing(ParseResult parsed, Application application, Simulation simulation, out List<string> plots)
    {
        plots = [];
        IReadOnlyList<BlockFigure> figures;
        try
        {
            figures = simulation.Statistics.Rows > 0 || simulation.Statistics.Steps > 0 ? simulation.Figures() : [];
        }
        catch (ModelException fault)
        {
            application.Terminal.Report(fault);
            return false;
        }

        string? chosen = parsed.GetValue(_plots);
        string format = parsed.GetRequiredValue(_plotFormat);
        var folder = new PlotFolder(application.Catalog, chosen ?? PlotFolder.DefaultFor(_model.Path(parsed)), format);
        if (figures.Count > 0 && !folder.CanDraw)
        {
            Severity severity = chosen is null ? Severity.Warning : Severity.Error;
            application.Terminal.Report(
                [new Diagnostic(severity, $"there are no plots, as no plugin that draws {format} is loaded")]);
            return chosen is null;
        }

        foreach (BlockFigure figure in figures)
        {
            try
            {
                plots.Add(folder.Draw(figure));
            }
            catch (ModelException fault)
            {
                application.Terminal.Report(fault);
            }
        }

        return plots.Count == figures.Count;
    }
}
