using System.Diagnostics;

namespace BdHost.Kernel;

/// <summary>A <see cref="Kernel.Model"/> as plugins see it.</summary>
/// <param name="model">The model.</param>
/// <param name="diagram">What it was compiled from.</param>
internal sealed partial class HostedModel(Model model, Diagram diagram) : CompiledModel
{
    public Model Model { get; } = model;

    /// <summary>Where the model came from, if that was a file.</summary>
    public string? Origin { get; init; }

    public IReadOnlyList<string> FilesRead { get; init; } = [];

    /// <summary>
    /// Builds the model again with other values for its params, in the forms that <see cref="ModelFunction"/> describes; null
    /// if that cannot be done. Any thread may ask.
    /// </summary>
    public Func<IReadOnlyDictionary<string, object?>, CancellationToken, Diagram>? Rebuild { get; init; }

    public override string? Path => Origin;

    public override IReadOnlyList<string> Files => FilesRead;

    public override IReadOnlyList<ModelProblem> Warnings => field ??= ForPlugins.Problems(Model.Warnings);

    public override ExperimentSettings Settings => field ??= ForPlugins.Settings(Model.Experiment);

    // Read at once: the diagram's params may be changed after it is compiled.
    public override IReadOnlyList<ModelParameter> Parameters { get; } = [.. model.Parameters.Names.Select(name =>
    {
        Signal value = model.Parameters.DefaultOf(name);
        return new ModelParameter(name, value, model.Parameters.CanSet(name, value))
        {
            IsList = diagram.ListParameters.Contains(name),
        };
    })];

    public override IReadOnlyList<string> Columns => field ??= [.. Model.Columns.SkipLast(StateColumns.Count)];

    public override IReadOnlyList<WatchedSignal> Signals => field ??= ListSignals();

    public override DiagramView Diagram => field ??= ForPlugins.Diagram(Model.Plan, Model.Catalog);

    public override ExperimentSettings ResolveSettings(ExperimentSettings? changes = null) =>
        ForPlugins.Settings(Model.SettingsWith(ForPlugins.ToExperiment(changes)));

    public override RunResults Run(RunRequest? request = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        request ??= new RunRequest();
        if (Rebuild is not null && request.Parameters is { } values && values.Any(ShapesDiagram))
        {
            Diagram other = Rebuild(values.ToDictionary(given => given.Key, AsScriptGivesIt), cancellation);
            cancellation.ThrowIfCancellationRequested();
            return CompiledFrom(other, Plotted).Run(request with { Parameters = null }, cancellation);
        }

        var rows = new Results();
        List<Diagnostic> warnings = [];
        long started = Stopwatch.GetTimestamp();
        using Simulation simulation = ModelFor(plotsResults: request.RecordFigures).Start(new RunOptions
        {
            Experiment = ForPlugins.ToExperiment(request.Settings),
            Parameters = request.Parameters,
            Rows = rows,
            Log = request.Log ?? TextWriter.Null,
            Warn = warnings.Add,
            RecordFigures = request.RecordFigures,
        });
        simulation.Finish(cancellation);
        TimeSpan running = Stopwatch.GetElapsedTime(started);
        RunRecord record = Record(simulation, request.Parameters, request.RecordFigures);
        return WithRows(record with { RunDuration = running, Warnings = ForPlugins.Problems(warnings) }, rows);
    }

    public static RunResults WithRows(RunRecord record, Results rows) =>
        new(record, rows.Times, [.. Enumerable.Range(0, record.Model.Columns.Count).Select(rows.ColumnAt)]);

    /// <summary>What a run of this model can tell of itself.</summary>
    /// <param name="simulation">The run.</param>
    /// <param name="values">The params that it was given.</param>
    /// <param name="withFigures">Whether to make its figures.</param>
    public RunRecord Record(Simulation simulation, IReadOnlyDictionary<string, Signal>? values, bool withFigures)
    {
        RunStatistics work = simulation.Statistics;
        var record = new RunRecord(this, ForPlugins.Settings(simulation.Run.Settings))
        {
            HasFixedStep = simulation.Run.Settings.Solver.IsFixedStep,
            Parameters =
                [.. Parameters.Select(one => KeyValuePair.Create(one.Name, values?.GetValueOrDefault(one.Name) ?? one.Value))],
            Time = simulation.Time,
            StoppedBy = simulation.StoppedBy,
            Steps = work.Steps,
            Evaluations = work.Evaluations,
            Jacobians = work.Jacobians,
            Events = work.Events,
            Ticks = work.Ticks,
            Rows = work.Rows,
        };
        if (!withFigures)
        {
            return record;
        }

        try
        {
            (IReadOnlyList<BlockFigure> displays, IReadOnlyList<BlockFigure> results) = RunFigures.Of(simulation);
            IEnumerable<BlockFigure> figures = Model.DisplaysShowResults ? displays : displays.Concat(results);
            return record with { Figures = [.. figures.Select(one => (one.Block, one.Figure)), .. diagram.ScriptFigures] };
        }
        catch (ModelException fault)
        {
            return record with { FigureErrors = ForPlugins.Problems(fault) };
        }
    }

    private object? AsScriptGivesIt(KeyValuePair<string, Signal> given)
    {
        if (!diagram.ListParameters.Contains(given.Key) || given.Value.Shape.Rank == 0)
        {
            return given.Value;
        }

        List<object?> numbers = [.. given.Value.ToArray().Cast<object?>()];
        return given.Value.Shape.Rank == 1
            ? numbers
            : numbers.Chunk(given.Value.Shape.Columns).Select(row => (object?)row.ToList()).ToList();
    }

    private bool ShapesDiagram(KeyValuePair<string, Signal> given) =>
        Model.Parameters.Names.Contains(given.Key) && !Model.Parameters.CanSet(given.Key, given.Value);

    private List<WatchedSignal> ListSignals()
    {
        List<WatchedSignal> signals = [];
        int column = 0;
        foreach (Probe signal in Model.Programs.Equations.Results.SkipLast(StateColumns.Count))
        {
            signals.Add(new WatchedSignal(signal.Name, signal.Template.Shape, column, signal.Values.Length));
            column += signal.Values.Length;
        }

        return signals;
    }
}
