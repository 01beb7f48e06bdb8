namespace BdHost.Kernel;

/// <summary>
/// The <see cref="TrimEquations"/> as a least-squares problem with no units. Each unknown is measured by how far it may have to
/// move from some point, and each equation by the size of its terms over such a move.
/// </summary>
internal sealed class TrimLeastSquares : LeastSquaresProblem
{
    private readonly TrimEquations _equations;
    private readonly double[] _sizes;

    public TrimLeastSquares(TrimEquations equations, TrimPoint near) : base(equations.Unknowns.Length, equations.Count)
    {
        _equations = equations;
        Scales = new double[UnknownCount];
        _sizes = [.. near.Sizes];
        SpreadScales(near);

        // An unknown that no equation gives a scale is measured by its own value, or else in its own units.
        for (int j = 0; j < Scales.Length; j++)
        {
            double fallback = near.Values[j] != 0 ? Math.Abs(near.Values[j]) : 1;
            Scales[j] = Scales[j] > 0 ? Scales[j] : fallback;
        }

        for (int row = 0; row < _sizes.Length; row++)
        {
            double size = near.Sizes[row] + Reach(near, row);
            _sizes[row] = double.IsNormal(size) ? size : 1;
        }
    }

    public double[] Scales { get; }

    public override void ComputeResiduals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        double[] values = _equations.Residuals(point);
        for (int row = 0; row < values.Length; row++)
        {
            residuals[row] = Scaled(row, point, values[row]).Value;
        }
    }

    public override void ComputeJacobian(ReadOnlySpan<double> point, Span<double> jacobian)
    {
        TrimPoint at = _equations.At(point);
        jacobian.Clear();
        for (int row = 0; row < ResidualCount; row++)
        {
            (_, double byState, double byResidual) = Scaled(row, point, at.Residuals[row]);
            foreach ((int column, double slope) in at.Slopes(row))
            {
                jacobian[column * ResidualCount + row] = byResidual * slope;
            }

            if (byState != 0)
            {
                jacobian[row * ResidualCount + row] += byState;
            }
        }
    }

    /// <summary>
    /// The Fischer-Burmeister function and its slopes (Fischer, A special Newton-type optimization method, 1992). It is zero
    /// exactly where neither number is negative and at least one is zero.
    /// </summary>
    private static (double Value, double ByRoom, double ByPush) FischerBurmeister(double room, double push)
    {
        double length = double.Hypot(room, push);
        if (double.IsInfinity(room) || length == 0)
        {
            return (push, 0, 1);
        }

        // The two forms are equal, but the second would lose its digits by cancellation where the sum is positive.
        double value = room + push > 0 ? 2 * push * (room / (room + push + length)) : room + push - length;
        return (value, 1 - room / length, 1 - push / length);
    }

    /// <summary>A limited state rests if nothing pushes it, or if it has no room to go where it is pushed.</summary>
    private (double Value, double ByState, double ByResidual) Scaled(int row, ReadOnlySpan<double> point, double residual)
    {
        if (!_equations.IsLimited(row))
        {
            return (residual / _sizes[row], 0, 1 / _sizes[row]);
        }

        var up = FischerBurmeister((_equations.Upper[row] - point[row]) / Scales[row], residual / _sizes[row]);
        var down = FischerBurmeister((point[row] - _equations.Lower[row]) / Scales[row], -up.Value);
        return (down.Value, (down.ByRoom + down.ByPush * up.ByRoom) / Scales[row], -down.ByPush * up.ByPush / _sizes[row]);
    }

    /// <summary>How much an equation could change if each unknown moved by its scale.</summary>
    private double Reach(TrimPoint near, int row) => near.Slopes(row).Sum(entry => Math.Abs(entry.Slope) * Scales[entry.Column]);

    /// <summary>
    /// An unknown's scale is the least move by which it could change an equation by all of that equation's size. An equation
    /// whose terms are all zero takes its size from the unknowns in it, and passes it on to the rest of them.
    /// </summary>
    private void SpreadScales(TrimPoint near)
    {
        List<int> sized = [.. Enumerable.Range(0, ResidualCount).Where(row => _sizes[row] > 0)];
        while (sized.Count > 0)
        {
            Dictionary<int, double> least = [];
            foreach (int row in sized)
            {
                foreach ((int column, double slope) in near.Slopes(row).Where(entry => Scales[entry.Column] == 0))
                {
                    least[column] = Math.Min(least.GetValueOrDefault(column, double.MaxValue), _sizes[row] / Math.Abs(slope));
                }
            }

            foreach ((int column, double move) in least)
            {
                Scales[column] = Math.Min(move, _equations.Upper[column] - _equations.Lower[column]);
            }

            sized = [.. Enumerable.Range(0, ResidualCount).Where(row => _sizes[row] == 0 && Reach(near, row) > 0)];
            sized.ForEach(row => _sizes[row] = Reach(near, row));
        }
    }
}
