namespace BdHost.Kernel;

/// <summary>The whole state of a <see cref="Simulation"/> at one time, params included. Immutable.</summary>
public sealed class Snapshot
{
    private readonly Model _model;
    private readonly double[] _state;
    private readonly double[] _held;
    private readonly (Node Call, double[] Memory)[] _calls;
    private readonly DelayLine[] _delays;
    private readonly CrossingState[] _crossings;
    private readonly FlatBlock? _stoppedBy;
    private readonly bool _hasAdvanced;
    private readonly object[] _resources;

    internal Snapshot(Model model, RunState run, Stepper stepper)
    {
        (_model, Time, _state, _held) = (model, run.Time, [.. run.State], [.. run.Held]);
        _calls =
            [.. run.Memory.Sites.Values.Where(site => site.Memory.Length > 0).Select(site => (site.Call, site.Memory.ToArray()))];
        _delays = [.. run.Memory.Delays.Select(line => line.Clone())];
        (_crossings, _stoppedBy, _hasAdvanced) =
            ([.. stepper.Events?.Guards.Crossings ?? []], stepper.Events?.StoppedBy, stepper.HasAdvanced);
        _resources = run.Resources?.Save() ?? [];
    }

    /// <summary>When it was taken.</summary>
    public double Time { get; }

    internal void CopyTo(Model model, RunState run, Stepper stepper)
    {
        if (model != _model)
        {
            throw new ArgumentException("the snapshot is of another model");
        }

        run.Time = Time;
        _state.CopyTo(run.State, 0);
        _held.CopyTo(run.Held, 0);
        Array.ForEach(_calls, call => call.Memory.CopyTo(run.Memory.SiteOf(call.Call).Memory, 0));
        run.Resources?.Restore(_resources);
        run.Memory.Delays.Clear();
        run.Memory.Delays.AddRange(_delays.Select(line => line.Clone()));
        stepper.HasAdvanced = _hasAdvanced;
        stepper.Rows.SkipPast(_hasAdvanced ? Time : double.NegativeInfinity);
        if (stepper.Events is { } events)
        {
            events.StoppedBy = _stoppedBy;
            _crossings.CopyTo(events.Guards.Crossings, 0);
        }
    }
}
