namespace BdHost.Kernel;

/// <summary>
/// Runs Dormand-Prince 5(4) until stiffness holds its steps back, and Radau IIA for as long as that pays. Radau is the partner
/// because it keeps its order across restarts and is stable for every decaying oscillation. A method is changed only at the
/// start of a step, so dense output always comes from the one that took the last.
/// </summary>
internal sealed class AutoSolver : Solver
{
    // A prime, so that looks do not fall in step with a clock.
    private const int StepsBetweenLooks = 31;
    private const int SignsNeeded = 10;
    private const int MostPatience = 1 << 16;
    private const int StepsBetweenReviews = 24;
    private const int MostRescues = 3;

    // How many explicit steps one implicit step costs, and so must replace.
    private const double ImplicitCost = 3;

    // The step times the fastest rate. The explicit method is unstable beyond 3.3, and at tight tolerances a fast mode holds
    // it well below that; but so do plain oscillations, so the faint sign counts only once a run is long enough to risk a trial.
    private const double StabilityLimit = 3.3;
    private const double ClearSign = 1.5;
    private const double FaintSign = 0.5;
    private const int LooksInLongRun = 300;

    private readonly OdeSystem _system;
    private readonly SolverOptions _options;
    private readonly Solver _explicit;
    private readonly IExplicitPair _pair;
    private readonly CompiledDormandPrince? _compiled;
    private Radau? _implicit;
    private Solver _current;
    private int _countdown = StepsBetweenLooks;
    private int _patience = StepsBetweenLooks;
    private long _looks;
    private int _lent;
    private int _signs;
    private int _rescues;
    private bool _hasSign;
    private double _explicitReach;

    /// <summary>How many explicit steps the implicit ones since the last review have saved.</summary>
    private double _stepsSaved;

    public AutoSolver(OdeSystem system, SolverOptions options)
    {
        _system = system;
        _options = options;
        _current = _explicit = CompiledDormandPrince.Create(system, options);
        _pair = (IExplicitPair)_explicit;
        _compiled = _explicit as CompiledDormandPrince;
        LendSteps();
    }

    public override double Time => _current.Time;

    public override ReadOnlySpan<double> State => _current.State;

    public override int WorstState => _current.WorstState;

    /// <summary>Whether the implicit method took the last step.</summary>
    public bool IsStiff => _current != _explicit;

    private Radau Implicit => _implicit ??= new Radau(_system, _options);

    private double Sign => _looks < LooksInLongRun ? ClearSign : FaintSign;

    public override void Restart(double time, ReadOnlySpan<double> state) => _current.Restart(time, state);

    public override void Interpolate(double time, Span<double> state) => _current.Interpolate(time, state);

    public override StepOutcome Advance(double limit)
    {
        _countdown -= (int)(_lent - (_compiled?.Allowance ?? 0)) + 1;
        StepOutcome outcome = _countdown > 0 && !IsStiff ? _explicit.Advance(limit) : AdvanceAndWatch(limit);
        outcome = outcome == StepOutcome.Accepted ? outcome : Rescue(outcome, limit);
        LendSteps();
        return outcome;
    }

    /// <summary>Lets the run take the explicit method's steps itself, up to the next look.</summary>
    private void LendSteps()
    {
        if (_compiled is not null)
        {
            _compiled.Allowance = _lent = IsStiff ? 0 : Math.Max(0, _countdown - 1);
        }
    }

    private StepOutcome AdvanceAndWatch(double limit)
    {
        if (_countdown <= 0 && IsStiff)
        {
            ReviewImplicit();
        }
        else if (_hasSign)
        {
            ConfirmStiffness();
        }

        double from = Time;
        StepOutcome outcome = _current.Advance(limit);
        if (outcome != StepOutcome.Accepted)
        {
            return outcome;
        }

        // Step by step, since a model may be stiff on only one side of a switch.
        _stepsSaved += IsStiff ? Math.Max(1, (Time - from) * Implicit.Jacobian.FastestRate() / _explicitReach) : 0;

        if (_countdown <= 0)
        {
            Look(limit);
        }

        return outcome;
    }

    // The cheap sign, from the explicit step just taken. It counts only if longer steps would be allowed.
    private void Look(double limit)
    {
        double room = Math.Min(_options.MaxStep, (limit - Time) / 3);
        bool isSign = room > ImplicitCost * _pair.LastStep && _pair.Stiffness() > Sign;
        _looks++;
        _signs = isSign ? _signs + 1 : Math.Max(0, _signs - 2);
        _hasSign = _signs >= SignsNeeded;
        _countdown = _signs > 0 ? 1 : StepsBetweenLooks;
    }

    // A chattering switch gives the same sign, but has no fast mode in its Jacobian.
    private void ConfirmStiffness()
    {
        Implicit.Jacobian.Update(Time, State);
        double reach = _pair.Control.Step * Implicit.Jacobian.FastestRate();
        if (reach > 0.7 * Sign)
        {
            UseImplicit(Math.Min(reach, StabilityLimit), _pair.Control.Step);
        }
        else
        {
            WaitLonger();
        }
    }

    private void ReviewImplicit()
    {
        double explicitStep = _explicitReach / Implicit.Jacobian.FastestRate();
        double gain = _stepsSaved / (StepsBetweenReviews * ImplicitCost);
        _stepsSaved = 0;
        _countdown = StepsBetweenReviews;
        if (gain > 2)
        {
            _patience = StepsBetweenLooks / 2;
            _rescues = 0;
        }
        else if (gain < 1 && explicitStep > 100 * StepControl.Shortest(Time))
        {
            UseExplicit(Math.Min(explicitStep, Implicit.Control.Step));
        }
    }

    // Each method can pass points where the other sticks. A few tries are enough to tell that both are stuck.
    private StepOutcome Rescue(StepOutcome outcome, double limit)
    {
        if (outcome == StepOutcome.NotFinite || ++_rescues > MostRescues)
        {
            return outcome;
        }

        if (IsStiff)
        {
            UseExplicit(step: 0);
        }
        else
        {
            UseImplicit(StabilityLimit, step: 0);
        }

        return _current.Advance(limit);
    }

    private void UseImplicit(double explicitReach, double step)
    {
        Implicit.Restart(Time, State);
        Implicit.Control.Step = step;
        _current = Implicit;
        _explicitReach = explicitReach;
        _stepsSaved = 0;
        _countdown = StepsBetweenReviews;
        _signs = 0;
        _hasSign = false;
    }

    private void UseExplicit(double step)
    {
        _explicit.Restart(Time, State);
        _pair.Control.Step = step;
        _current = _explicit;
        WaitLonger();
    }

    private void WaitLonger()
    {
        _patience = Math.Min(2 * _patience, MostPatience);
        _countdown = _patience;
        _signs = 0;
        _hasSign = false;
    }
}
