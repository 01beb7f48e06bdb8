namespace BdHost.Fitting;

/// <summary>The weighted residuals of a fit, as a problem for <see cref="LevenbergMarquardt"/>.</summary>
internal sealed class SquaresSearch : LeastSquaresProblem, ISearch
{
    /// <summary>The search ends when no step promises to move the values by this many standard errors.</summary>
    private const double Resolution = 1e-5;

    private readonly Trials _trials;
    private readonly Slopes _slopes;
    private readonly LevenbergMarquardt _search;
    private (double[] Point, double[] Slopes)? _linearised;

    public SquaresSearch(Trials trials, Slopes slopes) : base(trials.Unknowns.Count, trials.CellCount)
    {
        _trials = trials;
        _slopes = slopes;
        _search = new LevenbergMarquardt(this)
        {
            Lower = [.. trials.Unknowns.Select(unknown => unknown.Lower)],
            Upper = [.. trials.Unknowns.Select(unknown => unknown.Upper)],
            Tolerance = Resolution * Resolution / trials.CellCount,
        };
        if (!_search.Start(trials.Unknowns.Start))
        {
            throw new ModelException("the sum of squares is too large for a number at the start; start nearer to the data");
        }
    }

    public double[] Point => _search.Point.ToArray();

    public double Cost => _search.ResidualNorm * _search.ResidualNorm;

    /// <summary>The weighted residuals at the best point.</summary>
    public ReadOnlySpan<double> BestResiduals => _search.Residuals;

    /// <summary>How large the norm of the residuals could be from the solver's error alone.</summary>
    public double Noise =>
        _slopes.Noise * Math.Sqrt(_trials.Measured.Select((value, i) => Math.Pow(value * _trials.Factors[i], 2)).Sum());

    public bool Step() => _search.Step();

    /// <summary>The slopes of the weighted residuals at the best point, column by column.</summary>
    public double[] BestSlopes()
    {
        double[] point = Point;
        if (_linearised is var (known, slopes) && known.AsSpan().SequenceEqual(point))
        {
            return slopes;
        }

        slopes = _slopes.At(point);
        for (int k = 0; k < slopes.Length; k++)
        {
            slopes[k] *= _trials.Factors[k % ResidualCount];
        }

        _linearised = (point, slopes);
        return slopes;
    }

    public override void ComputeResiduals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        double[]? cells = point.SequenceEqual(_trials.Unknowns.Start) ? _trials.AtStart : _trials.Try(point.ToArray());
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = cells is null ? double.NaN : (cells[i] - _trials.Measured[i]) * _trials.Factors[i];
        }
    }

    public override void ComputeJacobian(ReadOnlySpan<double> point, Span<double> jacobian) => BestSlopes().CopyTo(jacobian);
}
