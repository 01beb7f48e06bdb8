namespace BdHost.Fitting;

/// <summary>What a <see cref="Fitter"/> has found. As text it is the table that <c>bdhost fit</c> prints.</summary>
public sealed class FitResult
{
    private readonly double[] _point;

    internal FitResult(Trials trials, ISearch search, Uncertainty? uncertainty)
    {
        _point = [.. search.Point];
        Trials = trials;
        Uncertainty = uncertainty;
        Cost = search.Cost;
        Runs = trials.Runs;
        Values = trials.Unknowns.ByName(_point);
        StandardErrors = trials.Unknowns.ByName(uncertainty?.StandardErrors ?? []);
    }

    /// <summary>Each number that was free, by name: <c>k</c>, an array's <c>k[0]</c>, or one measurement's <c>x0@2</c>.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>
    /// The standard error of each: infinite where the data do not determine it, and NaN on a bound. After
    /// <see cref="Fitter.Minimize"/> there are none.
    /// </summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; }

    /// <summary>
    /// The free params with their new values, whole, to give to a run. One per measurement has that of the first.
    /// </summary>
    public IReadOnlyDictionary<string, Signal> Parameters => ParametersOf(0)
        .Where(one => Trials.Unknowns.Any(unknown => unknown.Parameter == one.Key)).ToDictionary();

    /// <summary>The weighted sum of squares, or the signal that was minimised.</summary>
    public double Cost { get; }

    /// <summary>Whether the search ended at a minimum. If not, a warning says why.</summary>
    public bool Converged { get; internal init; }

    /// <summary>How many steps it made.</summary>
    public int Iterations { get; internal init; }

    /// <summary>How many runs those took.</summary>
    public int Runs { get; }

    /// <summary>Whether the gradients came from the model's equations, and not from differences between runs.</summary>
    public bool HasExactGradients { get; internal init; }

    /// <summary>What should be known before the values are trusted.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Trials Trials { get; }

    internal Uncertainty? Uncertainty { get; }

    /// <summary>The model's value for each cell of the data, in the order of the comparisons and their series.</summary>
    internal double[] Outputs => field ??= Trials.Require(_point);

    /// <summary>The correlation of two of the <see cref="Values"/>; NaN if either has no finite standard error.</summary>
    /// <exception cref="KeyNotFoundException">There is no such value.</exception>
    public double Correlation(string first, string second) =>
        Uncertainty?.Correlations[Trials.Unknowns.IndexOf(first), Trials.Unknowns.IndexOf(second)] ?? double.NaN;

    /// <summary>
    /// For each signal of each measurement, the model drawn over the data, and the residuals. After
    /// <see cref="Fitter.Minimize"/>, each watched signal before and after. Every figure has a title.
    /// </summary>
    public IReadOnlyList<Figure> Figures() => FitFigures.Of(this);

    /// <inheritdoc/>
    public override string ToString() => FitReport.Text(this);

    internal Dictionary<string, Signal> ParametersOf(int comparison) => Trials.Unknowns.ParametersOf(comparison, _point);
}
