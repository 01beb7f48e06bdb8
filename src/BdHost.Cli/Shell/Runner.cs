using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>The shell's runs: starts them, and keeps the last so that it can go on.</summary>
internal sealed class Runner(Workbench bench, ShellOutput output) : IDisposable
{
    private const string NoRun = "there is no run to resume; start one with run()";

    private PausedRun? _paused;
    private string _whyNone = NoRun;
    private Experiment? _settings;
    private Experiment? _settingsApplyTo;

    /// <summary>The rows of the last run, however it ended.</summary>
    public ResultTable? Last { get; private set; }

    /// <summary>Whether a param changed in the course of the last run, which a script cannot repeat.</summary>
    public bool ParamChangedMidRun { get; private set; }

    /// <summary>Whether the statement now running has had a run interrupted.</summary>
    public bool WasInterrupted { get; set; }

    /// <summary>What a script must add to the model's settings to repeat the last run; null if they have changed since.</summary>
    public Experiment? Settings => Same(_settingsApplyTo, bench.Session.Diagram.Experiment) ? _settings : null;

    public ResultTable Run(Experiment settings, bool isRealTime, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (settings.SolveAlgebraicLoops is not null)
        {
            throw new ModelException("algebraic_loops is part of the model: give it to experiment(), not to run()");
        }

        if (bench.Session.Diagram.Blocks.Count == 0)
        {
            throw new ModelException("there are no blocks to run; add some, or load(\"FILE\") a model");
        }

        Model model = bench.Compile();
        var rows = new Results();
        var monitor = new RunMonitor(output.Terminal, rows);
        Dictionary<string, Signal> values = bench.ValuesFor(model);
        if (_paused?.Simulation.Run.Resources is not null)
        {
            // The new run may need the same device.
            Release("another run has been started");
        }

        Simulation simulation = model.WithResultPlots.Start(new RunOptions
        {
            Experiment = settings,
            Parameters = values,
            Rows = monitor,
            Progress = monitor,
            Log = output,
            Warn = warning => output.Terminal.Report([warning]),
            RecordFigures = true,
        });
        Dispose();
        _paused = new PausedRun(model, simulation, monitor, rows, values);
        _settings = settings;
        _settingsApplyTo = model.Experiment;
        ParamChangedMidRun = false;
        bench.ReshapedBy = null;
        return Advance(_paused, simulation.EndTime, isRealTime, cancellation);
    }

    public ResultTable Resume(double? endTime, bool isRealTime, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        PausedRun run = _paused ?? throw new ModelException(_whyNone);
        Simulation simulation = run.Simulation;
        double end = endTime ?? (simulation.Time < simulation.EndTime
            ? simulation.EndTime
            : run.Model.Experiment.EndTime ?? RunSettings.DefaultEndTime);
        if (WhyNotResumable(run, end) is { } obstacle)
        {
            throw new ModelException($"cannot resume: {obstacle}");
        }

        foreach ((string name, Signal value) in bench.ValuesFor(run.Model))
        {
            if (!value.ToArray().SequenceEqual(run.Values[name].ToArray()))
            {
                Guard(run, () => simulation.Set(name, value));
                run.Values[name] = value;
                ParamChangedMidRun = true;
            }
        }

        // The longest step follows from the first end time, and a script must be told it to take the same steps.
        _settings = end == simulation.EndTime
            ? _settings
            : _settings! with { EndTime = end, MaxStep = simulation.Run.Settings.Options.MaxStep };
        return Advance(run, end, isRealTime, cancellation);
    }

    /// <summary>What a display block drew in the last run.</summary>
    public Figure FigureOf(PlacedBlock block)
    {
        PausedRun run = _paused ?? throw new ModelException("there is no run to draw; start one with run()");
        Figure figure = RunFigures.Of(run.Simulation).Displays.FirstOrDefault(drawn => drawn.Block == block.Name)?.Figure
            ?? throw new ModelException($"block '{block.Name}' drew nothing in the last run; watch() its signal, and plot(out)");
        return figure with { Title = figure.Title ?? block.Name };
    }

