using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Dormand-Prince 5(4) on a small diagram, where a whole attempt is one emitted method. All its state is in a frame, so the run
/// can take the steps that need no attention itself, with <see cref="Attempt"/> and <see cref="Pass"/>.
/// </summary>
internal sealed unsafe class CompiledDormandPrince : Solver, IExplicitPair
{
    private readonly ScaledSystem _system;
    private readonly SolverOptions _options;
    private readonly Tolerance _tolerance;
    private readonly StepFrame _frame;
    private readonly FramePlaces _places;
    private readonly FrameRoutine _attempt;
    private readonly FrameInputs _inputs;
    private readonly double* _numbers, _times, _end, _error;
    private double _time;
    private Phase _phase;
    private int _toleranceVersion = -1;
    private int _worstState = -1;

    public CompiledDormandPrince(
        ScaledSystem system, SolverOptions options, StepFrame frame, Routine attempt, FrameInputs inputs)
    {
        _system = system;
        _options = options;
        _tolerance = system.Tolerance;
        _frame = frame;
        _places = frame.Places;
        _inputs = inputs;
        _numbers = frame.Numbers;
        _times = _numbers + _places.From;
        _end = _numbers + _places.End;
        _error = _numbers + _places.Error;
        _attempt = new FrameRoutine(attempt, frame, _end);
        _numbers[_places.Relative] = _tolerance.Relative;
        Control = new StepControl(Tableaux.DormandPrince54.Order, options.MaxStep);
    }

    private enum Phase
    {
        /// <summary>The frame holds the start of a step, but not the slope there.</summary>
        Restarted,
        Ready,

        /// <summary>It also holds an attempt, which has not been judged.</summary>
        Attempted,

        /// <summary>It holds the last step, and the present is its end.</summary>
        Taken,
    }

    public StepControl Control { get; }

    /// <summary>How many steps the run may take itself before whoever chose this method must see one.</summary>
    public long Allowance { get; set; }

    /// <summary>How many attempts have been made. Each is worth six evaluations.</summary>
    public long Attempts { get; private set; }

    public double LastStep => _frame.To - _frame.From;

    public override double Time => _time;

    public override ReadOnlySpan<double> State => _frame[_phase == Phase.Taken ? _places.End : FramePlaces.Start];

    public override int WorstState => _worstState;

    /// <summary>The default method: compiled if the system allows it, and else in its general form.</summary>
    public static Solver Create(OdeSystem system, SolverOptions options)
    {
        if ((system as ScaledSystem)?.CompiledSolver is not { } compiled)
        {
            return new AdaptiveRungeKutta(system, options, Tableaux.DormandPrince54);
        }

        compiled.Control.Reset();
        compiled.Allowance = long.MaxValue;
        return compiled;
    }

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        Scalars.Copy(state[.._places.Size], _frame[FramePlaces.Start]);
        _time = time;
        _phase = Phase.Restarted;
    }

    public override void Interpolate(double time, Span<double> state)
    {
        if (time == _time || _phase != Phase.Taken)
        {
            State.CopyTo(state);
        }
        else
        {
            _frame.Interpolate(time, state);
        }
    }

    public override StepOutcome Advance(double limit)
    {
        Prepare();
        if (Control.Step == 0)
        {
            Control.Step = new FirstStep(_system, _tolerance, _frame[_places.End], _frame[_places.LastSlope])
                .Choose(_time, limit, State, _frame[_places.FirstSlope], Tableaux.DormandPrince54.Order);
        }

        for (int rejections = 1; ; rejections++)
        {
            double end = Control.PlanEnd(_time, limit);
            double error = _phase == Phase.Attempted && _frame.To == end ? *_error : Attempt(end);
            if (error <= 1)
            {
                Accept(end, error);
                _phase = Phase.Taken;
                _frame.IsTaken = true;
                return StepOutcome.Accepted;
            }

            _phase = Phase.Ready;
            bool mayRetry = _tolerance.Scales?.Revise(_system, _time, State, end - _time, limit, rejections) == true;
            if (!mayRetry && !Control.Reject(_time, end - _time, error))
            {
                return Fail(end, error);
            }
        }
    }

    public double Stiffness() => LastStep * IExplicitPair.FastestRate(
        _tolerance, _frame[_places.End], _frame[_places.LastSlope], _frame[_places.InnerState], _frame[_places.InnerSlope]);

    /// <summary>Puts the present states and their slope at the start of the frame.</summary>
    public void Prepare()
    {
        if (_phase == Phase.Restarted)
        {
            _system.Derivatives(_time, _frame[FramePlaces.Start], _frame[_places.FirstSlope]);
            _phase = Phase.Ready;
        }
        else if (_phase == Phase.Taken)
        {
            Carry();
        }
    }

    /// <summary>Tries a step from the start of the frame, and gives its error in tolerances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Attempt(double end)
    {
        if (_toleranceVersion != _tolerance.Version)
        {
            TakeTolerances();
        }

        _times[0] = _time;
        _times[1] = end;
        _frame.IsWatched = false;
        _inputs.Fill();
        _attempt.Run();
        Attempts++;
        _phase = Phase.Attempted;
        return *_error;
    }

    /// <summary>Accepts the last attempt, and starts the next step from its end. Its dense output is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(double end, double error)
    {
        Accept(end, error);
        Carry();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accept(double end, double error)
    {
        Control.AcceptSteadily(end - _time, error);
        _time = end;
        _tolerance.Scales?.Accept(_frame[_places.End]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Carry()
    {
        // The end and its slope lie just before the error.
        for (double* source = _end, target = _numbers, error = _error; source < error; source += 2, target += 2)
        {
            (target[0], target[1]) = (source[0], source[1]);
        }

        _phase = Phase.Ready;
    }

    private void TakeTolerances()
    {
        _toleranceVersion = _tolerance.Version;
        _tolerance.Absolute.CopyTo(_frame[_places.Absolute]);
    }

    /// <summary>The general form repeats the failed step, as it can tell which state was to blame.</summary>
    private StepOutcome Fail(double end, double error)
    {
        var general = new AdaptiveRungeKutta(_system, _options, Tableaux.DormandPrince54);
        general.Restart(_time, State);
        StepOutcome outcome = general.Explain(end, error);
        _worstState = general.WorstState;
        return outcome;
    }
}
