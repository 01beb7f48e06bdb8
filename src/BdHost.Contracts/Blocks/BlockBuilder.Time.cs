namespace BdHost;

public sealed partial class BlockBuilder
{
    /// <summary>The simulation time. <see cref="InstantsPassed"/> switches on it exactly, under every solver.</summary>
    public Expr Time { get; } = Expr.Of(Variable.Time);

    /// <summary>The time at which the run was planned, when it started, to end.</summary>
    public Expr EndTime { get; } = Expr.Of(Variable.EndTime);

    /// <summary>
    /// How many of the given times have been reached. The solver stops exactly at each, and a step that ends on one still
    /// sees the old count. The times must ascend, and may depend on params and <see cref="EndTime"/>.
    /// </summary>
    public Expr InstantsPassed(params ReadOnlySpan<Expr> times) => Schedule(new ListedInstants(Counter(), times.ToArray()));

    /// <summary>
    /// The whole number <c>floor((t - offset) / period)</c>, which is negative before the offset. The solver stops at each
    /// change, as for <see cref="InstantsPassed"/>.
    /// </summary>
    public Expr PeriodsPassed(Expr period, Expr offset = default) => Schedule(new PeriodicInstants(Counter(), period, offset));

    /// <summary>
    /// A signal taken at the start, and again just after each tick has changed the states, and held in between. Reading it
    /// counts as feedthrough.
    /// </summary>
    /// <returns>A function that gives the held signal, for use inside equations.</returns>
    public Func<Signal> Latch(Clock clock, Func<Signal> equation)
    {
        Signal? held = null;
        return () =>
        {
            if (held is null)
            {
                Signal source = equation().Resolved;
                held = BdHost.State.Variables("latched", source, Dependence.Discrete);
                Add(new LatchDeclaration(clock, held, source));
            }

            return held;
        };
    }

    /// <summary>A signal as it was a fixed time ago, with its jumps located. It has no feedthrough.</summary>
    /// <param name="equation">The signal now.</param>
    /// <param name="delay">How long ago. It may follow a param, and is fixed for each run.</param>
    /// <param name="initial">The signal before the run began, which also gives its shape.</param>
    public Signal Delayed(Func<Signal> equation, Expr delay, Signal initial)
    {
        Signal delayed = BdHost.State.Variables("delayed", initial.RequireArray(), Dependence.Flow);
        Add(new DelayDeclaration(delayed, equation, delay, initial));
        return delayed;
    }

    /// <summary>
    /// A signal as it was a varying time ago, with its jumps located. Only the delay has feedthrough, and is kept between zero
    /// and the longest.
    /// </summary>
    /// <param name="equation">The signal now.</param>
    /// <param name="delay">How long ago.</param>
    /// <param name="maxDelay">How much of the past to keep; above zero.</param>
    /// <param name="initial">The signal before the run began, which also gives its shape.</param>
    public Signal Delayed(Func<Signal> equation, Func<Expr> delay, Expr maxDelay, Signal initial)
    {
        Signal delayed = BdHost.State.Variables("delayed", initial.RequireArray(), Dependence.Flow);
        Add(new DelayDeclaration(delayed, equation, maxDelay, initial, delay));
        return delayed;
    }

    /// <summary>
    /// An event at which any element of a function crosses zero or jumps across it. A function that starts on zero, or that
    /// an event leaves there, has not crossed when it moves away.
    /// </summary>
    public void OnCrossing(Func<Signal> function, Crossing direction, Action<EventUpdate> handler) =>
        Add(new CrossingDeclaration(function, direction, handler));

    /// <summary>
    /// An event as soon as a condition holds, at the start too; the instant is located. The handler must make the condition
    /// false, or stop the run.
    /// </summary>
    public void When(Func<Expr> condition, Action<EventUpdate> handler) => Add(new ConditionDeclaration(condition, handler));

    /// <summary>Fails the run with a message if a condition is false at the start, at a row, or after an accepted step.</summary>
    public void Require(Func<Expr> condition, string message) => Add(new RequirementDeclaration(condition, message));

    /// <summary>
    /// Refuses bad parameters: at once if the condition is constant, and otherwise in each run, so that a param in it stays
    /// free to change without a new compile.
    /// </summary>
    public void Check(Expr condition, string message)
    {
        if (!condition.TryGetConstant(out double holds))
        {
            Require(() => condition, message);
        }
        else if (holds == 0)
        {
            throw new ModelException(message);
        }
    }

    private static Variable Counter() => new("passed", Dependence.Discrete);

    private Expr Schedule(ScheduleDeclaration schedule)
    {
        Add(schedule);
        return Expr.Of(schedule.Passed);
    }
}
