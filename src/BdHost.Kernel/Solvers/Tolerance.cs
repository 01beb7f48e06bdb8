using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>A system that brings its own <see cref="Kernel.Tolerance"/>, which outlasts any one solver of the run.</summary>
internal abstract class ScaledSystem(Tolerance tolerance) : OdeSystem
{
    public Tolerance Tolerance { get; } = tolerance;

    /// <summary>Dormand-Prince with these equations compiled into it, if they are small enough for that to pay.</summary>
    public virtual CompiledDormandPrince? CompiledSolver => null;

    /// <summary>Where Dormand-Prince in its general form is to leave each step, if the run has programs that read it.</summary>
    public virtual StepFrame? FrameToFill => null;
}

/// <summary>The error allowed in each state at a given size. Every method bounds the largest error in these units.</summary>
internal sealed unsafe class Tolerance
{
    // With no absolute tolerance, a state resting at zero would give 0 / 0.
    public const double MinAbsolute = 1e-150;

    // Rounding alone makes errors of this size, and asking for less would only shrink the step without end.
    private const double MinRelative = 4 * StepControl.Epsilon;

    private readonly AlignedVectors _vectors;
    private readonly double* _absolute;

    /// <param name="options">The tolerances.</param>
    /// <param name="size">The number of states.</param>
    /// <param name="meter">Given if the absolute tolerance is only a default, to be fitted to each state's units.</param>
    public Tolerance(SolverOptions options, int size, NoiseMeter? meter = null)
    {
        _vectors = new AlignedVectors(1, size);
        _absolute = _vectors[0];
        Relative = Math.Max(options.RelativeTolerance, MinRelative);
        new Span<double>(_absolute, _vectors.PaddedSize).Fill(Math.Max(options.AbsoluteTolerance, MinAbsolute));
        Scales = meter is null ? null : new StateScales(this, options, meter);
    }

    public double Relative { get; }

    public Span<double> Absolute => _vectors.AsSpan(_absolute);

    /// <summary>Changes whenever <see cref="Absolute"/> may have.</summary>
    public int Version { get; set; }

    /// <summary>What keeps <see cref="Absolute"/> in proportion to the states; null if it was given.</summary>
    public StateScales? Scales { get; }

    public static Tolerance For(OdeSystem system, SolverOptions options) =>
        (system as ScaledSystem)?.Tolerance ?? new Tolerance(options, system.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int index, double state) => _absolute[index] + Relative * Math.Abs(state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> At(nint index, Vector512<double> state) =>
        Vector512.Load(_absolute + index) + Vector512.Create(Relative) * Vector512.Abs(state);

    /// <summary>The largest element of a vector, in tolerances of the state; NaN if any is.</summary>
    public double Norm(ReadOnlySpan<double> vector, ReadOnlySpan<double> state)
    {
        double largest = 0;
        for (int i = 0; i < vector.Length; i++)
        {
            largest = MaxNorm.Include(largest, vector[i] / At(i, state[i]));
        }

        return largest;
    }

    /// <summary>Which element decides <see cref="Norm"/>.</summary>
    public int Worst(ReadOnlySpan<double> vector, ReadOnlySpan<double> state)
    {
        int worst = 0;
        double largest = 0;
        for (int i = 0; i < vector.Length && !double.IsNaN(largest); i++)
        {
            double size = Math.Abs(vector[i]) / At(i, state[i]);
            if (!(size <= largest))
            {
                worst = i;
                largest = size;
            }
        }

        return worst;
    }
}
