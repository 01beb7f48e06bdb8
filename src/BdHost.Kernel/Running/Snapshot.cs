namespace BdHost.Kernel;

/// <summary>The whole state of a <see cref="Simulation"/> at one time, params included. Immutable.</summary>
public sealed class Snapshot
{
    private readonly Model _model;
    private readonly ModelPrograms _programs;
    private readonly SwitchState[] _switches;
    private readonly double[]? _scales;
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
        _model = model;
        Time = run.Time;
        _state = [.. run.State];
        _held = [.. run.Held];
        _calls =
            [.. run.Memory.Sites.Values.Where(site => site.Memory.Length > 0).Select(site => (site.Call, site.Memory.ToArray()))];
        _delays = [.. run.Memory.Delays.Select(line => line.Clone())];
        _crossings = [.. stepper.Events?.Guards.Crossings ?? []];
        _stoppedBy = stepper.Events?.StoppedBy;
        _hasAdvanced = stepper.HasAdvanced;
        _resources = run.Resources?.Save() ?? [];
        _programs = run.Programs;
        _switches = [.. run.Switches?.States ?? []];
        _scales = run.Tolerance.Scales?.Save();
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
        run.Tolerance.Scales?.Restore(_scales, _state);
        if (run.Programs == _programs)
        {
            _held.CopyTo(run.Held, 0);
            _switches.CopyTo(run.Switches?.States ?? [], 0);
            Array.ForEach(_calls, call => call.Memory.CopyTo(run.Memory.SiteOf(call.Call).Memory, 0));
        }
        else
        {
            Translate(run);
        }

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

    /// <summary>
    /// Between a fixed-step run and an adaptive one, which lay out their values differently and have other switches.
    /// </summary>
    private void Translate(RunState run)
    {
        run.Switches?.Reset();
        foreach (Variable variable in _programs.Layout.HeldVariables().Where(run.Programs.Layout.Contains))
        {
            run[run.Programs.Layout[variable]] = _held[_programs.Layout[variable].Index];
        }

        foreach ((Node call, double[] memory) in _calls)
        {
            CallSite? twin = run.Memory.Sites.Values.FirstOrDefault(
                site => site.Call.Payload == call.Payload && site.Call.Owner == call.Owner);
            memory.CopyTo(twin?.Memory ?? memory, 0);
        }
    }
}
