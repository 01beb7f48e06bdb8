using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>Chooses the length of each step of one run by the <see cref="StepRule"/>, and decides when to give up.</summary>
/// <param name="errorOrder">The power of the step that the error estimate grows by.</param>
/// <param name="maxStep">The longest step.</param>
internal sealed class StepControl(int errorOrder, double maxStep)
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    // The shortest step that is worth taking is a share of the time, plus a little so that it is not zero at time zero.
    public const double MinShare = 4 * Epsilon;
    public const double MinStep = 1e-290;

    /// <summary>A step that ends this share of its length short of a limit counts as reaching it.</summary>
    public const double SlackShare = 1e-9;

    /// <summary>
    /// A step that a limit has cut to less than the plan over this could barely raise the plan, whatever its error. It is just
    /// below the most growth, so that steps from tick to tick are on one side of it in spite of rounding.
    /// </summary>
    private const double MinTellingGrowth = 0.99 * StepRule.MaxGrowth;

    // The range of errors, in tolerances, in which AcceptSteadily leaves the step as it is.
    private const double MinSteadyError = 0.4;
    private const double MaxSteadyError = 0.75;

    // A run is stuck when this many rejections pass within this share of the longest step.
    private const int StallRejections = 100_000;
    private const double StallShare = 1e-5;

    // A step that gave a NaN or an infinity counts as this many rejections.
    private const int NotFiniteWeight = 100;

    private readonly double _perOrder = 1.0 / errorOrder;
    private StepMemory<OneNumber> _memory = new() { GrowthLimit = new(StepRule.MaxGrowth) };
    private int _rejections;
    private double _stallStart = double.NegativeInfinity;

    /// <summary>The length that the next step should have; zero until one is chosen.</summary>
    public double Step { get => _memory.Step.Value; set => _memory.Step = new(value); }

    public ref StepMemory<OneNumber> Memory => ref _memory;

    public double MaxStep => maxStep;

    /// <summary>The shortest step that is worth taking from a time.</summary>
    public static double Shortest(double time) => MinShare * Math.Abs(time) + MinStep;

    /// <summary>How far short of a limit a step may end and still count as reaching it.</summary>
    public static double Slack(double step, double limit) => SlackShare * step + 2 * Epsilon * Math.Abs(limit);

    /// <summary>Forgets all, for a new run.</summary>
    public void Reset()
    {
        _memory = new() { GrowthLimit = new(StepRule.MaxGrowth) };
        _stallStart = double.NegativeInfinity;
    }

    /// <summary>The time at which the next step should end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PlanEnd(double time, double limit) => time + Scalars.Min(Step, maxStep) >= limit
        ? limit
        : StepRule.End(new(time), new(limit), _memory.Step, new(maxStep)).Value;

    /// <summary>Sets the next step after one whose error, in tolerances, was at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept(double taken, double error) =>
        StepRule.Accept(ref _memory, new(taken), new(error), new(maxStep), _perOrder);

    /// <summary>
    /// As <see cref="Accept"/>, but keeps the step as it is while the error is near its target. That costs a few steps in a
    /// hundred, and lets the processor start on a small system's next step before it knows the error of this one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AcceptSteadily(double taken, double error)
    {
        bool isFarTooShortToTell = MinTellingGrowth * taken < Scalars.Min(Step, maxStep);
        if (!isFarTooShortToTell && !(error > MinSteadyError && error < MaxSteadyError))
        {
            Accept(taken, error);
        }
    }

    /// <summary>Shortens the step after one whose error was above 1, or NaN. False if it is time to give up.</summary>
    public bool Reject(double time, double taken, double error) =>
        Shrink(time, taken, StepRule.Shrinkage(new OneNumber(error), _perOrder).Value, notFinite: !double.IsFinite(error));

    /// <summary>Shortens the step by a factor of the method's choosing. False if it is time to give up.</summary>
    public bool Shrink(double time, double taken, double factor, bool notFinite = false)
    {
        double failed = Math.Min(taken, Step);
        Step = Math.Max(failed * factor, Shortest(time));
        _memory.GrowthLimit = new(1);
        return failed > Shortest(time) && !HasStalled(time, notFinite ? NotFiniteWeight : 1);
    }

    // Near time zero, steps too short to change the state can still be told apart, and would be accepted for ever.
    private bool HasStalled(double time, int weight)
    {
        if (time - _stallStart > StallShare * maxStep || time < _stallStart)
        {
            _stallStart = time;
            _rejections = 0;
        }

        _rejections += weight;
        return _rejections > StallRejections;
    }
}
