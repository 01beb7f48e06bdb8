using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>Brings frozen switches up to date and runs the handlers of events, at an instant.</summary>
internal sealed class EventHandlers
{
    private const int SpareRounds = 100;

    private readonly RunState _run;
    private readonly EventProgram[] _events;
    private readonly BoundUpdate[] _updates;
    private readonly ZenoMonitor _zeno;
    private readonly Routine _conditions;
    private readonly bool[] _isDue;

    /// <summary>For each event, the number of the settling in which it last fired. None fires twice in one.</summary>
    private readonly long[] _firedIn;
    private readonly PendingWrites _writes;
    private readonly int _maxRounds;
    private long _settling;
    private FlatBlock? _lastActive;

    public EventHandlers(RunState run)
    {
        _run = run;
        _events = run.Programs.Events;
        _updates = Array.ConvertAll(_events, e => e.OnlyKeepsBooks
            ? new BoundUpdate(e.Update, run, e.Update.Program.Bind(run.Memory))
            : new BoundUpdate(e.Update, run));
        _zeno = new ZenoMonitor(run.Settings);
        _conditions = run.Programs.Conditions.Bind(run.Memory);
        _isDue = new bool[_events.Length];
        _firedIn = new long[_events.Length];
        _writes = new PendingWrites(run);
        _maxRounds = _events.Length + run.Programs.Equations.Resources.Count + SpareRounds;
        Guards = new Guards(run);
    }

    public Guards Guards { get; }

    /// <summary>The block that has stopped the run, if one has.</summary>
    public FlatBlock? StoppedBy { get; set; }

    public long Count { get; private set; }

    public void Begin()
    {
        StoppedBy = null;
        _writes.Clear();
        _zeno.Reset(_run.Time);
        RefreshModes();
        Guards.Reset();
        Settle();
    }

    /// <summary>
    /// Lets switches and conditions follow a change, while crossings and stops wait for the instant's final values.
    /// </summary>
    public void Follow() => Iterate(isFinal: false);

    public void Settle() => Count += Iterate(isFinal: true) ? 1 : 0;

    /// <summary>Settles an instant at which a guard stopped the solver.</summary>
    public void SettleLocated()
    {
        bool hasFired = Iterate(isFinal: true);
        Count++;
        if (_zeno.PilesUp(_run.Time, hasFired && _writes.HasChangedAny))
        {
            throw PileUp(_lastActive, _run.Time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RefreshModes()
    {
        if (_run.Switches is { } switches)
        {
            switches.LastActive = _lastActive;
            switches.Refresh();
            _lastActive = switches.LastActive;
        }
    }

    public static ModelException PileUp(FlatBlock? block, double time)
    {
        const string Message = "events pile up without time advancing (Zeno behaviour, or chatter); " +
            "add hysteresis, or let the motion come to rest below some small speed";
        return block is null
            ? new ModelException($"at t = {Faults.Show(time)}, {Message}")
            : RunState.Failure(block, time, Message);
    }

    /// <summary>Runs the handlers that are due, round after round, and says whether there were any.</summary>
    /// <param name="isFinal">Whether the instant's values are final, so that crossings and stops count too.</param>
    private bool Iterate(bool isFinal)
    {
        _settling++;
        int rounds = 0;
        RefreshModes();
        while (FindDue(isFinal) || (_run.Resources is not null && ResourcesAct(_run.Resources)))
        {
            if (++rounds > _maxRounds)
            {
                throw PileUp(_lastActive, _run.Time);
            }

            FireDue();
            RefreshModes();
        }

        if (isFinal)
        {
            Guards.Rearm();
            _run.Switches?.EndInstant();
        }

        return rounds > 0;
    }

    private bool ResourcesAct(RunResources resources)
    {
        bool haveActed = resources.PassInstant();
        _lastActive = haveActed ? resources.LastActive : _lastActive;
        return haveActed;
    }

    private bool FindDue(bool isFinal)
    {
        double[] conditions = _conditions.Values;
        if (conditions.Length > 0)
        {
            _conditions.Run(_run.Time, _run.State, conditions);
        }

        if (isFinal)
        {
            Guards.Observe();
        }

        bool any = false;
        for (int i = 0; i < _events.Length; i++)
        {
            EventProgram one = _events[i];
            bool isFirstTime = isFinal && _firedIn[i] != _settling;
            any |= _isDue[i] = one.HasCondition
                ? conditions[one.FirstTrigger] != 0 && (!one.Equations.Stops || isFirstTime)
                : isFinal && Guards.TakeCrossings(one.FirstTrigger, one.Equations.Triggers.Length) && isFirstTime;
        }

        return any;
    }

    private void FireDue()
    {
        for (int i = 0; i < _events.Length; i++)
        {
            if (_isDue[i])
            {
                EventEquations equations = _events[i].Equations;
                _firedIn[i] = _settling;
                _lastActive = equations.Block;
                if (equations.Stops)
                {
                    StoppedBy ??= equations.Block;
                }

                _updates[i].Read();
                _writes.Add(equations.Block, _updates[i]);
            }
        }

        if (_writes.Commit())
        {
            _run.Switches?.NoteReset();
            Guards.NoteReset();
        }
    }
}
