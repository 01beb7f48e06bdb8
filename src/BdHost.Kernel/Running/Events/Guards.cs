using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>How a guard was moving where a search found that it trips.</summary>
/// <param name="Speed">Roughly how fast.</param>
/// <param name="Size">Its largest size nearby, against which a change is judged to be a jump.</param>
internal record struct GuardMotion(double Speed, double Size);

/// <summary>
/// The functions whose signs mark events, and which side of zero each is on. A guard is tripped when a crossing function has
/// reached zero from its side, or when a frozen switch is out of date.
/// </summary>
internal sealed class Guards
{
    // A change across the located instant that is above this share of the function's size is a jump, and not rounding.
    private const double JumpShare = 1e-4;

    // A function that leaves zero at less than this share of the speed at which it arrived was left at rest there.
    private const double RestingShare = 1e-4;

    // After a crossing, a function counts as on zero within this many times what it moved across the instant.
    private const double BandPerChange = 4;

    // The first look for a departure from zero is at 2^-48 of the step, and each further look is four times as late.
    private const int EarliestLookPower = -48;

    // When events pile up, a bounce was missed if the motion leaves the wrong way within this many times their last interval.
    private const double IntervalsInMissedBounce = 1e3;

    private readonly RunState _run;
    private readonly Routine _routine;
    private readonly EventEquations[] _events;
    private readonly Switches? _switches;
    private bool _hasReset;

    public Guards(RunState run)
    {
        _run = run;
        _routine = run.Bind(run.Programs.Guards);
        _switches = run.Switches;
        _events = [.. run.Programs.Events.Select(e => e.Equations).Where(e => e.Direction is not null)
            .SelectMany(e => e.Triggers.Select(_ => e))];
        Crossings = new CrossingState[run.Programs.CrossingCount];
        Count = _routine.Program.Count;
        Motions = new GuardMotion[Count];
        HasGuardOfTimeAlone = Array.Exists(run.Programs.Switches.All, one => one.IsOfTimeAlone);
    }

    public int Count { get; }

    /// <summary>Is filled by the searches, for <see cref="Locate"/>.</summary>
    public GuardMotion[] Motions { get; }

    public bool HasGuardOfTimeAlone { get; }

    /// <summary>Whether any guard can change during a step.</summary>
    public bool CanChangeDuringStep => Array.Exists(_routine.Program.Results, guard => guard.DependsOn(Dependence.Continuous));

    public CrossingState[] Crossings { get; }