    /// <summary>All that a report shows of the last run; null if its code has been let go.</summary>
    public RunResults? LastRun()
    {
        if (_paused is not { } run)
        {
            return null;
        }

        RunRecord record = new HostedModel(run.Model, bench.Session.Diagram)
            .Record(run.Simulation, run.Values, withFigures: true);
        IReadOnlyList<ModelProblem> errors = run.Fault is null ? [] : ForPlugins.Problems(Terminal.Diagnose(run.Fault));
        return HostedModel.WithRows(record with { Errors = errors }, run.Rows);
    }

    /// <summary>Lets go of the last run's code. Its rows stay.</summary>
    public void Release(string reason)
    {
        _whyNone = _paused is null ? _whyNone : $"cannot resume: {reason}; run() starts again";
        Dispose();
    }

    public void Reset()
    {
        Dispose();
        _whyNone = NoRun;
        _settings = null;
        Last = null;
        ParamChangedMidRun = false;
    }

    /// <summary>Ends the last run.</summary>
    public void Dispose()
    {
        _paused?.Curves.Detach();
        _paused?.Simulation.Dispose();
        _paused = null;
    }

    private static bool Same(Experiment? a, Experiment b) => a is not null
        && a with { OutputTimes = null } == b with { OutputTimes = null }
        && (a.OutputTimes ?? []).SequenceEqual(b.OutputTimes ?? []);

    private string? WhyNotResumable(PausedRun run, double end)
    {
        Simulation simulation = run.Simulation;
        RunSettings settings = simulation.Run.Settings;
        string now = Faults.Show(simulation.Time);
        if (run.Fault is not null)
        {
            return $"the last run failed at t = {now}; run() starts again";
        }

        if (simulation.StoppedBy is { } block)
        {
            return $"'{block}' stopped the last run at t = {now}; run() starts again";
        }

        if (bench.ReshapedBy is { } names)
        {
            return $"setting {names} has built the diagram again; run() starts afresh";
        }

        if (!bench.IsCurrent(run.Model))
        {
            return "the model has changed since the last run; run() starts again";
        }

        if (!(end > simulation.Time) || double.IsInfinity(end))
        {
            return $"the run is at t = {now}, and T must be a later time";
        }

        return settings.OutputTimes is { } times && !times.Any(time => time > simulation.Time)
            ? "the run has passed all its times, and would give no more rows; run with dt instead"
            : null;
    }

    private ResultTable Advance(PausedRun run, double end, bool isRealTime, CancellationToken cancellation)
    {
        Simulation simulation = run.Simulation;
        try
        {
            Guard(run, () => run.Monitor.Advance(run.Model, simulation, end, isRealTime, cancellation));
            if (simulation.StoppedBy is { } block)
            {
                output.Note($"'{block}' stopped the run at t = {Faults.Show(simulation.Time)}");
            }
        }
        catch (OperationCanceledException)
        {
            WasInterrupted = true;
            output.Warn(
                $"the run was interrupted at t = {Faults.Show(simulation.Time)}; its rows are kept, and resume() goes on");
        }
        finally
        {
            Last = run.Table();
        }

        return run.Table();
    }

    private static void Guard(PausedRun run, Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            run.Fault = fault;
            throw;
        }
    }

    /// <summary>A run, with the values of the params that it was last given.</summary>
    private sealed record PausedRun(
        Model Model, Simulation Simulation, RunMonitor Monitor, Results Rows, Dictionary<string, Signal> Values)
    {
        public Exception? Fault { get; set; }

        public RunCurves Curves { get; } = new(Simulation);

        /// <summary>The results so far. They must not refer to the run itself.</summary>
        public ResultTable Table()
        {
            RunCurves curves = Curves;
            double now = Simulation.Time;
            return ResultTable.Of(Rows) with { DenseCurves = () => curves.Until(now) };
        }
    }
}
