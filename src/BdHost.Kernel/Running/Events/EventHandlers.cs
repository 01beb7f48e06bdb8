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
    private readonly bool[] _hasFired;
    private readonly List<(Address Address, double Value, int Event)> _writes = [];

    /// <summary>For each state and held value, one more than its place among the writes; or zero.</summary>
    private readonly int[] _places;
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
        (_isDue, _hasFired) = (new bool[_events.Length], new bool[_events.Length]);
        _places = new int[run.State.Length + run.Held.Length];
        Guards = new Guards(run);
    }

    public Guards Guards { get; }

    /// <summary>The block that has stopped the run, if one has.</summary>
    public FlatBlock? StoppedBy { get; set; }

    public long Count { get; private set; }

    public void Begin()
    {
        StoppedBy = null;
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
        if (_zeno.PilesUp(_run.Time, hasFired && _writes.Count > 0))
        {
            throw PileUp(_lastActive, _run.Time);
        }
    }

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

    private bool Iterate(bool isFinal)
    {
        Array.Clear(_hasFired);
        int round = 0;
        for (RefreshModes(); FindDue(isFinal) || ResourcesAct(); RefreshModes())
        {
            if (++round > _events.Length + _run.Programs.Equations.Resources.Count + SpareRounds)
            {
                throw PileUp(_lastActive, _run.Time);
            }

            Fire();
        }

        if (isFinal)
        {
            Guards.Rearm();
            _run.Switches?.EndInstant();
        }

        return round > 0;
    }

    private bool ResourcesAct()
    {
        bool haveActed = _run.Resources?.PassInstant() == true;
        _lastActive = haveActed ? _run.Resources!.LastActive : _lastActive;
        return haveActed;
    }

    private bool FindDue(bool isFinal)
    {
        double[] conditions = _conditions.Program.Count == 0 ? [] : _conditions.Evaluate(_run.Time, _run.State);
        if (isFinal)
        {
            Guards.Observe();
        }

        bool any = false;
        for (int i = 0; i < _events.Length; i++)
        {
            (EventEquations equations, int first, _) = _events[i];
            any |= _isDue[i] = equations.Direction is null
                ? conditions[first] != 0 && (!equations.Stops || (isFinal && !_hasFired[i]))
                : isFinal && Guards.TakeCrossings(first, equations.Triggers.Length) && !_hasFired[i];
        }

        return any;
    }

    private void Fire()
    {
        foreach ((Address address, _, _) in _writes)
        {
            PlaceOf(address) = 0;
        }

        _writes.Clear();
        for (int i = 0; i < _events.Length; i++)
        {
            if (_isDue[i])
            {
                (_hasFired[i], _lastActive) = (true, _events[i].Equations.Block);
                StoppedBy ??= _events[i].Equations.Stops ? _lastActive : null;
                _updates[i].Read();
                Propose(i);
            }
        }

        foreach ((Address address, double value, _) in _writes)
        {
            _run[address] = value;
            if (address.Store == Store.State)
            {
                _run.Switches?.NoteReset();
                Guards.NoteReset();
            }
        }
    }

    private ref int PlaceOf(Address address) =>
        ref _places[address.Index + (address.Store == Store.State ? 0 : _run.State.Length)];

    /// <summary>Two handlers at one instant must not disagree: which won would depend on the order of the blocks.</summary>
    private void Propose(int handler)
    {
        Update update = _updates[handler].Update;
        for (int i = 0; i < update.Addresses.Length; i++)
        {
            (Address address, double value) = (update.Addresses[i], _updates[handler].Values[i]);
            ref int place = ref PlaceOf(address);
            if (value == _run[address])
            {
                continue;
            }

            if (place == 0)
            {
                _writes.Add((address, value, handler));
                place = _writes.Count;
            }
            else if (_writes[place - 1].Value != value)
            {
                throw RunState.Failure(_events[handler].Equations.Block, _run.Time,
                    $"it and '{_events[_writes[place - 1].Event].Equations.Block.Name}' give the state " +
                    $"'{update.Targets[i].Name}' different values at the same instant; let one handler do both");
            }
        }
    }
}
