namespace BdHost.Fitting;

/// <summary>
/// Finds values for a model's params. The search goes downhill from the values that they have, and so finds a minimum nearby.
/// </summary>
/// <param name="free">The params to find.</param>
public sealed class Fitter(params IReadOnlyList<FreeParameter> free)
{
    internal const int DefaultIterations = 200;

    /// <summary>After this many steps the search ends, and the result says that it has not converged.</summary>
    public int MaxIterations { get; init; } = DefaultIterations;

    /// <summary>Is told of the start and of each step, on the thread that searches.</summary>
    public Action<FitProgress>? Progress { get; init; }

    /// <summary>Minimises the weighted sum of squares between the data and the watched signals of the same names.</summary>
    /// <exception cref="ModelException">The request or the data are at fault, or the model cannot run from its start.</exception>
    public FitResult Fit(IReadOnlyList<Measurement> measurements, CancellationToken cancellation = default)
    {
        Trials trials = Prepare([.. measurements.Select(DataMatch.Compare)], cancellation);
        if (trials.CellCount < trials.Unknowns.Count)
        {
            throw new ModelException($"{trials.CellCount} measured values cannot determine {trials.Unknowns.Count} params");
        }

        var slopes = new Slopes(trials);
        var search = new SquaresSearch(trials, slopes);
        (int iterations, bool hasEnded) = Iterate(search, trials);
        var uncertainty = new Uncertainty(trials.Unknowns, search, slopes.Accuracy);
        return new FitResult(trials, search, uncertainty)
        {
            Iterations = iterations,
            HasExactGradients = slopes.AreExact,
            Converged = hasEnded && uncertainty.IsStationary,
            Warnings = [.. trials.Warnings(search.Point), .. Verdict(hasEnded, uncertainty.IsStationary, trials),
                .. uncertainty.Warnings],
        };
    }

    /// <summary>Minimises the value that a watched signal has at the end of the run.</summary>
    /// <exception cref="ModelException">The request is at fault, or the model cannot run from its start.</exception>
    public FitResult Minimize(CompiledModel model, string signal, CancellationToken cancellation = default)
    {
        Trials trials = Prepare([Comparison.OfFinalValue(model, signal)], cancellation);
        var slopes = new Slopes(trials);
        var search = new CostSearch(trials, slopes);
        (int iterations, bool hasEnded) = Iterate(search, trials);
        return new FitResult(trials, search, uncertainty: null)
        {
            Iterations = iterations,
            HasExactGradients = slopes.AreExact,
            Converged = hasEnded && !search.IsBlocked,
            Warnings = [.. trials.Warnings(search.Point), .. Verdict(hasEnded, !search.IsBlocked, trials), .. search.Warnings()],
        };
    }

    private Trials Prepare(Comparison[] comparisons, CancellationToken cancellation) =>
        comparisons.Length == 0 || free.Count == 0
            ? throw new ModelException("a fit needs at least one free param, and something to fit")
            : new Trials(comparisons, new Unknowns(free, comparisons), cancellation);

    private (int Iterations, bool HasEnded) Iterate(ISearch search, Trials trials)
    {
        for (int iteration = 0; ; iteration++)
        {
            Progress?.Invoke(new FitProgress(iteration, search.Cost, trials.Unknowns.ByName(search.Point)));
            if (iteration >= MaxIterations || !search.Step())
            {
                return (iteration, iteration < MaxIterations);
            }
        }
    }

    private string[] Verdict(bool hasEnded, bool isStationary, Trials trials) =>
        !hasEnded ? [$"the search has not converged in {MaxIterations} iterations; start again from these values, or allow more"]
        : isStationary ? []
        : ["the search has stopped short of a minimum, since no step from here does better; try another start, or bounds"
            + (trials.LastFailure is { } failure ? $". The last trial that failed said: {failure}" : "")];
}

/// <summary>Where a search has got to.</summary>
public sealed class FitProgress
{
    internal FitProgress(int iteration, double cost, IReadOnlyDictionary<string, double> values)
    {
        Iteration = iteration;
        Cost = cost;
        Values = values;
    }

    /// <summary>How many steps it has made.</summary>
    public int Iteration { get; }

    /// <summary>The sum of squares, or the signal that is minimised.</summary>
    public double Cost { get; }

    /// <summary>The best values so far, by name.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }
}
