using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>The LU factors of shift * I - J, for a real sparse J of fixed pattern.</summary>
/// <typeparam name="T">The type of the shift: <see cref="double"/> or <see cref="Complex"/>.</typeparam>
internal abstract class ShiftedLu<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The diagonal stays the pivot unless it is below this share of the best, as exchanges cost fill.</summary>
    protected const double PivotThreshold = 0.01;

    /// <summary>Factors the matrix, given the entries of J in the order of its pattern. False if it is singular.</summary>
    public abstract bool Factor(T shift, ReadOnlySpan<double> entries);

    /// <summary>Solves with the last factors. The two spans must not overlap.</summary>
    public abstract void Solve(ReadOnlySpan<T> right, Span<T> solution);

    protected static bool IsUsablePivot(double size) => size is > 1e-300 and < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double SizeOf(T value) => typeof(T) == typeof(double)
        ? Math.Abs(Unsafe.BitCast<T, double>(value))
        : Math.Abs(Unsafe.BitCast<T, Complex>(value).Real) + Math.Abs(Unsafe.BitCast<T, Complex>(value).Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T FromReal(double value) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<double, T>(value) : Unsafe.BitCast<Complex, T>(new Complex(value, 0));

    /// <summary>Gives from - a * b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T Less(T from, T a, T b) => typeof(T) == typeof(double)
        ? FromReal(double.MultiplyAddEstimate(
            -Unsafe.BitCast<T, double>(a), Unsafe.BitCast<T, double>(b), Unsafe.BitCast<T, double>(from)))
        : from - a * b;

    /// <summary>Takes a multiple of one row from another of the same length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void SubtractRow(Span<T> target, T multiple, ReadOnlySpan<T> source)
    {
        int i = 0;
        if (typeof(T) == typeof(double))
        {
            Span<double> to = MemoryMarshal.Cast<T, double>(target);
            ReadOnlySpan<double> from = MemoryMarshal.Cast<T, double>(source);
            for (; i + Vector<double>.Count <= to.Length; i += Vector<double>.Count)
            {
                Vector<double> part = Unsafe.BitCast<T, double>(multiple) * new Vector<double>(from[i..]);
                (new Vector<double>(to[i..]) - part).CopyTo(to[i..]);
            }
        }

        for (; i < target.Length; i++)
        {
            target[i] = Less(target[i], multiple, source[i]);
        }
    }

    protected static void Exchange(Span<T> a, Span<T> b)
    {
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (b[i], a[i]);
        }
    }
}
