namespace BdHost.Kernel;

/// <summary>Keeps the modes of a run's switches up to date, and knows when the scheduled ones next change.</summary>
internal sealed class Switches
{
    private const int SpareRounds = 100;

    /// <summary>A sliding motion drifts off a curved boundary by the solver's error, and is put back this often.</summary>
    private const int StepsBetweenReturns = 32;

    private readonly RunState _run;
    private readonly SwitchPrograms _programs;
    private readonly Routine _frozenArguments;
    private readonly Routine _arguments;
    private readonly SideChooser _chooser;
    private readonly ChatterMonitor _chatter;
    private readonly bool[] _isLocatedSign;
    private readonly List<int> _candidates = [];
    private double[]? _probe;
    private int _stepsSinceInstant;

    public Switches(RunState run)
    {
        _run = run;
        _programs = run.Programs.Switches;
        _isLocatedSign = Array.ConvertAll(_programs.All, one => one is { Kind: SwitchKind.Sign, Slope: null });
        States = new SwitchState[_programs.All.Length];
        Mixture = new Mixture(run, States);
        _frozenArguments = _programs.Arguments.Bind(run.Memory);
        _arguments = new MixedRoutine(_frozenArguments, Mixture);
        _chooser = new SideChooser(run, States, Mixture);
        _chatter = new ChatterMonitor(run, States);
    }

    public SwitchState[] States { get; }

    public Mixture Mixture { get; }

    /// <summary>When a scheduled switch next changes.</summary>
    public double Next { get; private set; } = double.PositiveInfinity;

    /// <summary>The block whose switch last changed, to name in an error.</summary>
    public FlatBlock? LastActive { get; set; }

    public void Reset()
    {
        Array.Fill(States, new SwitchState { TrippedAt = double.NegativeInfinity });
        Next = double.PositiveInfinity;
        _chooser.Reset();
        Mixture.UpdateRoles();
    }

    /// <summary>Goes on from <see cref="States"/> and modes that have been put into the run from outside.</summary>
    public void Resume()
    {
        Mixture.UpdateRoles();
        Refresh();
        EndInstant();
    }

    /// <summary>Notes that a switch's guard has stopped the solver.</summary>
    /// <param name="index">The switch.</param>
    /// <param name="slope">How fast its argument was moving; infinite if it jumped.</param>
    /// <param name="time">When.</param>
    public void Trip(int index, double slope, double time)
    {
        _chatter.NoteTrip(index, slope, time);
        _run.Held[_programs.BandSlots[index]] = 0;
        States[index].IsRedundant = false;
        if (_programs.All[index].NeedsResolution)
        {
            _run[_run.Programs.Layout[_programs.All[index].Resolution]] = MeasureResolution(index, time);
        }

        if (States[index].Role == SwitchRole.Frozen && _programs.All[index].CanSlide && double.IsFinite(slope))
        {
            States[index].IsAtBoundary = true;
            States[index].BoundaryTolerance = double.NaN;
        }
    }

    /// <summary>Notes that an event has reset some states. Trips before that do not count as chatter.</summary>
    public void NoteReset() => _chatter.ClearIdleTrips();

    /// <summary>At an instant, brings every mode up to date with the present values.</summary>
    public void Refresh()
    {
        for (int round = 0; Update() || ChooseSides() || RemedyChatter(); round++)
        {
            if (round > States.Length + SpareRounds)
            {
                throw EventHandlers.PileUp(LastActive, _run.Time);
            }
        }

        _stepsSinceInstant = 0;
    }

    /// <summary>After an instant, forgets the boundaries that the motion is leaving.</summary>
    public void EndInstant()
    {
        foreach (ref SwitchState state in States.AsSpan())
        {
            state.IsAtBoundary = state.Role == SwitchRole.Sliding || state.IsRedundant;
        }
    }

