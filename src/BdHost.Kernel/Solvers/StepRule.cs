using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// How long each step is: Gustafsson's proportional-integral controller, with the gains of Hairer and Wanner, Solving Ordinary
/// Differential Equations II, section IV.2. It is written without branches, to serve one run or a sweep's lanes.
/// </summary>
internal static class StepRule
{
    public const double MaxGrowth = 8;
    public const double MaxShrinkage = 0.2;

    /// <summary>The gain on this step's error, times the error's order.</summary>
    public const double Gain = 0.85;

    /// <summary>The gain on the last step's error, times the error's order.</summary>
    public const double MemoryGain = 0.2;

    /// <summary>The base-2 logarithm of the error that steps aim at; the margin below 1 makes rejections rare.</summary>
    public const double LogTarget = -0.9;

    /// <summary>A step is stretched by up to this factor to reach the limit and leave no sliver.</summary>
    private const double Stretch = 1.01;

    /// <summary>A step below this share of the planned one was cut short by the limit.</summary>
    private const double CutShare = 0.99;

    /// <summary>An error this many octaves below the target is mostly rounding, and is remembered as no smaller.</summary>
    private const double MinExcess = -12;

    /// <summary>The time at which the next step should end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T End<T>(T time, T limit, T planned, T longest)
        where T : struct, IStepNumber<T>
    {
        T step = T.Max(T.Min(planned, longest), T.Abs(time) * T.Of(StepControl.MinShare) + T.Of(StepControl.MinStep));
        T slack = step * T.Of(StepControl.SlackShare) + T.Abs(limit) * T.Of(2 * StepControl.Epsilon);
        return T.IfLess(time + T.Min(step * T.Of(Stretch), longest) + slack, limit, time + step, limit);
    }

    /// <summary>Plans the next step after one whose error, in tolerances, was at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accept<T>(ref StepMemory<T> memory, T taken, T error, T longest, double perOrder)
        where T : struct, IStepNumber<T>
    {
        T excess = T.RoughLog2(error) - T.Of(LogTarget);
        T factor = T.RoughExp2(memory.LastExcess * T.Of(MemoryGain * perOrder) - excess * T.Of(Gain * perOrder));
        T next = taken * T.Min(factor, memory.GrowthLimit);
        T full = T.Min(memory.Step, longest) * T.Of(CutShare);

        // The error of a sliver is mostly rounding, and says nothing against a full step.
        memory.Step = T.IfLess(taken, full, T.Max(memory.Step, next), next);
        memory.LastExcess = T.IfLess(taken, full, memory.LastExcess, T.Max(excess, T.Of(MinExcess)));
        memory.GrowthLimit = T.IfLess(taken, full, memory.GrowthLimit, T.Of(MaxGrowth));
    }

    /// <summary>The factor by which to shorten a step whose error was above 1, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Shrinkage<T>(T error, double perOrder)
        where T : struct, IStepNumber<T> =>
        T.Max(T.RoughExp2((T.Of(LogTarget) - T.RoughLog2(T.Abs(error))) * T.Of(perOrder)), T.Of(MaxShrinkage));
}

/// <summary>What the rule carries from one step to the next.</summary>
internal struct StepMemory<T>
    where T : struct
{
    /// <summary>The length that the next step should have; zero until one is chosen.</summary>
    public T Step;

    /// <summary>By how many octaves the last error missed the target.</summary>
    public T LastExcess;

    /// <summary>No step may grow just after a rejection.</summary>
    public T GrowthLimit;
}

/// <summary>The arithmetic of <see cref="StepRule"/>.</summary>
internal interface IStepNumber<T> : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>
    where T : struct, IStepNumber<T>
{
    static abstract T Of(double value);

    static abstract T Abs(T value);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T IfLess(T a, T b, T whenLess, T otherwise);

    /// <summary>
    /// The base-2 logarithm, read from the number's bits: exact at powers of two and straight between them. A controller needs
    /// no better, and <see cref="Math.Pow"/> would cost a small system as much as its stages do.
    /// </summary>
    static abstract T RoughLog2(T value);

    /// <summary>The inverse of <see cref="RoughLog2"/>, for exponents within the range of doubles.</summary>
    static abstract T RoughExp2(T exponent);
}
