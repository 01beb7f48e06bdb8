namespace BdHost;

/// <summary>Something that a block remembers. It has the kind and shape of its initial value.</summary>
public abstract class State
{
    private protected State(string name, Signal initial, Dependence dependence)
    {
        if (!initial.IsKnown)
        {
            throw new ModelException($"the initial value of {name} must be numbers that are known before the run");
        }

        Name = name;
        Initial = initial.Resolved;
        Value = Variables(name, Initial, dependence);
    }

    /// <summary>The present value, for use in equations.</summary>
    public Signal Value { get; }

    internal string Name { get; }

    internal Signal Initial { get; }

    /// <summary>The derivative or the next value.</summary>
    internal Func<Signal>? Equation { get; set; }

    internal static Signal Variables(string name, Signal like, Dependence dependence)
    {
        var variables = new Expr[like.Count];
        for (int i = 0; i < variables.Length; i++)
        {
            variables[i] = Expr.Of(new Variable(name, dependence));
        }

        return like.IsArray
            ? Signal.Own(like.Shape, variables, like.IsBoolean && dependence == Dependence.Discrete)
            : like.WithElements(variables);
    }
}

/// <summary>A state that the solver integrates.</summary>
public sealed class ContinuousState : State
{
    internal ContinuousState(string name, Signal initial) : base(name, initial, Dependence.Flow)
    {
    }

    internal (Func<Signal> Imbalance, Signal Min, Signal Max)? Rest { get; private set; }

    /// <summary>Gives the rate of change, which must have the state's shape.</summary>
    public void Derivative(Func<Signal> equation) => Equation = equation;

    /// <summary>
    /// Tells trimming when the state rests, for a block whose derivative depends on modes that its events set. Each element rests
    /// where its imbalance is zero, or on a limit that the imbalance pushes it against. Runs do not use this.
    /// </summary>
    /// <param name="imbalance">Positive where the state would rise and negative where it would fall, whatever the mode.</param>
    /// <param name="min">The lower limits, known before the run; by default none.</param>
    /// <param name="max">The upper limits, likewise.</param>
    public void TrimCondition(Func<Signal> imbalance, Signal? min = null, Signal? max = null) =>
        Rest = (imbalance, min ?? double.NegativeInfinity, max ?? double.PositiveInfinity);
}

/// <summary>A state that changes at the ticks of a clock.</summary>
public sealed class SampledState : State
{
    internal SampledState(string name, Signal initial, Clock clock) : base(name, initial, Dependence.Discrete) => Clock = clock;

    internal Clock Clock { get; }

    /// <summary>
    /// Gives the value from a tick on. It sees sources after the tick's instant, and every sampled value before it.
    /// </summary>
    public void Next(Func<Signal> equation) => Equation = equation;
}

/// <summary>A state that keeps its value until an event changes it.</summary>
public sealed class HeldState : State
{
    internal HeldState(string name, Signal initial) : base(name, initial, Dependence.Discrete)
    {
    }

    internal Func<Signal>? BeforeInstant { get; private set; }

    /// <summary>Also replaces the value once the start, and then the end of each accepted step, has been recorded.</summary>
    public void AfterEachStep(Func<Signal> equation) => Equation = equation;

    /// <summary>
    /// Also replaces the value as each instant begins: at every event, tick and jump anywhere in the diagram, before anything has
    /// changed there. So a block can know what a signal was just before it jumped.
    /// </summary>
    public void BeforeEachInstant(Func<Signal> equation) => BeforeInstant = equation;
}
