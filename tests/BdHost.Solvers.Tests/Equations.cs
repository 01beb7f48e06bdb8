namespace BdHost.Solvers.Tests;

internal delegate void Formula(double time, ReadOnlySpan<double> state, Span<double> result);

/// <summary>A system written by hand. Unless told otherwise, its Jacobian is full and found by central differences.</summary>
internal sealed class Equations(double[] start, Formula rates, Formula? jacobian = null, SparsePattern? pattern = null)
    : OdeSystem
{
    public double[] Start => start;

    public override int Size => start.Length;

    public override SparsePattern JacobianPattern
    {
        get
        {
            WasAskedForJacobian = true;
            return pattern ??= PatternOf(Size, _ => Enumerable.Range(0, Size));
        }
    }

    public bool WasAskedForJacobian { get; private set; }

    public long Evaluations { get; private set; }

    public long Jacobians { get; private set; }

    public double LatestTime { get; private set; } = double.NegativeInfinity;

    public bool LastWasFinite { get; private set; }

    public static Equations Scalar(double start, Func<double, double, double> rate) =>
        new([start], (t, x, result) => result[0] = rate(t, x[0]));

    public static SparsePattern PatternOf(int size, Func<int, IEnumerable<int>> columnsOf)
    {
        List<int> starts = [0], columns = [];
        for (int row = 0; row < size; row++)
        {
            columns.AddRange(columnsOf(row).Where(column => column >= 0 && column < size).Distinct().Order());
            starts.Add(columns.Count);
        }

        return new SparsePattern(starts.ToArray(), columns.ToArray());
    }

    public override void Derivatives(double time, ReadOnlySpan<double> state, Span<double> result)
    {
        rates(time, state, result);
        Evaluations++;
        LatestTime = Math.Max(LatestTime, time);
        LastWasFinite = true;
        foreach (double rate in result)
        {
            LastWasFinite &= double.IsFinite(rate);
        }
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries)
    {
        Jacobians++;
        if (jacobian is not null)
        {
            jacobian(time, state, entries);
            return;
        }

        Span<double> moved = stackalloc double[Size], above = stackalloc double[Size], below = stackalloc double[Size];
        for (int column = 0; column < Size; column++)
        {
            double nudge = 1e-6 * Math.Max(Math.Abs(state[column]), 1e-6);
            state.CopyTo(moved);
            moved[column] = state[column] + nudge;
            rates(time, moved, above);
            moved[column] = state[column] - nudge;
            rates(time, moved, below);
            for (int row = 0; row < Size; row++)
            {
                entries[row * Size + column] = (above[row] - below[row]) / (2 * nudge);
            }
        }
    }
}