    /// <summary>Follows the switches that are not frozen to the end of a step. Says whether they need an instant there.</summary>
    public bool EndStep()
    {
        double[] arguments = _arguments.Evaluate(_run.Time, _run.State);
        bool hasDrifted = false;
        foreach (int i in Mixture.Sliding)
        {
            States[i].BoundaryTolerance = 2 * Math.Abs(arguments[i] - States[i].Boundary);
            hasDrifted |= States[i].BoundaryTolerance > 0 || States[i].IsOfSecondOrder;
            if (States[i].IsOfSecondOrder)
            {
                States[i].SpeedTolerance = Math.Max(States[i].SpeedTolerance, 2 * Math.Abs(Mixture.SpeedOf(i)));
                States[i].HasTriedSecondOrder = false;
            }
        }

        bool hasRefrozen = _chatter.FreezeSteadyOnes(Mixture.Following);
        if (hasRefrozen)
        {
            Mixture.UpdateRoles();
        }

        // An event may be waiting on a switch that has no guard.
        return hasRefrozen || (++_stepsSinceInstant >= StepsBetweenReturns && hasDrifted)
            || (Mixture.Following.Count > 0 && _run.Programs.Conditions.Count > 0);
    }

    /// <summary>Replaces the guards of the switches that are not frozen, at the point that was last mixed.</summary>
    public void ReplaceGuards(double time, ReadOnlySpan<double> state, Span<double> guards)
    {
        double[]? arguments = null;
        for (int guard = 0; guard < guards.Length; guard++)
        {
            int owner = _programs.GuardOwners[guard];
            guards[guard] = Mixture.Follows(owner) || States[owner].Role == SwitchRole.Sliding ? -1 : guards[guard];

            // With a mode of zero the guard is abs(argument). Mixing gave the mean of that, but abs of the mean is what counts.
            if (_programs.All[owner] is { Drives: false, Kind: SwitchKind.Sign } && guards[guard] > 0
                && _run.Held[_programs.ModeSlots[owner]] == 0)
            {
                arguments ??= _arguments.Evaluate(time, state);
                guards[guard] = double.IsNaN(arguments[owner]) ? 1 : Math.Abs(arguments[owner]);
            }
        }

        for (int position = 0; position < Mixture.Sliding.Count; position++)
        {
            // This guard turns positive once the share leaves the range from 0 to 1.
            double share = Mixture.ShareAt(position);
            guards[_programs.FirstGuards[Mixture.Sliding[position]]] =
                double.IsNaN(share) ? 1 : share * (share - 1) - Mixture.ShareMargin;
        }
    }

    /// <summary>
    /// How far a switch's argument moves when the states, near a time in the last step, move by their tolerances.
    /// </summary>
    private double MeasureResolution(int index, double time)
    {
        _probe ??= new double[_run.State.Length];
        _run.StateAt(time).CopyTo(_probe);
        double here = _frozenArguments.Evaluate(time, _probe)[index];
        for (int i = 0; i < _probe.Length; i++)
        {
            // Unequal moves, so that those of two states do not cancel in their difference.
            _probe[i] += (i % 2 == 0 ? 1 : -1) * (1 - 0.5 * i / _probe.Length) * _run.Tolerance.At(i, _probe[i]);
        }

        return Math.Abs(_frozenArguments.Evaluate(time, _probe)[index] - here);
    }

    /// <summary>
    /// Updates the modes that the arguments decide, and lists the switches on boundaries. Says whether any changed.
    /// </summary>
    private bool Update()
    {
        double[] arguments = _arguments.Evaluate(_run.Time, _run.State);
        double[] held = _run.Held;
        bool changed = false;
        _candidates.Clear();
        Next = double.PositiveInfinity;
        for (int i = NextInDoubt(0, arguments); i < States.Length; i = NextInDoubt(i + 1, arguments))
        {
            Switch one = _programs.All[i];
            if (States[i].Role == SwitchRole.Free || (one.CanSlide && TryListCandidate(i, arguments[i], ref changed))
                || Mixture.Follows(i))
            {
                continue;
            }

            ref double mode = ref held[_programs.ModeSlots[i]], band = ref held[_programs.BandSlots[i]];
            double wanted =
                one.Slope is null ? one.ModeAt(arguments[i]) : ScheduledMode(one, arguments[i], arguments[States.Length + i]);
            held[_programs.IsHeldSlots[i]] = wanted == 0 ? 1 : 0;
            if (!wanted.Equals(mode) && !(Math.Abs(arguments[i] - one.BoundaryNear(arguments[i])) < band))
            {
                mode = wanted;
                band = 0;
                changed = true;
                LastActive = one.Block ?? LastActive;
            }
        }

        return changed;
    }

