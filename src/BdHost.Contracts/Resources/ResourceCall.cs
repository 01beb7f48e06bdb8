namespace BdHost;

/// <summary>What a <see cref="BlockResource"/> is told at the start, after a step or at an instant.</summary>
public readonly ref struct ResourceCall
{
    internal ResourceCall(double time, ReadOnlySpan<double> inputs, Span<double> states, bool isTimeEvent)
    {
        Time = time;
        Inputs = inputs;
        States = states;
        IsTimeEvent = isTimeEvent;
    }

    /// <summary>The simulation time.</summary>
    public double Time { get; }

    /// <summary>The elements of what <see cref="ResourceHandle{T}.Reads"/> was given.</summary>
    public ReadOnlySpan<double> Inputs { get; }

    /// <summary>The elements of the states that <see cref="ResourceHandle{T}.Writes"/> was given. Change them in place.</summary>
    public Span<double> States { get; }

    /// <summary>
    /// Whether <see cref="BlockResource.NextEventTime"/> has come. <see cref="Time"/> may differ from it by rounding, either way.
    /// </summary>
    public bool IsTimeEvent { get; }
}
