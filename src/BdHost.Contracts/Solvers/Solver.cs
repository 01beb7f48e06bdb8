namespace BdHost;

/// <summary>
/// A method of integration, serving one run. It sees only smooth stretches: the host stops it at every discontinuity, finds
/// events on its dense output, and restarts it. It should allocate nothing after its first steps.
/// </summary>
/// <remarks>
/// To add one, mark a class with <see cref="SolverAttribute"/> and give it a public constructor that takes an
/// <see cref="OdeSystem"/> and <see cref="SolverOptions"/>.
/// </remarks>
public abstract class Solver
{
    /// <summary>The time that has been reached.</summary>
    public abstract double Time { get; }

    /// <summary>The state at <see cref="Time"/>.</summary>
    public abstract ReadOnlySpan<double> State { get; }

    /// <summary>After a failed step, the state most to blame (the one with the largest error); or -1.</summary>
    public virtual int WorstState => -1;

    /// <summary>
    /// Starts from a point: before the first step, and whenever the state or the derivative has jumped. That may be at every
    /// tick of a fast clock, so keep the step size and be cheap. The time may lie within the last step.
    /// </summary>
    public abstract void Restart(double time, ReadOnlySpan<double> state);

    /// <summary>
    /// Takes one accepted step. It must not evaluate the system past <paramref name="limit"/>, and a step that reaches the
    /// limit, or would end within rounding of it, must leave <see cref="Time"/> exactly equal to it. A derivative that is not
    /// finite calls for a shorter step. After a failure, <see cref="Time"/> and <see cref="State"/> are as they were.
    /// </summary>
    public abstract StepOutcome Advance(double limit);

    /// <summary>The dense output: the state at a time within the last step, or within rounding of its ends.</summary>
    public abstract void Interpolate(double time, Span<double> state);
}

/// <summary>How an attempt to take a step ended.</summary>
public enum StepOutcome
{
    /// <summary>The step was taken.</summary>
    Accepted,

    /// <summary>No step that time can resolve meets the tolerance.</summary>
    StepTooSmall,

    /// <summary>The derivative or the state is NaN or infinite, however short the step.</summary>
    NotFinite,

    /// <summary>The iteration matrix of an implicit method is singular, however short the step.</summary>
    SingularJacobian,
}

/// <summary>What a run asks of its solver.</summary>
/// <param name="RelativeTolerance">The error allowed in a step, as a share of each state's size.</param>
/// <param name="AbsoluteTolerance">The error allowed in a step besides that.</param>
/// <param name="MaxStep">The longest step, which is finite; a fixed-step method takes steps of this length.</param>
public sealed record SolverOptions(double RelativeTolerance, double AbsoluteTolerance, double MaxStep);

/// <summary>Offers a <see cref="Solver"/> under a name, which users give in any letter case.</summary>
/// <param name="name">The name, such as <c>rk45</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SolverAttribute(string name) : Attribute
{
    /// <summary>The name that users give.</summary>
    public string Name { get; } = name;

    /// <summary>Whether the method has no error control, so that its default step must be shorter.</summary>
    public bool IsFixedStep { get; init; }
}
