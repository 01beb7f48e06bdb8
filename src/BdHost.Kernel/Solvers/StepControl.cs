using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Chooses the length of each step, and decides when to give up. The rule is Gustafsson's proportional-integral controller,
/// with the gains of Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.2.
/// </summary>
/// <param name="errorOrder">The power of the step that the error estimate grows by.</param>
/// <param name="maxStep">The longest step.</param>
internal sealed class StepControl(int errorOrder, double maxStep)
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The base-2 logarithm of the error that steps aim at; the margin below 1 makes rejections rare.</summary>
    public const double LogTarget = -0.9;

    /// <summary>The gain on this step's error, times the error's order.</summary>
    public const double Gain = 0.85;

    /// <summary>The gain on the last step's error, times the error's order.</summary>
    public const double MemoryGain = 0.2;

    public const double MostGrowth = 8;
    public const double MostShrinkage = 0.2;

    /// <summary>A step is stretched by up to this factor to reach the limit and leave no sliver.</summary>
    public const double Stretch = 1.01;

    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const double BitsPerOctave = 1L << 52;

    // A run is stuck when this many rejections pass within this share of the longest step.
    private const int StallRejections = 100_000;
    private const double StallShare = 1e-5;
    private const int NotFiniteWeight = 100;

    private readonly double _gain = Gain / errorOrder;
    private readonly double _memoryGain = MemoryGain / errorOrder;
    private double _lastExcess;
    private double _growthLimit = MostGrowth;
    private int _rejections;
    private double _stallStart = double.NegativeInfinity;

    /// <summary>The length that the next step should have; zero until one is chosen.</summary>
    public double Step { get; set; }

    public double MaxStep => maxStep;

    /// <summary>The shortest step that is worth taking from a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Shortest(double time) => 4 * Epsilon * Math.Abs(time) + 1e-290;

    /// <summary>How far short of a limit a step may end and still count as reaching it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Slack(double step, double limit) => 1e-9 * step + 2 * Epsilon * Math.Abs(limit);

    /// <summary>
    /// The base-2 logarithm, read from the number's bits: exact at powers of two and straight between them. A controller needs
    /// no better, and <see cref="Math.Pow"/> would cost a small system as much as its stages do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RoughLog2(double value) => (BitConverter.DoubleToInt64Bits(value) - BitsOfOne) * (1 / BitsPerOctave);

    /// <summary>The inverse of <see cref="RoughLog2"/>, for exponents within the range of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RoughExp2(double exponent) =>
        BitConverter.Int64BitsToDouble(double.ConvertToIntegerNative<long>(exponent * BitsPerOctave) + BitsOfOne);

    /// <summary>The time at which the next step should end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PlanEnd(double time, double limit)
    {
        double step = double.MaxNative(double.MinNative(Step, maxStep), Shortest(time));
        double reach = double.MinNative(Stretch * step, maxStep);
        return time + reach + Slack(step, limit) >= limit ? limit : time + step;
    }

    /// <summary>Sets the next step after one whose error, in tolerances, was at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept(double taken, double error)
    {
        double excess = RoughLog2(error) - LogTarget;
        double factor = RoughExp2(_memoryGain * _lastExcess - _gain * excess);
        if (taken < 0.99 * Step && taken < 0.99 * maxStep)
        {
            // The limit cut this step short. The error of a sliver is mostly rounding, and says nothing against a full step.
            Step = double.MaxNative(Step, taken * double.MinNative(factor, _growthLimit));
            return;
        }

        Step = taken * double.MinNative(factor, _growthLimit);
        _lastExcess = double.MaxNative(excess, -12);
        _growthLimit = MostGrowth;
    }

    /// <summary>Shortens the step after one whose error was above 1, or NaN. False if it is time to give up.</summary>
    public bool Reject(double time, double taken, double error) => double.IsFinite(error)
        ? Shrink(time, taken, Math.Max(MostShrinkage, RoughExp2((LogTarget - RoughLog2(error)) / errorOrder)))
        : Shrink(time, taken, MostShrinkage, notFinite: true);

    /// <summary>Shortens the step by a factor of the method's choosing. False if it is time to give up.</summary>
    public bool Shrink(double time, double taken, double factor, bool notFinite = false)
    {
        double failed = Math.Min(taken, Step);
        Step = Math.Max(failed * factor, Shortest(time));
        _growthLimit = 1;
        return failed > Shortest(time) && !HasStalled(time, notFinite ? NotFiniteWeight : 1);
    }

    // Near time zero, steps too short to change the state can still be told apart, and would be accepted for ever.
    private bool HasStalled(double time, int weight)
    {
        if (time - _stallStart > StallShare * maxStep || time < _stallStart)
        {
            (_stallStart, _rejections) = (time, 0);
        }

        _rejections += weight;
        return _rejections > StallRejections;
    }
}
