namespace BdHost.Kernel;

/// <summary>A run's differential equations while some switches follow their arguments, and none slides.</summary>
internal sealed class FollowingSystem(RunState run, Mixture mixture, ModelSystem frozen) : ScaledSystem(run.Tolerance)
{
    public override int Size => frozen.Size;

    public override SparsePattern JacobianPattern => frozen.JacobianPattern;

    public override void Derivatives(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        mixture.Follow(time, state);
        frozen.Derivatives(time, state, rates);
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries)
    {
        mixture.Follow(time, state);
        frozen.Jacobian(time, state, entries);
    }
}

/// <summary>
/// A run's differential equations while the motion slides. The shares tie together states that the equations do not, so the
/// Jacobian is full, and is found by differences.
/// </summary>
internal sealed class SlidingSystem(RunState run, Mixture mixture) : ScaledSystem(run.Tolerance)
{
    /// <summary>The square root of the precision, which balances a forward difference's two errors.</summary>
    private const double DifferenceShare = 1.5e-8;

    private readonly double[] _point = new double[run.State.Length];
    private readonly double[] _here = new double[run.State.Length];
    private readonly double[] _there = new double[run.State.Length];

    public override int Size => _point.Length;

    public override SparsePattern JacobianPattern => field ??= new SparsePattern(
        Enumerable.Range(0, Size + 1).Select(row => row * Size).ToArray(),
        Enumerable.Range(0, Size * Size).Select(entry => entry % Size).ToArray());

    public override void Derivatives(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        mixture.FindShares(time, state);
        mixture.Derivatives(rates);
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries)
    {
        run.Jacobians++;
        Derivatives(time, state, _here);
        state[..Size].CopyTo(_point);
        for (int column = 0; column < Size; column++)
        {
            _point[column] += Math.Max(DifferenceShare * Math.Abs(state[column]), Tolerance.Absolute[column]);
            Derivatives(time, _point, _there);
            for (int row = 0; row < Size; row++)
            {
                entries[row * Size + column] = (_there[row] - _here[row]) / (_point[column] - state[column]);
            }

            _point[column] = state[column];
        }
    }
}
