using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace BdHost.Kernel;

/// <summary>The rule of <see cref="StepControl"/> without branches, for a step size in each lane.</summary>
internal sealed unsafe class LaneControl
{
    private const double Order = 5;

    // Adding this to a number below it leaves that number, rounded, in the low bits.
    private const double WholeBits = 1L << 52;
    private const int DroppedBits = 12;
    private const double UnitsPerOctave = 1L << (52 - DroppedBits);
    private const double Bias = 1023;

    private readonly double _maxStep;
    private readonly AlignedVectors _vectors = new(3, MachineCode.Lanes);
    private readonly double* _step, _lastExcess, _growthLimit;

    public LaneControl(double maxStep)
    {
        _maxStep = maxStep;
        _step = _vectors[0];
        _lastExcess = _vectors[1];
        _growthLimit = _vectors[2];
    }

    public void Reset(int lane, double step) =>
        (_step[lane], _lastExcess[lane], _growthLimit[lane]) = (step, 0, StepControl.MostGrowth);

    /// <summary>The time at which each lane's next step should end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes PlanEnd(Lanes time, Lanes limit)
    {
        Lanes step = Vector512.MinNative(Vector512.Load(_step), Vector512.Create(_maxStep));
        Lanes reach = Vector512.MinNative(StepControl.Stretch * step, Vector512.Create(_maxStep * (1 + 1e-9)));
        return Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(time + reach, limit), limit, time + step);
    }

    /// <summary>Sets each lane's next step from its error, which may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double* taken, double* errors)
    {
        (Lanes length, Lanes error, Lanes planned) = (Vector512.Load(taken), Vector512.Load(errors), Vector512.Load(_step));
        Lanes isAccepted = Vector512.LessThanOrEqual(error, Lanes.One);
        Lanes excess = RoughLog2(Vector512.Abs(error)) - Vector512.Create(StepControl.LogTarget);
        Lanes last = Vector512.Load(_lastExcess);
        Lanes factor = RoughExp2(Vector512.ConditionalSelect(
            isAccepted, last * (StepControl.MemoryGain / Order) - excess * (StepControl.Gain / Order), excess * (-1 / Order)));
        Lanes next = length * Vector512.MinNative(
            Vector512.MaxNative(factor, Vector512.Create(StepControl.MostShrinkage)), Vector512.Load(_growthLimit));

        // A step that the limit cut short says nothing against a full one.
        Lanes wasCut = isAccepted & Vector512.LessThan(length, 0.99 * Vector512.MinNative(planned, Vector512.Create(_maxStep)));
        Vector512.ConditionalSelect(wasCut, Vector512.MaxNative(planned, next), next).Store(_step);
        Vector512.ConditionalSelect(
            Vector512.AndNot(isAccepted, wasCut), Vector512.MaxNative(excess, Vector512.Create(-12.0)), last).Store(_lastExcess);
        Vector512.ConditionalSelect(isAccepted, Vector512.Create(StepControl.MostGrowth), Lanes.One).Store(_growthLimit);
    }

    // Not every processor converts between vectors of doubles and of 64-bit integers, so these two move bits instead.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes RoughLog2(Lanes value)
    {
        Lanes units = ((value.AsUInt64() >>> DroppedBits).AsDouble() | Vector512.Create(WholeBits)) - Vector512.Create(WholeBits);
        return units * (1 / UnitsPerOctave) - Vector512.Create(Bias);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes RoughExp2(Lanes exponent) =>
        ((exponent * UnitsPerOctave + Vector512.Create(Bias * UnitsPerOctave + WholeBits)).AsUInt64() << DroppedBits).AsDouble();
}
