using System.Collections.Concurrent;

namespace BdHost.Kernel;

/// <summary>A compiled diagram. It is immutable, and any number of threads can run it at once.</summary>
public sealed class Model
{
    private readonly Lazy<ExecutionPlan> _plan;
    private readonly Lazy<ModelPrograms> _fixedStepPrograms;
    private readonly Lazy<Model> _withResultPlots;
    private readonly Func<int[], Model> _createSummarising;
    private readonly ConcurrentDictionary<string, Lazy<Model>> _summarising = [];
    private readonly BlockWarnings _blockWarnings;

    internal Model(Compilation compilation, Experiment experiment, Catalog catalog)
    {
        Programs = new ModelPrograms(compilation, isAdaptive: true);
        _fixedStepPrograms = new Lazy<ModelPrograms>(() => new ModelPrograms(compilation, isAdaptive: false));
        _withResultPlots = new Lazy<Model>(() => new Model(compilation.WithResultPlots(), experiment, catalog));
        _createSummarising = columns => new Model(compilation.WithSummarised(columns), experiment, catalog);
        DisplaysShowResults = compilation.DisplaysShowResults;
        Experiment = experiment;
        Catalog = catalog;
        _blockWarnings = new BlockWarnings(compilation.Tracer);
        Warnings = [.. compilation.Warnings, .. _blockWarnings.OfModel];
        Columns = [.. Programs.Equations.Results.SelectMany(result => result.Template.ColumnNames(result.Name))];
        Parameters = new ParameterTable(compilation, Programs.Layout);
        Tracer tracer = compilation.Tracer;
        _plan = new Lazy<ExecutionPlan>(() => ExecutionPlan.Of(tracer));
    }

    /// <summary>The diagram's settings for a run.</summary>
    public Experiment Experiment { get; }

    /// <summary>What is worth a look, although the model runs.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>The names of the columns of results, after the time: <c>y</c>, <c>x[0]</c>, <c>R[0][1]</c>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The names of the continuous states, in the solver's order.</summary>
    public IReadOnlyList<string> States => field ??= [.. Programs.Equations.ContinuousStates.Select(state => state.Name)];

    internal ModelPrograms Programs { get; }

    internal ParameterTable Parameters { get; }

    internal Catalog Catalog { get; }

    internal ExecutionPlan Plan => _plan.Value;

    /// <summary>The same model, whose figures also plot its results. Only runs that want those plots pay for them.</summary>
    internal Model WithResultPlots => _withResultPlots.Value;

    /// <inheritdoc cref="Compilation.DisplaysShowResults"/>
    internal bool DisplaysShowResults { get; }

    /// <summary>Runs to the end, and gives every row.</summary>
    /// <exception cref="DiagnosticException">
    /// The run could not go on. To keep the rows so far, give <see cref="Start"/> a <see cref="Results"/> of your own.
    /// </exception>
    public Results Run(RunOptions? options = null, CancellationToken cancellation = default)
    {
        var results = new Results();
        options ??= new RunOptions();
        IRowSink rows = options.Rows is null ? results : new BothSinks(results, options.Rows);
        using Simulation simulation = Start(options with { Rows = rows });
        simulation.Finish(cancellation);
        return results;
    }

    /// <summary>Prepares a run, with its machine code, at its start time. No row is written until it advances.</summary>
    /// <exception cref="ModelException">The settings are at fault, or the model cannot start.</exception>
    public Simulation Start(RunOptions? options = null)
    {
        var simulation = new Simulation(this, options ?? new RunOptions());
        try
        {
            simulation.Restart();
            if (options?.Warn is { } warn)
            {
                _blockWarnings.ReviewRun(simulation.Time, simulation.EndTime, warn);
            }

            return simulation;
        }
        catch
        {
            simulation.Dispose();
            throw;
        }
    }

    /// <summary>
    /// A fixed-step method is for matching fixed-step code, so it locates only the switches that blocks have marked.
    /// </summary>
    internal ModelPrograms ProgramsFor(SolverType solver) => solver.IsFixedStep ? _fixedStepPrograms.Value : Programs;

    /// <summary>The same model, in which no step passes over a pulse of the columns that are summarised.</summary>
    internal Model Summarising(ColumnSummary[] summaries)
    {
        int[] columns = Array.ConvertAll(summaries, summary => summary.Column);
        return columns.Length == 0
            ? this
            : _summarising.GetOrAdd(string.Join(' ', columns), _ => new Lazy<Model>(() => _createSummarising(columns))).Value;
    }

    /// <summary>The checked settings of a run in which some take the place of the model's.</summary>
    internal RunSettings SettingsWith(Experiment? overrides) => new(Experiment.With(overrides), Catalog);

    private sealed class BothSinks(IRowSink first, IRowSink second) : IRowSink
    {
        public void Begin(IReadOnlyList<string> columns)
        {
            first.Begin(columns);
            second.Begin(columns);
        }

        public void Write(double time, ReadOnlySpan<double> values)
        {
            first.Write(time, values);
            second.Write(time, values);
        }
    }
}
