using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// A running largest magnitude that never loses a NaN. Magnitudes are compared as integers, which keeps their order and puts
/// NaN above infinity, in one instruction.
/// </summary>
internal static class MaxNorm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Include(double largest, double value) => BitConverter.Int64BitsToDouble(
        Math.Max(BitConverter.DoubleToInt64Bits(largest), BitConverter.DoubleToInt64Bits(value) & long.MaxValue));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Include(Vector512<double> largest, Vector512<double> values) =>
        Vector512.Max(largest.AsInt64(), Vector512.Abs(values).AsInt64()).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Across(Vector512<double> largest)
    {
        Vector256<long> four = Vector256.Max(largest.GetLower().AsInt64(), largest.GetUpper().AsInt64());
        Vector128<long> two = Vector128.Max(four.GetLower(), four.GetUpper());
        return BitConverter.Int64BitsToDouble(Math.Max(two[0], two[1]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Include(largest, value);
        }

        return largest;
    }

    /// <summary>The first element that is NaN or infinite, or -1.</summary>
    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }
}
