namespace BdHost.Fmi;

// The start, accepted steps and events.
internal sealed partial class ModelExchangeResource
{
    private const int MaxRounds = 1000;

    // An input that comes out of an iteration differs a little each time that it is computed, and that is no jump.
    private const double MinJump = 1e-9;

    private readonly double[] _acceptedStates;
    private readonly double[] _indicators;
    private readonly bool[] _wasAbove;

    // The time of the last accepted step or event.
    private double _reached;
    private double _nextEventTime = double.PositiveInfinity;
    private bool _wantsEvent;
    private bool _hasWarnedOfSampling;

    protected override double NextEventTime => _nextEventTime;

    protected override void Initialize(ResourceCall arguments)
    {
        SetInitialInputs(arguments.Inputs);
        Given.AsSpan(ContinuousPart).CopyTo(_inputs);
        if (_layout.AreStatesNamed)
        {
            Instance.Get(_layout.States, _states);
            for (int i = 0; i < _states.Length; i++)
            {
                arguments.States[i] = double.IsFinite(_states[i]) ? _states[i] : arguments.States[i];
            }
        }
    }

    protected override bool OnStep(ResourceCall arguments)
    {
        if (_mode == Mode.Ended)
        {
            return false;
        }

        RequireFinite(Inputs.Continuous, arguments.Inputs[ContinuousPart], "its input");
        Accept(arguments);
        _reached = Math.Max(_reached, arguments.Time);
        MoveTo(_reached, _acceptedStates, arguments.Inputs[ContinuousPart]);
        bool hasCrossed = HasCrossed();
        (_wantsEvent, bool terminates) = Setup.Kind.NeedsCompletedStep ? Instance.CompleteStep() : (false, false);
        if (terminates)
        {
            End(arguments.States);
        }

        return HasDiscreteInputDrifted(arguments.Inputs) || _wantsEvent || hasCrossed;
    }

    protected override bool OnInstant(ResourceCall arguments)
    {
        if (_mode == Mode.Initialization)
        {
            RequireFinite(Inputs.Continuous, arguments.Inputs[ContinuousPart], "its input");
            RequireFinite(Inputs.Discrete, arguments.Inputs[DiscretePart], "its input");
            Instance.ExitInitializationMode();
        }
        else if (_mode == Mode.ContinuousTime && HasEvent(arguments))
        {
            // The event begins from the inputs before their jump, although the equations have been tried beyond it.
            _reached = Math.Max(arguments.Time, arguments.IsTimeEvent ? _nextEventTime : _reached);
            MoveTo(_reached, arguments.States[.._states.Length], Given.AsSpan(ContinuousPart));
            Instance.Call("EnterEventMode");
            SetInputs(arguments.Inputs);
        }
        else
        {
            return false;
        }

        FinishEvent(arguments);
        return true;
    }

    protected override object Save() =>
        new Saved(Instance.Save(), [.. Given], [.. _acceptedStates], [.. _wasAbove], _mode, _reached, _nextEventTime);

    protected override void Restore(object saved)
    {
        (object state, double[] given, double[] states, bool[] wasAbove, _mode, _reached, _nextEventTime) = (Saved)saved;
        Instance.Restore(state);
        given.CopyTo(Given, 0);
        states.CopyTo(_acceptedStates, 0);
        wasAbove.CopyTo(_wasAbove, 0);
        Given.AsSpan(ContinuousPart).CopyTo(_inputs);
        _isPointKnown = false;
        _wantsEvent = false;
    }

    private void Accept(ResourceCall arguments)
    {
        arguments.States[.._states.Length].CopyTo(_acceptedStates);
        arguments.Inputs[ContinuousPart].CopyTo(Given);
    }

    private void End(Span<double> states)
    {
        _mode = Mode.Ended;
        _nextEventTime = double.PositiveInfinity;
        states[^1] = 1;
    }

    /// <summary>Most instants of a diagram are nothing to the FMU, and an event may cost it much.</summary>
    private bool HasEvent(ResourceCall arguments)
    {
        Range stepwise = DiscretePart.Start..SettingsPart.End;
        if (arguments.IsTimeEvent || _wantsEvent || !arguments.Inputs[stepwise].SequenceEqual(Given.AsSpan(stepwise))
            || !arguments.States[.._states.Length].SequenceEqual(_acceptedStates))
        {
            return true;
        }

        for (int i = 0; i < _inputs.Length; i++)
        {
            double size = Math.Max(Math.Abs(Given[i]), Inputs.Continuous.Elements[i].Variable.Nominal);
            if (!(Math.Abs(arguments.Inputs[i] - Given[i]) <= MinJump * size))
            {
                return true;
            }
        }

        MoveTo(arguments.Time, _acceptedStates, arguments.Inputs[ContinuousPart]);
        return HasCrossed();
    }

    /// <summary>Whether an indicator is on the other side of zero than the last event left it. Zero counts as below.</summary>
    private bool HasCrossed()
    {
        Instance.GetIndicators(_indicators);
        for (int i = 0; i < _indicators.Length; i++)
        {
            if ((_indicators[i] > 0) != _wasAbove[i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a discrete input has changed within a step, as only a continuous signal makes it do.</summary>
    private bool HasDiscreteInputDrifted(ReadOnlySpan<double> told)
    {
        int same = told[DiscretePart].CommonPrefixLength(Given.AsSpan(DiscretePart));
        if (same < Inputs.Discrete.Count && !_hasWarnedOfSampling)
        {
            _hasWarnedOfSampling = true;
            Context.Warn($"its input '{Inputs.Discrete.Elements[same].Variable.Name}' is discrete, so the continuous signal "
                + "on it is sampled at the solver's steps; put a ZOH before it to choose the times");
        }

        return same < Inputs.Discrete.Count;
    }

    /// <summary>From event mode: the rounds of the event, and the way back to continuous time.</summary>
    private void FinishEvent(ResourceCall arguments)
    {
        EventRound round = Instance.UpdateDiscreteStates();
        for (int count = 1; round is { WantsAnother: true, Terminates: false }; count++)
        {
            round = count < MaxRounds
                ? Instance.UpdateDiscreteStates()
                : throw new ModelException($"the FMU's event has not settled after {MaxRounds} rounds");
        }

        // The states are read whatever the FMU says of them, as not all FMUs report a change.
        Instance.GetStates(arguments.States[.._states.Length]);
        Accept(arguments);
        _acceptedStates.CopyTo(_states, 0);
        Given.AsSpan(ContinuousPart).CopyTo(_inputs);
        _time = _reached;
        _isPointKnown = true;
        _wantsEvent = false;
        if (round.Terminates)
        {
            End(arguments.States);
            return;
        }

        // Some FMUs go on naming the last time event when they have no more.
        _nextEventTime = round.NextEventTime > _reached ? round.NextEventTime : double.PositiveInfinity;
        Instance.Call("EnterContinuousTimeMode");
        _mode = Mode.ContinuousTime;
        Instance.GetIndicators(_indicators);
        for (int i = 0; i < _indicators.Length; i++)
        {
            _wasAbove[i] = _indicators[i] > 0;
        }
    }

    private sealed record Saved(
        object State, double[] Given, double[] States, bool[] WasAbove, Mode Mode, double Reached, double NextEventTime);
}
