using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace BdHost.Fitting;

/// <summary>
/// Runs the models at the points that a search tries, on all cores. A run that fails is an answer like any other.
/// </summary>
internal sealed class Trials
{
    // Wild params can make a run crawl without ever failing. One that takes this much longer than the first is given up.
    private const double SlowestRatio = 100;
    private static readonly TimeSpan s_minTimeout = TimeSpan.FromSeconds(5);

    private readonly CancellationToken _cancellation;
    private readonly TimeSpan _timeout = Timeout.InfiniteTimeSpan;
    private readonly IReadOnlyList<ModelProblem>[] _firstWarnings;
    private int _runs;

    /// <exception cref="ModelException">The models cannot run at the start.</exception>
    public Trials(Comparison[] comparisons, Unknowns unknowns, CancellationToken cancellation)
    {
        Comparisons = comparisons;
        Unknowns = unknowns;
        _cancellation = cancellation;
        _firstWarnings = new IReadOnlyList<ModelProblem>[comparisons.Length];
        Offsets = [.. comparisons.Select((_, i) => comparisons.Take(i).Sum(earlier => earlier.CellCount))];
        Measured = [.. comparisons.SelectMany(one => one.Series).SelectMany(series => series.Measured)];
        Factors = [.. comparisons.SelectMany(one => one.Series).SelectMany(series => series.Factors)];

        long started = Stopwatch.GetTimestamp();
        AtStart = Gather(comparison =>
        {
            RunResults first = Run(comparison, unknowns.ParametersOf(comparison, unknowns.Start));
            _firstWarnings[comparison] = first.Run.Warnings;
            return comparisons[comparison].CellsOf(first);
        })!;
        _timeout = s_minTimeout + SlowestRatio * Stopwatch.GetElapsedTime(started);
    }

    public Comparison[] Comparisons { get; }

    public Unknowns Unknowns { get; }

    /// <summary>Where each comparison's cells start among all.</summary>
    public int[] Offsets { get; }

    public double[] Measured { get; }

    public double[] Factors { get; }

    public int CellCount => Measured.Length;

    /// <summary>The cells at the start of the search.</summary>
    public double[] AtStart { get; }

    public int Runs => _runs;

    public string? LastFailure { get; private set; }

    /// <summary>Like <see cref="Parallel.For(int, int, Action{int})"/>, but an exception arrives as itself.</summary>
    public static void InParallel(int count, Action<int> work)
    {
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, work);
        }
        catch (AggregateException several)
        {
            ExceptionDispatchInfo.Throw(several.InnerExceptions[0]);
        }
    }

    /// <summary>All the cells at a point, or null if a run fails.</summary>
    public double[]? Try(double[] point) => Gather(comparison => Try(comparison, point));

    /// <exception cref="ModelException">A run fails.</exception>
    public double[] Require(double[] point) =>
        Gather(comparison => Comparisons[comparison].CellsOf(Run(comparison, Unknowns.ParametersOf(comparison, point))))!;

    /// <summary>One comparison's cells at a point, or null if its run fails.</summary>
    public double[]? Try(int comparison, double[] point) =>
        Attempt(() => Comparisons[comparison].CellsOf(Run(comparison, Unknowns.ParametersOf(comparison, point))));

    public double[]? Attempt(Func<double[]> cells)
    {
        try
        {
            return cells();
        }
        catch (ModelException fault)
        {
            LastFailure = fault.Message;
            return null;
        }
    }

    /// <param name="comparison">Whose run it is.</param>
    /// <param name="parameters">The values for its params.</param>
    /// <param name="model">What to run in place of the comparison's own model.</param>
    public RunResults Run(int comparison, Dictionary<string, Signal> parameters, CompiledModel? model = null)
    {
        Interlocked.Increment(ref _runs);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(_cancellation);
        limit.CancelAfter(_timeout);
        try
        {
            var request = new RunRequest { Parameters = parameters, Settings = Comparisons[comparison].Settings };
            return (model ?? Comparisons[comparison].Model).Run(request, limit.Token);
        }
        catch (OperationCanceledException fault) when (!_cancellation.IsCancellationRequested)
        {
            throw new ModelException($"the run took more than {SlowestRatio} times as long as the first", fault);
        }
    }

    /// <summary>What there is to say of the first runs, and of where the search has ended.</summary>
    public IEnumerable<string> Warnings(double[] point)
    {
        foreach (ModelProblem warning in _firstWarnings.SelectMany(own => own).DistinctBy(warning => warning.ToString()))
        {
            yield return warning.Block is null ? warning.Message : $"block '{warning.Block}': {warning.Message}";
        }

        foreach ((Unknown unknown, double value) in Unknowns.Zip(point))
        {
            if (unknown.IsOnBound(value))
            {
                string side = value <= unknown.Lower ? "lower" : "upper";
                yield return $"{unknown.Name} has ended on its {side} bound, {(Expr)value}";
            }
        }
    }

    private double[]? Gather(Func<int, double[]?> cellsOf)
    {
        if (Comparisons.Length == 1)
        {
            return cellsOf(0);
        }

        var parts = new double[]?[Comparisons.Length];
        InParallel(parts.Length, comparison => parts[comparison] = cellsOf(comparison));
        return Array.Exists(parts, part => part is null) ? null : [.. parts.SelectMany(part => part!)];
    }
}
