namespace BdHost;

/// <summary>Which zero crossings count.</summary>
public enum Crossing
{
    /// <summary>Both ways.</summary>
    Either,

    /// <summary>From below zero to above.</summary>
    Rising,

    /// <summary>From above zero to below.</summary>
    Falling,
}

/// <summary>
/// What an event does. A handler is an equation like any other: it runs once, while compiling, and its assignments are made
/// at each event. All events at one instant read the values from before any of them.
/// </summary>
public sealed class EventUpdate
{
    private readonly IBlockHost _host;

    internal EventUpdate(IBlockHost host) => _host = host;

    internal OrderedDictionary<State, Signal> Assignments { get; } = [];

    internal bool Stops { get; private set; }

    /// <summary>A state's value after the event: as it was, unless this handler has set it.</summary>
    public Signal this[State state]
    {
        get => Assignments.GetValueOrDefault(state, state.Value);
        set => Assignments[state] = value;
    }

    /// <summary>The first state of another block of the diagram, given as a model refers to it.</summary>
    public State StateOf(object block) => _host.StateOf(block);

    /// <summary>Ends the run at this instant, with one last row.</summary>
    public void Stop() => Stops = true;
}
