using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BdHost.Kernel;

/// <summary>
/// Single instructions for the time loop, with no promise about NaN. <see cref="double.MinNative"/> and its kin do the same, but
/// precompiled code calls them instead of inlining them, and most runs end before that code is replaced.
/// </summary>
internal static class Scalars
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(double a, double b) =>
        Sse2.IsSupported
            ? Sse2.MinScalar(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar()
            : (a < b ? a : b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double a, double b) =>
        Sse2.IsSupported
            ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar()
            : (a > b ? a : b);

    /// <summary>Copies numbers, by a loop where there are too few to pay for a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<double> source, Span<double> target)
    {
        const int MaxByLoop = 8;
        if (source.Length > MaxByLoop)
        {
            source.CopyTo(target);
            return;
        }

        for (int i = 0; i < source.Length; i++)
        {
            target[i] = source[i];
        }
    }

    /// <summary>The least number above a finite one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NextUp(double value) => value == 0
        ? double.Epsilon
        : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) + (value > 0 ? 1 : -1));

    /// <summary>The whole part of a number that is within the range of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Truncate(double value) =>
        Sse2.X64.IsSupported ? Sse2.X64.ConvertToInt64WithTruncation(Vector128.CreateScalarUnsafe(value)) : (long)value;
}
