namespace BdHost.Kernel;

/// <summary>
/// Searches for a point at which the <see cref="TrimEquations"/> hold, by the Levenberg-Marquardt method. That copes with
/// singular Jacobians, as when any position of a mass is steady, and then stays near where it began.
/// </summary>
internal sealed class TrimSearch(TrimEquations equations)
{
    // Sizes change as the search goes on, so each round of steps measures them afresh.
    private const int StepsInRound = 25;
    private const int MaxRounds = 16;
    private const int MaxStalls = 3;

    // A round that leaves more than this share of the error has stalled.
    private const double Stalled = 0.5;

    // How often a stuck search may start again from elsewhere, and how many equations and unknowns are tried for each new start.
    private const int MaxEscapes = 12;
    private const int MaxSearchesForEscape = 24;

    // A value within this share of its scale from zero, or from a limit, is tried there. It would never get there by steps.
    private const double Negligible = 1e-8;

    // A residual that only fades, as exp(-x) does, would end as a zero by underflow.
    private const double Fading = 1e-280;

    private readonly double[] _largestScales = new double[equations.Unknowns.Length];
    private readonly HashSet<(int Row, int Column)> _triedEscapes = [];

    /// <summary>A steady point, or else the one at which the search first came to a halt.</summary>
    public TrimPoint From(double[] start)
    {
        TrimPoint first = Descend(equations.At([.. start.Select((x, j) => ClampToLimits(j, x))]));
        TrimPoint point = first;
        for (int i = 0; i < MaxEscapes && !point.IsSteady; i++)
        {
            if ((Escape(point) ?? Escape(first)) is not { } newStart)
            {
                break;
            }

            point = Descend(equations.At(newStart));
        }

        return point.IsSteady ? point : first;
    }

    private static bool Fades(TrimPoint point) => point.Unmet.Any(row => point.Sizes[row] < Fading);

    private double ClampToLimits(int column, double value) => Math.Clamp(value, equations.Lower[column], equations.Upper[column]);

    private TrimPoint Descend(TrimPoint point)
    {
        int stalls = 0;
        for (int round = 0; round < MaxRounds && stalls < MaxStalls && point.WorstResidual > Vectors.Epsilon; round++)
        {
            var problem = new TrimLeastSquares(equations, point);
            var search = new LevenbergMarquardt(problem)
            {
                Lower = equations.Lower,
                Upper = equations.Upper,
                Scales = problem.Scales,
            };
            search.Start(point.Values);
            double before = search.ResidualNorm;
            int steps = 0;
            while (steps < StepsInRound && search.ResidualNorm > Vectors.Epsilon * Vectors.Epsilon && search.Step())
            {
                steps++;
            }

            for (int j = 0; j < _largestScales.Length; j++)
            {
                _largestScales[j] = Math.Max(_largestScales[j], problem.Scales[j]);
            }

            TrimPoint reached = SnapToZerosAndLimits(equations.At(search.Point));
            if (reached.IsSteady || point.IsSteady || Fades(reached))
            {
                return reached.IsSteady && !(point.WorstResidual < reached.WorstResidual) ? reached : point;
            }

            if (steps == 0)
            {
                return reached;
            }

            bool hasStalled = steps < StepsInRound || search.ResidualNorm > Stalled * before;
            stalls += hasStalled ? 1 : 0;
            point = reached;
        }

        return point;
    }

    /// <summary>Tries the negligible values in unmet equations at zero, and states near their limits on them.</summary>
    private TrimPoint SnapToZerosAndLimits(TrimPoint found)
    {
        TrimPoint point = found;
        while (!point.IsSteady)
        {
            double[] values = [.. point.Values];
            foreach (int row in point.Unmet)
            {
                foreach ((int column, _) in point.AllSlopes(row))
                {
                    values[column] = IsNear(column, values[column], 0) ? ClampToLimits(column, 0) : values[column];
                }
            }

            foreach (int row in point.Unmet.Where(equations.IsLimited))
            {
                double limit = point.Residuals[row] > 0 ? equations.Upper[row] : equations.Lower[row];
                values[row] = IsNear(row, values[row], limit) && values[row] == found.Values[row] ? limit : values[row];
            }

            if (values.SequenceEqual(point.Values))
            {
                return point.Unmet.ToHashSet().IsProperSubsetOf(found.Unmet) ? point : found;
            }

            point = equations.At(values);
        }

        return point;
    }

    private bool IsNear(int column, double value, double to) => Math.Abs(value - to) <= Negligible * _largestScales[column];

    /// <summary>
    /// Slopes say nothing inside a saturation or a dead zone, or at the bottom of a square. This looks further, for a value of
    /// one unknown that meets an unmet equation, and takes first the unknowns that act least on it.
    /// </summary>
    private double[]? Escape(TrimPoint point)
    {
        IEnumerable<(int Row, int Column)> candidates =
            from row in point.Unmet
            from entry in point.AllSlopes(row)
            let effect = Math.Abs(entry.Slope) * _largestScales[entry.Column] / point.Sizes[row]
            where !_triedEscapes.Contains((row, entry.Column))
            orderby double.IsFinite(effect) ? effect : 0
            select (row, entry.Column);
        foreach ((int row, int column) in candidates.Take(MaxSearchesForEscape))
        {
            _triedEscapes.Add((row, column));
            double[] values = [.. point.Values];
            double Residual(double value)
            {
                values[column] = value;
                return ClampToLimits(column, value) == value ? ResidualOrNaN(values, row) : double.NaN;
            }

            values[column] = SignChange.Nearest(Residual, point.Values[column]);
            if (!double.IsNaN(values[column]) && IsTrueRoot(equations.At(values), point, row))
            {
                return values;
            }
        }

        return null;
    }

    /// <summary>Far enough out, any residual is lost beside its terms, or underflows. That is no root.</summary>
    private static bool IsTrueRoot(TrimPoint found, TrimPoint from, int row) =>
        Array.TrueForAll(found.Residuals, double.IsFinite)
        && (found.Sizes[row] == 0
            ? found.AllSlopes(row).Any(entry => found.Values[entry.Column] == 0)
            : found.Sizes[row] > Fading)
        && Math.Abs(from.Residuals[row]) > TrimPoint.Tolerance * found.Sizes[row];

    private double ResidualOrNaN(double[] values, int row)
    {
        try
        {
            return equations.Residuals(values)[row];
        }
        catch (ModelException)
        {
            // A block may refuse a value that is far from any that it was made for.
            return double.NaN;
        }
    }
}
