using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>The error allowed in a signal that is sampled from the dense output, as the input of a delay is.</summary>
/// <param name="options">The solver's tolerances.</param>
/// <param name="scalesToSize">Whether the absolute one shrinks with a signal that has always been smaller than 1.</param>
internal sealed class SignalTolerance(SolverOptions options, bool scalesToSize)
{
    /// <summary>Rounding alone may make errors of this share of a signal.</summary>
    private const double MinRelative = 1e-13;

    private readonly double _absolute = options.AbsoluteTolerance;
    private readonly double _leastScale = scalesToSize ? 0 : 1;

    public double Relative { get; } = Math.Max(options.RelativeTolerance, MinRelative);

    /// <param name="size">Its size here.</param>
    /// <param name="peak">The largest size that it has had.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double size, double peak) =>
        _absolute * Scalars.Max(Scalars.Min(peak, 1), _leastScale) + Relative * Math.Abs(size);
}
