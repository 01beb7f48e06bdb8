namespace BdHost.Exporting;

/// <summary>Instants that depend on params alone: the ticks of a clock, or the jumps of a source.</summary>
public sealed class TimerEquations
{
    internal TimerEquations(
        BlockOrigin block, bool isPeriodic, IReadOnlyList<Term> times, Term? count, IReadOnlyList<Equation> ticks)
    {
        Block = block;
        IsPeriodic = isPeriodic;
        Times = times;
        Count = count;
        Ticks = ticks;
    }

    /// <summary>A block that uses it.</summary>
    public BlockOrigin Block { get; }

    /// <summary>Whether the instants are <c>offset + k * period</c>: from k = 1 for a clock, and else for any k.</summary>
    public bool IsPeriodic { get; }

    /// <summary>The period and the offset if it is periodic, and otherwise the instants, ascending.</summary>
    public IReadOnlyList<Term> Times { get; }

    /// <summary>Null for a clock. Otherwise the variable that holds the last k reached, or how many instants have been.</summary>
    public Term? Count { get; }

    /// <summary>The new values of sampled states at a clock's tick.</summary>
    public IReadOnlyList<Equation> Ticks { get; }
}

/// <summary>Values that are read at the start, and just after each tick of a clock.</summary>
public sealed class LatchEquations
{
    internal LatchEquations(TimerEquations clock, IReadOnlyList<Equation> readings)
    {
        Clock = clock;
        Readings = readings;
    }

    /// <summary>The clock.</summary>
    public TimerEquations Clock { get; }

    /// <summary>What is read, and where it is held.</summary>
    public IReadOnlyList<Equation> Readings { get; }
}

/// <summary>A comparison or a rounding whose changes are located.</summary>
public sealed class SwitchEquations
{
    internal SwitchEquations(Term variable, Term value, IReadOnlyList<Term> guards)
    {
        Variable = variable;
        Value = value;
        Guards = guards;
    }

    /// <summary>What holds it between instants.</summary>
    public Term Variable { get; }

    /// <summary>What it would be if it were not frozen.</summary>
    public Term Value { get; }

    /// <summary>Functions of which one is above zero when the held value is out of date.</summary>
    public IReadOnlyList<Term> Guards { get; }
}

/// <summary>An event, and what it does. Those due at one instant all read their values before any assigns.</summary>
public sealed class HandlerEquations
{
    internal HandlerEquations(
        BlockOrigin block, IReadOnlyList<Term> triggers, Crossing? direction, IReadOnlyList<Equation> updates, bool stops)
    {
        Block = block;
        Triggers = triggers;
        Direction = direction;
        Updates = updates;
        Stops = stops;
    }

    /// <summary>The block that declared it.</summary>
    public BlockOrigin Block { get; }

    /// <summary>The functions whose zero crossings fire it; or, with no direction, the condition that does.</summary>
    public IReadOnlyList<Term> Triggers { get; }

    /// <summary>Which crossings count; null for a condition.</summary>
    public Crossing? Direction { get; }

    /// <summary>What it assigns.</summary>
    public IReadOnlyList<Equation> Updates { get; }

    /// <summary>Whether it ends the run.</summary>
    public bool Stops { get; }
}
