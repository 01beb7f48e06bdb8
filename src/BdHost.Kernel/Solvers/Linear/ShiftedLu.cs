using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>The LU factors of shift * I - J, for a real sparse J of fixed pattern.</summary>
/// <typeparam name="T">The type of the shift: <see cref="double"/> or <see cref="Complex"/>.</typeparam>
internal abstract class ShiftedLu<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The diagonal stays the pivot unless it is below this share of the best, as exchanges cost fill.</summary>
    protected const double PivotThreshold = 0.01;

    // The reciprocal of a pivot much below this would overflow.
    private const double MinPivot = 1e-300;

    /// <summary>Factors the matrix, given the entries of J in the order of its pattern. False if it is singular.</summary>
    public abstract bool Factor(T shift, ReadOnlySpan<double> entries);

    /// <summary>Solves with the last factors. The two spans must not overlap.</summary>
    public abstract void Solve(ReadOnlySpan<T> right, Span<T> solution);

    protected static bool IsUsablePivot(double size) => size is > MinPivot and < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double SizeOf(T value) => Elimination<T>.SizeOf(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T FromReal(double value) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<double, T>(value) : Unsafe.BitCast<Complex, T>(new Complex(value, 0));

    /// <summary>Gives from - a * b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T SubtractProduct(T from, T a, T b) => typeof(T) == typeof(double)
        ? FromReal(double.MultiplyAddEstimate(
            -Unsafe.BitCast<T, double>(a), Unsafe.BitCast<T, double>(b), Unsafe.BitCast<T, double>(from)))
        : from - a * b;
}