    /// <summary>Passes over the frozen switches whose arguments are plainly on the side of their modes, as most are.</summary>
    private int NextInDoubt(int index, ReadOnlySpan<double> arguments)
    {
        ReadOnlySpan<SwitchState> states = States;
        ReadOnlySpan<bool> isLocatedSign = _isLocatedSign;
        ReadOnlySpan<double> modes = _run.Held.AsSpan(_programs.ModeSlots[0], states.Length);
        ReadOnlySpan<double> isHeld = _run.Held.AsSpan(_programs.IsHeldSlots[0], states.Length);
        while (index < states.Length && modes[index] * arguments[index] > 0 && isLocatedSign[index] && isHeld[index] == 0
            && states[index] is { Role: SwitchRole.Frozen, IsAtBoundary: false })
        {
            index++;
        }

        return index;
    }

    /// <summary>Lists a switch if its argument is on a boundary. If not, it stops sliding, which counts as a change.</summary>
    private bool TryListCandidate(int index, double argument, ref bool changed)
    {
        ref SwitchState state = ref States[index];
        if (!state.IsAtBoundary || double.IsNaN(state.BoundaryTolerance))
        {
            state.Boundary = _programs.All[index].BoundaryNear(argument);
            state.BoundaryTolerance = state.IsAtBoundary ? 2 * Math.Abs(argument - state.Boundary) : 0;
        }

        if (Math.Abs(argument - state.Boundary) <= state.BoundaryTolerance && !Mixture.Follows(index))
        {
            _candidates.Add(index);
            return true;
        }

        state.IsAtBoundary = false;
        state.IsRedundant = false;
        if (state.Role == SwitchRole.Sliding)
        {
            state.Role = SwitchRole.Frozen;
            state.IsOfSecondOrder = false;
            changed = true;
            Mixture.UpdateRoles();
        }

        return false;
    }

    private bool RemedyChatter()
    {
        bool changed = _chatter.ApplyRemedies(_arguments.Values);
        if (changed)
        {
            Mixture.UpdateRoles();
        }

        return changed;
    }

    private bool ChooseSides()
    {
        if (_candidates.Count == 0)
        {
            return false;
        }

        LastActive = _programs.All[_candidates[0]].Block ?? LastActive;
        bool changed = _chooser.Choose(_candidates, _arguments.Values);
        if (_chooser.HasFailed)
        {
            _candidates.ForEach(_chatter.Free);
            Mixture.UpdateRoles();
        }

        return changed || _chooser.HasFailed;
    }

    /// <summary>
    /// The mode of a switch whose argument is a straight line in time, just after the present. So it is right-continuous, as a
    /// source is, and changes that differ by rounding alone are one instant. It also notes when that mode ends.
    /// </summary>
    private double ScheduledMode(Switch one, double argument, double slope)
    {
        double rounding = _run.Settings.Rounding(_run.Time);
        double ahead = argument + slope * rounding;
        if (slope == 0 || !double.IsFinite(ahead))
        {
            return one.ModeAt(argument);
        }

        double near = one.BoundaryNear(ahead);
        double mode = ahead == near ? one.ModeBeside(near, above: slope > 0) : one.ModeAt(ahead);
        bool isApproaching = (near - ahead) * slope > 0;
        if (isApproaching || one.Kind != SwitchKind.Sign)
        {
            double wait = ((isApproaching ? near : near + Math.Sign(slope)) - argument) / slope;
            Next = Math.Min(Next, _run.Time + Math.Max(wait, 2 * rounding));
        }

        return mode;
    }
}
