using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>The error allowed in a state of a given size. Every method bounds the largest error in these units.</summary>
internal readonly struct Tolerance(SolverOptions options)
{
    // With no absolute tolerance, a state resting at zero would give 0 / 0.
    private const double LeastAbsolute = 1e-150;

    // Rounding alone makes errors of this size, and asking for less would only shrink the step without end.
    private const double LeastRelative = 4 * StepControl.Epsilon;

    public double Relative { get; } = Math.Max(options.RelativeTolerance, LeastRelative);

    public double Absolute { get; } = Math.Max(options.AbsoluteTolerance, LeastAbsolute);

    public double At(double state) => Absolute + Relative * Math.Abs(state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> At(Vector512<double> state) =>
        Vector512.Create(Absolute) + Vector512.Create(Relative) * Vector512.Abs(state);

    /// <summary>The largest element of a vector, in tolerances of the state; NaN if any is.</summary>
    public double Norm(ReadOnlySpan<double> vector, ReadOnlySpan<double> state)
    {
        double largest = 0;
        for (int i = 0; i < vector.Length; i++)
        {
            largest = MaxNorm.Include(largest, vector[i] / At(state[i]));
        }

        return largest;
    }

    /// <summary>Which element decides <see cref="Norm"/>.</summary>
    public int Worst(ReadOnlySpan<double> vector, ReadOnlySpan<double> state)
    {
        (int worst, double largest) = (0, 0);
        for (int i = 0; i < vector.Length && !double.IsNaN(largest); i++)
        {
            double size = Math.Abs(vector[i]) / At(state[i]);
            if (!(size <= largest))
            {
                (worst, largest) = (i, size);
            }
        }

        return worst;
    }
}
