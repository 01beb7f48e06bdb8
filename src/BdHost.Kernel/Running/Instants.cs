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
    private readonly Timetable _timetable;
    private readonly BoundUpdate[] _ticks;
    private readonly (int Clock, BoundUpdate Update)[] _latches;

    public Instants(RunState run, Timetable timetable)
    {
        _run = run;
        _timetable = timetable;
        _ticks = Array.ConvertAll(run.Programs.Ticks, tick => new BoundUpdate(tick, run));
        _latches = Array.ConvertAll(run.Programs.Latches, stage => (stage.Clock, new BoundUpdate(stage.Update, run)));
        Events = run.Programs.Events.Length + run.Programs.Modes.Length > 0 ? new EventHandlers(run) : null;
    }

    /// <summary>Null if the model has neither events nor located switches.</summary>
    public EventHandlers? Events { get; }

    public long TickCount { get; private set; }

    /// <summary>Makes the run consistent at its start, where nothing has crossed and no clock ticks.</summary>
    public void Begin()
    {
        Latch(all: true);
        if (Events is not null)
        {
            Events.Follow();
            Latch(all: true);
            Events.Begin();
        }
    }

    public void PassScheduled()
    {
        _timetable.Pass();
        if (_ticks.Length > 0)
        {
            Events?.Follow();
            Tick();
            Latch(all: false);
        }

        Events?.Settle();
    }

    private void Tick()
    {
        bool[] isDue = _timetable.IsDue;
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
        foreach ((int clock, BoundUpdate update) in _latches)
        {
            if (all || _timetable.IsDue[clock])
            {
                Events?.RefreshModes();
                update.Read(mustBeFinite: !all || _run.Programs.Events.Length == 0);
                update.Write();
            }
        }
    }
}
