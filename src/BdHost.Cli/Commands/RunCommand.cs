using System.CommandLine;
using System.Diagnostics;
using BdHost.Kernel;

namespace BdHost.Cli;

internal sealed class RunCommand : ProgramCommand
{
    private readonly ModelOptions _model;
    private readonly ExperimentOptions _experiment;
    private readonly Option<string> _out =
        PathOption("--out", "FILE", "Write the results, as CSV unless the extension names another format; - is standard output.");
    private readonly Option<string> _plots = PathOption("--plots", "DIR", "The folder for the plots; by default plots/MODEL.");
    private readonly Option<bool> _noPlots = new("--no-plots") { Description = "Write no plot files." };
    private readonly Option<string> _plotFormat = new("--plot-format")
    {
        Description = "The format of the plots: png (the default), svg, or one that a plugin draws.",
        HelpName = "FORMAT",
    };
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
        DoorEntry? resultsFormat = results is null ? null : ResultsFormats.For(application.Catalog, results);
        DoorEntry? reportFormat = page is null ? null : ResultsFormats.Report(application.Catalog);
        string plotFormat = PlotFormat(parsed, application.Catalog);
        long started = Stopwatch.GetTimestamp();
        Diagram diagram = Load(parsed, application, log);
        TimeSpan loading = Stopwatch.GetElapsedTime(started);

        Model model = ModelOptions.Compile(diagram, terminal);
        var hosted = new HostedModel(model, diagram) { Origin = _model.Path(parsed) };
        using var rows = new RunOutputs
        {
            Results = resultsFormat is null ? null : new ResultFile(resultsFormat, hosted, () => terminal.Create(results!)),
            Report = reportFormat is null ? null : new ResultFile(reportFormat, hosted, () => terminal.Create(page!)),
        };
        bool wantsPlots = !parsed.GetValue(_noPlots);
        bool isRealTime = parsed.GetValue(_realTime);
        var monitor = new RunMonitor(terminal, rows) { RowsAreShown = isOutputTaken, Flush = () => rows.Results?.Flush() };
        List<Diagnostic> warnings = [];
        var options = new RunOptions
        {
            Rows = isRealTime ? monitor : rows,
            Progress = monitor,
            Log = log,
            Warn = warning =>
            {
                warnings.Add(warning);
                terminal.Report([warning]);
            },
            RecordFigures = wantsPlots || rows.NeedsFigures,
        };
        using Simulation simulation = _model.Start(parsed, model, options);
        TimeSpan compiling = Stopwatch.GetElapsedTime(started) - loading;
        var outcome = new RunOutcome(hosted, simulation, rows) { Loading = loading, Compiling = compiling, Warnings = warnings };

        // From here on there is something to lose, so a signal no longer ends the process at once.
        using var interruption = new Interruption();
        outcome.Finish(monitor, isRealTime, interruption.Token);
        outcome.Faults.ForEach(terminal.Report);
        bool isDone = outcome.Faults.Count == 0;
        List<string> plots = [];
        isDone &= !wantsPlots || TryDrawing(parsed, application, simulation, plotFormat, out plots);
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

        isDone &= rows.Report is null || outcome.TrySave(rows.Report, terminal, page == "-" ? null : log);
        if (stats is not null)
        {
            using OutputStream file = terminal.Create(stats);
            outcome.WriteStatistics(file);
        }

        return isDone ? CommandLine.Done : CommandLine.Failed;
    }

    /// <summary>A format that is asked for is checked before the run, which may be long.</summary>
    private string PlotFormat(ParseResult parsed, Catalog catalog)
    {
        if (parsed.GetValue(_plotFormat)?.ToLowerInvariant() is not { } format)
        {
            return PlotFolder.UsualFormat;
        }

        string[] known = [.. catalog.Renderers.SelectMany(renderer => renderer.Formats).Distinct()];
        return known.Length == 0 || known.Contains(format) || catalog.Needs(OfferKinds.PlotFormat, format) is not null
            ? format
            : throw new UsageException($"{_plotFormat.Name} is one of {string.Join(", ", known)}, not '{format}'");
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
            () => _model.Source(parsed, application, _experiment).Load(log));
        Protect(read.Concat(OutputGuard.DataFiles(diagram)));
        return diagram;
    }

    /// <summary>Draws every figure that can be drawn, and reports each that cannot.</summary>
    private bool TryDrawing(
        ParseResult parsed, Application application, Simulation simulation, string format, out List<string> plots)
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
        var folder = new PlotFolder(application.Catalog, chosen ?? PlotFolder.DefaultFor(_model.Path(parsed)), format);
        if (figures.Count > 0 && !folder.CanDraw)
        {
            Severity severity = chosen is null ? Severity.Warning : Severity.Error;
            application.Terminal.Report([new Diagnostic(severity, $"there are no plots, as {folder.WhyNot}")]);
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
