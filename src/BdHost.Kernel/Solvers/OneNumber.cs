using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>A number of one run, for <see cref="StepRule"/>.</summary>
internal readonly struct OneNumber(double value) : IStepNumber<OneNumber>
{
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const double BitsPerOctave = 1L << 52;

    public readonly double Value = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber operator +(OneNumber a, OneNumber b) => new(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber operator -(OneNumber a, OneNumber b) => new(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber operator *(OneNumber a, OneNumber b) => new(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber Abs(OneNumber value) => new(Math.Abs(value.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber Min(OneNumber a, OneNumber b) => new(Scalars.Min(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber Max(OneNumber a, OneNumber b) => new(Scalars.Max(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber IfLess(OneNumber a, OneNumber b, OneNumber whenLess, OneNumber otherwise) =>
        new(a.Value < b.Value ? whenLess.Value : otherwise.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber RoughLog2(OneNumber value) =>
        new((BitConverter.DoubleToInt64Bits(value.Value) - BitsOfOne) * (1 / BitsPerOctave));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneNumber RoughExp2(OneNumber exponent) =>
        new(BitConverter.Int64BitsToDouble(Scalars.Truncate(exponent.Value * BitsPerOctave) + BitsOfOne));
}
