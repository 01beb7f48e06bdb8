using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>A number for each lane of a sweep, for <see cref="StepRule"/>.</summary>
internal readonly struct LaneNumbers(Vector512<double> values) : IStepNumber<LaneNumbers>
{
    // Not every processor converts between vectors of doubles and of 64-bit integers, so the logarithm and its inverse move bits.
    // Adding this to a number below it leaves that number, rounded, in the low bits.
    private const double WholeBits = 1L << 52;
    private const int DroppedBits = 12;
    private const double UnitsPerOctave = 1L << (52 - DroppedBits);
    private const double Bias = 1023;

    public readonly Vector512<double> Values = values;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers operator +(LaneNumbers a, LaneNumbers b) => new(a.Values + b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers operator -(LaneNumbers a, LaneNumbers b) => new(a.Values - b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers operator *(LaneNumbers a, LaneNumbers b) => new(a.Values * b.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers Of(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers Abs(LaneNumbers value) => new(Vector512.Abs(value.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers Min(LaneNumbers a, LaneNumbers b) => new(Vector512.MinNative(a.Values, b.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers Max(LaneNumbers a, LaneNumbers b) => new(Vector512.MaxNative(a.Values, b.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers IfLess(LaneNumbers a, LaneNumbers b, LaneNumbers whenLess, LaneNumbers otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.Values, b.Values), whenLess.Values, otherwise.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers RoughLog2(LaneNumbers value)
    {
        Vector512<double> whole = Vector512.Create(WholeBits);
        Vector512<double> units = ((value.Values.AsUInt64() >>> DroppedBits).AsDouble() | whole) - whole;
        return new(units * (1 / UnitsPerOctave) - Vector512.Create(Bias));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneNumbers RoughExp2(LaneNumbers exponent)
    {
        Vector512<double> units = exponent.Values * UnitsPerOctave + Vector512.Create(Bias * UnitsPerOctave + WholeBits);
        return new((units.AsUInt64() << DroppedBits).AsDouble());
    }
}