    /// <summary>Whether some crossing function is on zero, and has yet to be seen to leave it.</summary>
    public bool HasCrossingOnZero
    {
        get
        {
            foreach (ref CrossingState crossing in Crossings.AsSpan())
            {
                if (crossing.Side == 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Evaluates every guard at a time within the last step.</summary>
    public void Sample(double time, Span<double> values)
    {
        ReadOnlySpan<double> state = _run.StateAt(time);
        _routine.Run(time, state, values);
        if (_switches is { Mixture.IsActive: true })
        {
            _switches.ReplaceGuards(time, state, values[Crossings.Length..]);
        }
    }

    /// <summary>Notes that an event at the present instant has changed a continuous state.</summary>
    public void NoteReset() => _hasReset = true;

    /// <summary>A guard's value, signed so that it rises towards tripping; 0 for one that is on zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Approach(int guard, double value) => guard < Crossings.Length ? -Crossings[guard].Side * value : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTripped(int guard, double value, double time) => guard >= Crossings.Length
        ? value > 0
        : Crossings[guard].Side != 0 && Crossings[guard].Side * value <= 0 && time >= Crossings[guard].LeftAt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountTripped(double time, ReadOnlySpan<double> values)
    {
        int tripped = 0;
        for (int guard = 0; guard < values.Length; guard++)
        {
            tripped += IsTripped(guard, values[guard], time) ? 1 : 0;
        }

        return tripped;
    }

    /// <summary>Notes the largest size that a guard has in an interval that is being searched.</summary>
    public void NoteSize(int guard, double size)
    {
        Motions[guard].Size = size;
        if (guard < Crossings.Length)
        {
            Crossings[guard].Peak = double.MaxNumber(Crossings[guard].Peak, size);
        }
    }

    /// <summary>Whether all the guards that have tripped depend on time alone.</summary>
    public bool AreOfTimeAlone(ReadOnlySpan<double> values, double time)
    {
        SwitchPrograms switches = _run.Programs.Switches;
        for (int i = 0; i < values.Length; i++)
        {
            if (IsTripped(i, values[i], time)
                && (i < Crossings.Length || !switches.All[switches.GuardOwners[i - Crossings.Length]].IsOfTimeAlone))
            {
                return false;
            }
        }

        return true;
    }

    public void Reset()
    {
        Array.Fill(Crossings, new CrossingState { FiredAt = _run.Time, LeftAt = double.NegativeInfinity });
        Observe();
    }

    /// <summary>At an instant, notes the functions that have jumped to or across zero, or away from it.</summary>
    public void Observe()
    {
        if (Crossings.Length == 0)
        {
            return;
        }

        double[] values = _routine.Evaluate(_run.Time, _run.State);
        for (int i = 0; i < Crossings.Length; i++)
        {
            ref CrossingState crossing = ref Crossings[i];
            if (!crossing.HasCrossed && IsTripped(i, values[i], _run.Time))
            {
                Cross(i, _run.Time, band: 0);
            }
            else if (!crossing.HasCrossed && crossing.Side == 0)
            {
                crossing.Side = SideOf(crossing, values[i]);
            }
        }
    }

    /// <summary>Says whether any function in a range has a crossing to report, and clears those crossings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TakeCrossings(int first, int count)
    {
        bool any = false;
        foreach (ref CrossingState crossing in Crossings.AsSpan(first, count))
        {
            any |= crossing.IsPending;
            crossing.IsPending = false;
        }

        return any;
    }

    /// <summary>
    /// At the end of an instant, finds the sides of the functions that crossed in it, from the last <see cref="Observe"/>.
    /// </summary>
    public void Rearm() => Rearm(_routine.Values);

    /// <summary>Notes the crossings between two times that differ by rounding. Says whether any calls for an instant.</summary>
    /// <param name="time">The later time.</param>
    /// <param name="before">The guards at the earlier.</param>
    /// <param name="values">The guards at the later.</param>
    public bool Locate(double time, ReadOnlySpan<double> before, ReadOnlySpan<double> values)
    {
        bool matters = false;
        for (int i = 0; i < values.Length; i++)
        {
            if (!IsTripped(i, values[i], time))
            {
                continue;
            }

            double change = Math.Abs(values[i] - before[i]);
            (double speed, double size) = Motions[i];
            if (i >= Crossings.Length)
            {
                double slope = change <= JumpShare * size ? speed : double.PositiveInfinity;
                _switches!.Trip(_run.Programs.Switches.GuardOwners[i - Crossings.Length], slope, time);
                matters = true;
                continue;
            }

            bool isSmooth = change <= JumpShare * Scalars.Max(Crossings[i].Peak, size) || Crossings[i].IsAccumulating;
            Cross(i, time, isSmooth ? BandPerChange * change : 0);
            Crossings[i].ArrivalSpeed = isSmooth ? speed : 0;
            matters |= Crossings[i].IsPending;
        }

        if (!matters)
        {
            Rearm(values);
        }

        return matters;
    }

    /// <summary>Crosses a function that is short of zero by rounding. Says whether that is an event.</summary>
    /// <param name="guard">The function.</param>
    /// <param name="time">When.</param>
    /// <param name="change">How far it moves in a time that counts as rounding.</param>
    public bool CrossEarly(int guard, double time, double change)
    {
        if (IsInWantedDirection(guard))
        {
            Cross(guard, time, BandPerChange * change);
        }

        return Crossings[guard].IsPending;
    }

    /// <summary>
    /// Finds which way the functions that are on zero leave it in a step. It looks at ever longer times after the start, so
    /// that a bounce far shorter than the step is seen.
    /// </summary>
    public void FindDepartures(double from, double to, Span<double> values)
    {
        int waiting = 0;
        foreach (CrossingState crossing in Crossings)
        {
            waiting += crossing.Side == 0 ? 1 : 0;
        }

        for (int power = EarliestLookPower; power <= 0 && waiting > 0; power += 2)
        {
            double time = power == 0 ? to : from + Math.ScaleB(to - from, power);
            if (time > from)
            {
                Sample(time, values);
                waiting -= Depart(time, values);
            }
        }
    }

    /// <summary>Gives a function that was on zero its side, if it has left zero by a time. Says whether it has.</summary>
    public bool Depart(int guard, double time, double value)
    {
        ref CrossingState crossing = ref Crossings[guard];
        crossing.Side = SideOf(crossing, value);
        if (crossing.Side == 0)
        {
            return false;
        }

        if (crossing.CameFrom != 0)
        {
            ReviewDeparture(guard, time, value);
        }

        crossing.LeftAt = time;
        crossing.CameFrom = 0;
        return true;
    }

    /// <summary>
    /// After a step that an event may have cut short, puts back on zero the functions that had not left it by then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndStep(double time)
    {
        foreach (ref CrossingState crossing in Crossings.AsSpan())
        {
            crossing.Side = crossing.LeftAt > time ? 0 : crossing.Side;
            crossing.LeftAt = double.NegativeInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SideOf(in CrossingState crossing, double value) =>
        value > crossing.Band ? 1 : value < -crossing.Band ? -1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInWantedDirection(int guard) =>
        _events[guard].Direction != (Crossings[guard].Side > 0 ? Crossing.Rising : Crossing.Falling);

    private void Cross(int guard, double time, double band)
    {
        ref CrossingState crossing = ref Crossings[guard];
        crossing.HasCrossed = true;
        crossing.Band = band;
        crossing.Peak = 0;
        crossing.ArrivalSpeed = 0;
        if (IsInWantedDirection(guard))
        {
            crossing.Fire(time);
        }
    }

    private void Rearm(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < Crossings.Length; i++)
        {
            ref CrossingState crossing = ref Crossings[i];
            crossing.Side = crossing.HasCrossed ? SideOf(crossing, values[i]) : crossing.Side;
            crossing.ArrivalSpeed = crossing.HasCrossed && !_hasReset ? 0 : crossing.ArrivalSpeed;
            crossing.HasCrossed = false;
        }

        _hasReset = false;
    }

    private int Depart(double time, ReadOnlySpan<double> values)
    {
        int departed = 0;
        for (int i = 0; i < Crossings.Length; i++)
        {
            departed += Crossings[i].Side == 0 && Depart(i, time, values[i]) ? 1 : 0;
        }

        return departed;
    }

    /// <summary>
    /// Checks how a function leaves zero after its event. It is an error if a bounce was too small to see, and a warning if the
    /// motion was left at rest and sinks through.
    /// </summary>
    private void ReviewDeparture(int guard, double time, double value)
    {
        ref CrossingState crossing = ref Crossings[guard];
        int way = crossing.Side * crossing.CameFrom;
        double wait = time - crossing.FiredAt;

        // A bounce too small for the arithmetic to show goes unseen, and the motion would carry on the wrong way.
        if (way != crossing.LastWay && crossing.IsAccumulating
            && wait < IntervalsInMissedBounce * crossing.Interval + _run.Settings.Window(time))
        {
            throw EventHandlers.PileUp(_events[guard].Block, crossing.FiredAt);
        }

        crossing.LastWay = way;
        if (way < 0 && !crossing.HasSunk && Math.Abs(value) < RestingShare * crossing.ArrivalSpeed * wait)
        {
            crossing.HasSunk = true;
            _run.Warn(_events[guard].Block,
                "its event left the motion at rest on zero, and it now sinks through, which is no new "
                + "crossing; to hold it there, use a limited INTEGRATOR2, or give the model a resting state");
        }
    }
}
