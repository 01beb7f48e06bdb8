namespace BdHost.Kernel;

/// <summary>All that happens while time stands still.</summary>
/// <remarks>
/// At one instant, in this order:
/// <code>
/// if the solver was stopped by a guard:  settle the events
/// if the timetable has this instant:
///     sources take their new values, and the switches that they feed follow
///     each due clock computes its next states from these, with all sampled values still old
///     all those states change together
///     the due clocks' latches read their inputs, upstream ones first
///     settle the events
/// </code>
/// To settle is to bring the frozen switches up to date, run together the handlers that are then due, and repeat until none is.
/// </remarks>
internal sealed class Instants
{
    private readonly RunState _run;
    private readonly InterpretedRoutine _invariants;
    private readonly BoundUpdate _initial;
    private readonly BoundUpdate[] _ticks;
    private readonly BoundUpdate[] _latches;

    public Instants(RunState run)
    {
        _run = run;
        Timetable = new Timetable(run);
        _invariants = run.Programs.Invariants.Interpret(run.Memory);
        _initial = new BoundUpdate(run.Programs.Initial, run, run.Programs.Initial.Program.Interpret(run.Memory));
        _ticks = Array.ConvertAll(run.Programs.Ticks, tick => new BoundUpdate(tick, run));
        _latches = Array.ConvertAll(run.Programs.Latches, stage => new BoundUpdate(stage.Update, run));
        Events = run.Programs.Events.Length > 0 || run.Switches is not null || run.Resources is not null
            ? new EventHandlers(run)
            : null;
    }

    public Timetable Timetable { get; }

    /// <summary>Null if the model has no events, located switches or resources.</summary>
    public EventHandlers? Events { get; }

    public long TickCount { get; set; }

    /// <summary>Works out all that follows from the params alone.</summary>
    public void ApplyParameters()
    {
        double[] values = _invariants.Evaluate(_run.Time, _run.State);
        for (int i = 0; i < values.Length; i++)
        {
            _run.Held[_run.Programs.InvariantSlots[i]] = values[i];
        }

        Timetable.Seek();
    }

    /// <summary>Puts the run at its start, where nothing has crossed and no clock ticks.</summary>
    /// <param name="delays">Its delays, which start once the params are known and before any signal is read.</param>
    public void Begin(DelayRecorder? delays = null)
    {
        _run.Release();
        _run.Time = _run.Settings.Start;
        Array.Clear(_run.Held, _run.Programs.ParameterSlots, _run.Held.Length - _run.Programs.ParameterSlots);
        foreach (CallSite site in _run.Memory.Sites.Values)
        {
            Array.Clear(site.Memory);
        }

        _run.Switches?.Reset();
        ApplyParameters();
        _initial.Read();
        _initial.Write();
        delays?.Reset();
        _run.Resources?.Start(Refresh);
        Latch(all: true);
        if (Events is not null)
        {
            Events.Follow();
            Latch(all: true);
            Events.Begin();
        }

        _run.Tolerance.Scales?.Reset(_run.State);
    }

    public void PassScheduled()
    {
        Timetable.Pass();
        if (_ticks.Length > 0)
        {
            Events?.Follow();
            Tick();
            Latch(all: false);
        }

        Events?.Settle();
    }

    private void Refresh()
    {
        Latch(all: true);
        Events?.RefreshModes();
    }

    private void Tick()
    {
        bool[] isDue = Timetable.IsDue;
        for (int clock = 0; clock < _ticks.Length; clock++)
        {
            if (isDue[clock])
            {
                _ticks[clock].Read();
                TickCount++;
            }
        }

        for (int clock = 0; clock < _ticks.Length; clock++)
        {
            if (isDue[clock])
            {
                _ticks[clock].Write();
            }
        }
    }

    private void Latch(bool all)
    {
        for (int i = 0; i < _latches.Length; i++)
        {
            if (all || Timetable.IsDue[_run.Programs.Latches[i].Clock])
            {
                Events?.RefreshModes();
                if (!all)
                {
                    _run.Resources?.FollowChanges(Events!.RefreshModes);
                }

                _latches[i].Read(mustBeFinite: !all || (_run.Programs.Events.Length == 0 && _run.Resources is null));
                _latches[i].Write();
            }
        }
    }
}
