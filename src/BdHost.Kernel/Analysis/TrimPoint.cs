namespace BdHost.Kernel;

/// <summary>The <see cref="TrimEquations"/> at one point, and the verdict on it.</summary>
internal sealed class TrimPoint
{
    /// <summary>An equation holds if its residual is within this share of its terms: a few thousand roundings.</summary>
    public const double Tolerance = 1e-12;

    private readonly TrimEquations _equations;
    private readonly double[] _slopes;

    public TrimPoint(TrimEquations equations, double[] values, double[] residuals, double[] sizes, double[] slopes)
    {
        _equations = equations;
        _slopes = slopes;
        Values = values;
        Residuals = residuals;

        // The slopes see into opaque code, which the sizes may not.
        Sizes = [.. sizes.Select((size, row) => Math.Max(
            double.IsFinite(size) ? size : 0, Slopes(row).Sum(entry => Math.Abs(entry.Slope * values[entry.Column]))))];
        Unmet = [.. Enumerable.Range(0, residuals.Length).Where(row => !(RelativeResidual(row) <= Tolerance))
            .OrderByDescending(RelativeResidual)];
        WorstResidual = Enumerable.Range(0, residuals.Length).Select(RelativeResidual).Aggregate(0.0, Math.Max);
    }

    public double[] Values { get; }

    public double[] Residuals { get; }

    /// <summary>How large the terms of each equation are.</summary>
    public double[] Sizes { get; }

    /// <summary>The equations that do not hold, the worst first.</summary>
    public int[] Unmet { get; }

    public double WorstResidual { get; }

    public bool IsSteady => Unmet.Length == 0;

    /// <summary>The slopes of an equation that are neither zero nor infinite.</summary>
    public IEnumerable<(int Column, double Slope)> Slopes(int row) =>
        AllSlopes(row).Where(entry => entry.Slope != 0 && double.IsFinite(entry.Slope));

    /// <summary>The slopes of an equation along each unknown that appears in it.</summary>
    public IEnumerable<(int Column, double Slope)> AllSlopes(int row)
    {
        SparsePattern pattern = _equations.Pattern;
        for (int k = pattern.RowStarts.Span[row]; k < pattern.RowStarts.Span[row + 1]; k++)
        {
            yield return (pattern.Columns.Span[k], _slopes[k]);
        }
    }

    private double RelativeResidual(int row) =>
        Residuals[row] == 0 || (_equations.IsLimited(row) && _equations.PressesOnLimit(row, Values[row], Residuals[row]))
            ? 0
            : Math.Abs(Residuals[row]) / Sizes[row];
}
