using System.Diagnostics;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>
/// The work of <c>bdhost run</c>. A model is run once it has been read, with its rows streamed to the files. A script that makes
/// runs of its own has the rows kept, and the files get those of the last.
/// </summary>
/// <param name="source">The model.</param>
/// <param name="choices">What to write.</param>
/// <param name="terminal">Where to tell of it.</param>
/// <param name="protect">Refuses outputs that would overwrite one of some files.</param>
internal sealed class RunJob(ModelSource source, RunChoices choices, Terminal terminal, Action<IEnumerable<string>> protect)
    : IScriptHost, IDisposable
{
    private const string WatchedPicture = "watched";

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly TextWriter _log = choices.IsOutputTaken ? terminal.Aside : terminal.Out;
    private readonly HashSet<Diagnostic> _told = [];
    private readonly List<string> _filesRead = [];
    private readonly List<BlockFigure> _shown = [];

    // A diagram that is run again draws over its own figures.
    private readonly OrderedDictionary<Diagram, RunFigures> _drawn = [];
    private RunOutcome? _last;
    private Interruption? _interruption;
    private bool _hasFailed;

    /// <returns>Whether all went well.</returns>
    public bool Execute()
    {
        Diagram? model = Load();
        protect(_filesRead.Concat(model is null ? [] : OutputGuard.DataFiles(model)));
        RunOutcome outcome = _last ?? Simulate(new RunOrder(model!, KeepsStates: false, Draws: true), kept: null);

        // From here on there is something to lose, so a signal no longer ends the process at once.
        _interruption ??= new Interruption();
        outcome.SaveRows();
        outcome.Faults.ForEach(terminal.Report);
        List<string> plots = choices.WantsPlots ? DrawAll() : [];
        if (outcome.Faults.Count > 0)
        {
            outcome.SayWhatIsKept(plots, terminal);
        }
        else if (choices.IsOutputTaken)
        {
            plots.ForEach(plot => terminal.Say($"plot: {plot}"));
        }
        else if (model is { Blocks.Count: 0 } && _drawn.ContainsKey(model) && _shown.Count > 0)
        {
            // A script that only designs and draws has no run to tell of.
            plots.ForEach(plot => terminal.Out.WriteLine($"plot: {plot}"));
        }
        else
        {
            outcome.WriteSummary(source.Path, plots, terminal.Out);
        }

        _hasFailed |= choices.Report is not null && !outcome.TrySaveReport(terminal, choices.Report.Path == "-" ? null : _log);
        if (choices.Statistics is not null)
        {
            using OutputStream file = terminal.Create(choices.Statistics);
            outcome.WriteStatistics(file);
        }

        return !_hasFailed && outcome.Faults.Count == 0;
    }

    public void Warn(Diagnostic warning)
    {
        if (_told.Add(warning))
        {
            terminal.Report([warning]);
        }
    }

    public void Show(Figure figure, string name) =>
        _shown.Add(new BlockFigure(name, figure with { Title = figure.Title ?? name }));

    public FinishedRun Run(RunOrder order)
    {
        source.Adjust(order.Diagram);
        _filesRead.AddRange(OutputGuard.DataFiles(order.Diagram));
        var rows = new Results();
        RunOutcome outcome = Simulate(order, rows);
        if (outcome.Faults.Count > 0)
        {
            throw new RunFailedException();
        }

        _interruption!.Dispose();
        _interruption = null;
        return new FinishedRun(outcome.Model, outcome.Record(withFigures: false), rows);
    }

    public void Dispose()
    {
        _last?.Dispose();
        _interruption?.Dispose();
    }

    /// <summary>The model; or null if the script failed after a run, whose results are still to be saved.</summary>
    private Diagram? Load()
    {
        try
        {
            return InputFile.ReadThrough(
                (path, fromDisk) =>
                {
                    _filesRead.Add(path);
                    return fromDisk();
                },
                () => source.Load(_log, host: this));
        }
        catch (RunFailedException)
        {
            return null;
        }
        catch (ModelException fault) when (_last is not null)
        {
            Fail(fault);
            return null;
        }
    }

    /// <param name="order">What to run.</param>
    /// <param name="kept">Takes the rows in place of the files, which get them only if no other run follows.</param>
    private RunOutcome Simulate(RunOrder order, Results? kept)
    {
        long started = Stopwatch.GetTimestamp();
        HostedModel model = order.Compile(source.Path);
        foreach (Diagnostic warning in model.Model.Warnings)
        {
            Warn(warning);
        }

        var outputs = new RunOutputs { Results = FileFor(choices.Results, model), Report = FileFor(choices.Report, model) };
        IRowSink rows = kept ?? (IRowSink)outputs;
        var monitor = new RunMonitor(terminal, rows)
        {
            RowsAreShown = choices.IsOutputTaken,
            Flush = () => outputs.Results?.Flush(),
        };
        bool draws = choices.WantsPlots && (order.Draws || choices.PlotFolder is not null);
        List<Diagnostic> warnings = [];
        var options = new RunOptions
        {
            Rows = choices.IsRealTime ? monitor : rows,
            Progress = monitor,
            Log = _log,
            Warn = warning =>
            {
                warnings.Add(warning);
                Warn(warning);
            },
            RecordFigures = draws || outputs.NeedsFigures,
        };
        bool plotsResults = (draws && choices.DrawsWatched) || outputs.NeedsFigures;
        Simulation simulation = ModelOptions.Start(source.Path, model.ModelFor(plotsResults), options);
        _last?.Dispose();
        _last = new RunOutcome(model, simulation, outputs)
        {
            Loading = Stopwatch.GetElapsedTime(_started, started),
            Compiling = Stopwatch.GetElapsedTime(started),
            Warnings = warnings,
            KeptRows = kept,
            OtherFigures = _shown,
        };
        _interruption = new Interruption();
        _last.Advance(monitor, choices.IsRealTime, _interruption.Token);
        _drawn[order.Diagram] = draws ? FiguresOf(simulation) : RunFigures.None;
        return _last;
    }

    private ResultFile? FileFor(FileChoice? choice, HostedModel model) =>
        choice is null ? null : new ResultFile(choice.Format, model, () => terminal.Create(choice.Path));

    private RunFigures FiguresOf(Simulation simulation)
    {
        try
        {
            bool hasStarted = simulation.Statistics.Rows > 0 || simulation.Statistics.Steps > 0;
            return hasStarted ? RunFigures.Of(simulation) : RunFigures.None;
        }
        catch (ModelException fault)
        {
            Fail(fault);
            return RunFigures.None;
        }
    }

    /// <summary>Draws every figure that can be drawn, and reports each that cannot.</summary>
    /// <returns>The files.</returns>
    private List<string> DrawAll()
    {
        var folder = new PlotFolder(source.Catalog, choices.PlotFolder ?? PlotFolder.DefaultFor(source.Path), choices.PlotFormat);
        bool isAsked = choices.PlotFolder is not null;
        List<BlockFigure> figures = [.. _drawn.Values.SelectMany(run => run.Displays), .. _shown];
        IEnumerable<Figure> stacks = _drawn.Values.Select(run => run.StackedResults()).OfType<Figure>();
        List<BlockFigure> watched = choices.DrawsWatched ? [.. stacks.Select(one => new BlockFigure(WatchedPicture, one))] : [];
        if (figures.Count + watched.Count > 0 && !folder.CanDraw)
        {
            if (isAsked || figures.Count > 0)
            {
                Severity severity = isAsked ? Severity.Error : Severity.Warning;
                terminal.Report([new Diagnostic(severity, $"there are no plots, as {folder.WhyNot}")]);
            }

            _hasFailed |= isAsked;
            return [];
        }

        // A picture that neither the model nor the user asked for does not fail the run, as in a folder that cannot be written.
        return [.. Draw(figures, folder, Fail), .. Draw(watched, folder, isAsked ? Fail : fault => terminal.Warn(fault.Message))];
    }

    private static List<string> Draw(List<BlockFigure> figures, PlotFolder folder, Action<ModelException> report)
    {
        List<string> plots = [];
        foreach (BlockFigure figure in figures)
        {
            try
            {
                plots.Add(folder.Draw(figure));
            }
            catch (ModelException fault)
            {
                report(fault);
            }
        }

        return plots;
    }

    private void Fail(ModelException fault)
    {
        terminal.Report(fault);
        _hasFailed = true;
    }

    /// <summary>Ends a script whose run has failed. It is a cancellation, so that plugins let it through.</summary>
    private sealed class RunFailedException : OperationCanceledException;
}
