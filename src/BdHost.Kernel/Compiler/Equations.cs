namespace BdHost.Kernel;

/// <summary>One number that a run keeps: an element of a state or of a latch.</summary>
/// <param name="Variable">The leaf that stands for it.</param>
/// <param name="Block">The block that it belongs to.</param>
/// <param name="Shape">The shape of the whole state.</param>
/// <param name="Element">Which element this is.</param>
/// <param name="IsOnly">Whether the block has no other state, so that the block's name will do for it.</param>
internal sealed record StateElement(Variable Variable, FlatBlock Block, Shape Shape, int Element, bool IsOnly)
{
    public string Name => (IsOnly ? Block.Name : $"{Block.Name}.{Variable.Name}") + Shape.Subscript(Element);
}

/// <summary>New values for some states.</summary>
internal sealed record Assignment(StateElement[] Targets, Expr[] Values)
{
    public static Assignment Join(IEnumerable<Assignment> parts) =>
        new([.. parts.SelectMany(part => part.Targets)], Equations.Join(parts.Select(part => part.Values)));
}

/// <param name="Timing">The period and the offset.</param>
/// <param name="Block">A block that uses the clock, for messages.</param>
internal sealed record ClockEquations(Expr[] Timing, FlatBlock Block)
{
    public List<Assignment> Ticks { get; } = [];

    public List<Assignment> Latches { get; } = [];
}

/// <param name="Block">The block that declared it.</param>
/// <param name="Passed">The count of instants passed.</param>
/// <param name="Timing">The times; or if periodic, the period and the offset.</param>
/// <param name="IsPeriodic">Which of the two.</param>
internal sealed record ScheduleEquations(FlatBlock Block, Variable Passed, Expr[] Timing, bool IsPeriodic);

/// <param name="Block">The block that declared it.</param>
/// <param name="Triggers">The functions whose crossings fire it; or, with no direction, its one condition.</param>
/// <param name="Direction">Which crossings count.</param>
/// <param name="Update">What it assigns.</param>
/// <param name="Stops">Whether it ends the run.</param>
internal sealed record EventEquations(FlatBlock Block, Expr[] Triggers, Crossing? Direction, Assignment Update, bool Stops);

internal sealed record Requirement(FlatBlock Block, Expr[] Condition, string Message);

/// <summary>What a block has said with <see cref="ContinuousState.TrimCondition"/>.</summary>
internal sealed record RestCondition(StateElement[] States, Expr[] Imbalance, Expr[] Min, Expr[] Max);

/// <param name="Block">The block that declared it.</param>
/// <param name="Delayed">The variables that stand for its output.</param>
/// <param name="Source">Its input.</param>
/// <param name="Initial">Its input before the start.</param>
/// <param name="Time">One value: the delay, or the longest if it varies.</param>
/// <param name="Varying">The delay if it varies, and otherwise nothing.</param>
internal sealed record DelayEquations(
    FlatBlock Block, Expr[] Delayed, Expr[] Source, Expr[] Initial, Expr[] Time, Expr[] Varying);

/// <summary>A signal that leaves the diagram: a result, a display or a line of print.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Block">The block that gives or shows it.</param>
/// <param name="Template">Its kind and shape.</param>
/// <param name="Values">Its elements.</param>
internal sealed record Probe(string Name, FlatBlock Block, Signal Template, Expr[] Values)
{
    /// <summary>The block behind each element of some signals.</summary>
    public static FlatBlock[] BlocksOf(IEnumerable<Probe> signals) =>
        [.. signals.SelectMany(signal => signal.Values.Select(_ => signal.Block))];
}

internal sealed record Display(Probe Signal, Func<Recording, Figure> Draw)
{
    /// <summary>Whether it plots one of the results. Such displays come after all the others.</summary>
    public bool IsOfResult { get; init; }
}

internal sealed record Print(Probe Signal, Func<double, Signal, string?> Format);

internal sealed record BlockWatch(Port Source, WatchLevel Level);

/// <summary>The whole diagram as one expression graph. The compiler's passes rewrite its arrays of roots in place.</summary>
internal sealed class Equations
{
    public List<StateElement> ContinuousStates { get; } = [];

    /// <summary>Sampled and held states.</summary>
    public List<StateElement> DiscreteStates { get; } = [];

    public Expr[] Derivatives { get; set; } = [];

    public Assignment Initial { get; set; } = new([], []);

    public Assignment AfterStep { get; set; } = new([], []);

    public Assignment BeforeInstant { get; set; } = new([], []);

    public List<ClockEquations> Clocks { get; } = [];

    public List<ScheduleEquations> Schedules { get; } = [];

    public List<EventEquations> Events { get; } = [];

    public List<Requirement> Requirements { get; } = [];

    public List<DelayEquations> Delays { get; } = [];

    /// <summary>Empty except in an analysis.</summary>
    public List<RestCondition> Rests { get; } = [];

    public List<ResourceEquations> Resources { get; } = [];

    public List<Probe> Results { get; } = [];

    /// <summary>The columns of the results that a run follows between its rows too, to summarise them.</summary>
    public int[] SummarisedColumns { get; set; } = [];

    public List<Display> Displays { get; } = [];

    public List<Print> Prints { get; } = [];

    public List<BlockWatch> WatchedByBlocks { get; } = [];

    /// <summary>Every array of expressions that a run may need.</summary>
    public IEnumerable<Expr[]> Roots =>
    [
        Derivatives,
        Initial.Values,
        AfterStep.Values,
        BeforeInstant.Values,
        .. Clocks.SelectMany(clock => clock.Ticks.Concat(clock.Latches).Select(part => part.Values).Append(clock.Timing)),
        .. Schedules.Select(schedule => schedule.Timing),
        .. Events.SelectMany(e => new[] { e.Triggers, e.Update.Values }),
        .. Requirements.Select(requirement => requirement.Condition),
        .. Delays.SelectMany(delay => new[] { delay.Source, delay.Initial, delay.Time, delay.Varying }),
        .. Rests.SelectMany(rest => new[] { rest.Imbalance, rest.Min, rest.Max }),
        .. Resources.SelectMany(resource => new[] { resource.Parameters, resource.Inputs }),
        .. Results.Select(result => result.Values),
        .. Displays.Select(display => display.Signal.Values),
        .. Prints.Select(print => print.Signal.Values),
    ];

    public static Expr[] Join(IEnumerable<Expr[]> parts)
    {
        List<Expr> all = [];
        foreach (Expr[] part in parts)
        {
            all.AddRange(part.AsSpan());
        }

        return [.. all];
    }

    public void Rewrite(Rewriter rewriter)
    {
        foreach (Expr[] roots in Roots)
        {
            for (int i = 0; i < roots.Length; i++)
            {
                roots[i] = rewriter.Apply(roots[i]);
            }
        }
    }
}
