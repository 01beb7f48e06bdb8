namespace BdHost.Kernel;

/// <summary>
/// Runs Dormand-Prince 5(4) until stiffness holds its steps back, and Radau IIA for as long as that pays. Radau is the partner
/// because it keeps its order across restarts and is stable for every decaying oscillation. A method is changed only at the
/// start of a step, so dense output always comes from the one that took the last.
/// </summary>
internal sealed class AutoSolver : Solver
{
    // Stiffness is checked this often. It is a prime, so that the checks do not fall in step with a clock.
    private const int StepsBetweenChecks = 31;

    // Each false alarm doubles the wait for the next check, up to this many steps.
    private const int MaxWait = 1 << 16;

    // A check that finds stiffness adds one to the evidence, and one that does not takes some away.
    private const int EvidenceNeeded = 10;
    private const int EvidenceLostPerMiss = 2;

    // The implicit method is reviewed this often. If it is this many times faster, the false alarms are forgotten.
    private const int StepsBetweenReviews = 24;
    private const double ClearSpeedUp = 2;
    private const int MaxRescues = 3;

    // How many explicit steps one implicit step costs, and so must replace.
    private const double ImplicitCost = 3;

    // The implicit method pays only if at least this many of its steps fit before the next stop.
    private const double MinImplicitSteps = 3;

    // The explicit method takes over only if its step would be this many times the shortest that time can resolve.
    private const double MinResolvedStep = 100;

    // Stiffness is measured as the step times the largest eigenvalue. The explicit method is unstable beyond 3.3, and at tight
    // tolerances a fast mode holds it well below that. So do plain oscillations, though, so the lower threshold applies only
    // once a run is long enough for a wasted trial not to matter.
    private const double StabilityLimit = 3.3;
    private const double EarlyThreshold = 1.5;
    private const double LateThreshold = 0.5;
    private const int ChecksInLongRun = 300;

    // The Jacobian's estimate of stiffness is rough too, so it need only reach this share of the threshold.
    private const double ConfirmingShare = 0.7;

    private readonly OdeSystem _system;
    private readonly SolverOptions _options;
    private readonly Solver _explicit;
    private readonly IExplicitPair _pair;
    private readonly CompiledDormandPrince? _compiled;
    private Radau? _implicit;
    private Solver _current;
    private int _countdown = StepsBetweenChecks;
    private int _wait = StepsBetweenChecks;
    private long _checks;
    private int _stepsLent;
    private int _evidence;
    private int _rescues;
    private bool _suspectsStiffness;

    /// <summary>The stiffness at which the explicit method was held when it was last given up.</summary>
    private double _explicitStiffness;

    /// <summary>How many explicit steps the implicit ones since the last review have saved.</summary>
    private double _stepsSaved;

    public AutoSolver(OdeSystem system, SolverOptions options)
    {
        _system = system;
        _options = options;
        _explicit = CompiledDormandPrince.Create(system, options);
        _current = _explicit;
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

    private double StiffnessThreshold => _checks < ChecksInLongRun ? EarlyThreshold : LateThreshold;

    public override void Restart(double time, ReadOnlySpan<double> state) => _current.Restart(time, state);

    public override void Interpolate(double time, Span<double> state) => _current.Interpolate(time, state);

    public override StepOutcome Advance(double limit)
    {
        int takenByRun = (int)(_stepsLent - (_compiled?.Allowance ?? 0));
        _countdown -= takenByRun + 1;
        StepOutcome outcome = _countdown > 0 && !IsStiff ? _explicit.Advance(limit) : AdvanceAndWatch(limit);
        outcome = outcome == StepOutcome.Accepted ? outcome : RetryWithOtherMethod(outcome, limit);
        LendSteps();
        return outcome;
    }

    /// <summary>Lets the run take the explicit method's steps itself, without calling this class, up to the next check.</summary>
    private void LendSteps()
    {
        if (_compiled is not null)
        {
            _stepsLent = IsStiff ? 0 : Math.Max(0, _countdown - 1);
            _compiled.Allowance = _stepsLent;
        }
    }

    private StepOutcome AdvanceAndWatch(double limit)
    {
        if (_countdown <= 0 && IsStiff)
        {
            ReviewImplicit();
        }
        else if (_suspectsStiffness)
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
        _stepsSaved += IsStiff ? Math.Max(1, (Time - from) * Implicit.Jacobian.FastestRate() / _explicitStiffness) : 0;

        if (_countdown <= 0)
        {
            CheckStiffness(limit);
        }

        return outcome;
    }

    // A cheap estimate, from the stages of the explicit step just taken. It counts only if longer steps would be allowed.
    private void CheckStiffness(double limit)
    {
        double room = Math.Min(_options.MaxStep, (limit - Time) / MinImplicitSteps);
        bool looksStiff = room > ImplicitCost * _pair.LastStep && _pair.Stiffness() > StiffnessThreshold;
        _checks++;
        _evidence = looksStiff ? _evidence + 1 : Math.Max(0, _evidence - EvidenceLostPerMiss);
        _suspectsStiffness = _evidence >= EvidenceNeeded;
        _countdown = _evidence > 0 ? 1 : StepsBetweenChecks;
    }

    // A chattering switch looks stiff to the cheap estimate, but has no fast mode in its Jacobian.
    private void ConfirmStiffness()
    {
        Implicit.Jacobian.Update(Time, State);
        double stiffness = _pair.Control.Step * Implicit.Jacobian.FastestRate();
        if (stiffness > ConfirmingShare * StiffnessThreshold)
        {
            UseImplicit(Math.Min(stiffness, StabilityLimit), _pair.Control.Step);
        }
        else
        {
            WaitLonger();
        }
    }

    private void ReviewImplicit()
    {
        double explicitStep = _explicitStiffness / Implicit.Jacobian.FastestRate();
        double speedUp = _stepsSaved / (StepsBetweenReviews * ImplicitCost);
        _stepsSaved = 0;
        _countdown = StepsBetweenReviews;
        if (speedUp > ClearSpeedUp)
        {
            _wait = StepsBetweenChecks / 2;
            _rescues = 0;
        }
        else if (speedUp < 1 && explicitStep > MinResolvedStep * StepControl.Shortest(Time))
        {
            UseExplicit(Math.Min(explicitStep, Implicit.Control.Step));
        }
    }

    // Each method can pass points where the other sticks. A few tries are enough to tell that both are stuck.
    private StepOutcome RetryWithOtherMethod(StepOutcome outcome, double limit)
    {
        if (outcome == StepOutcome.NotFinite || ++_rescues > MaxRescues)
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

    private void UseImplicit(double explicitStiffness, double step)
    {
        Implicit.Restart(Time, State);
        Implicit.Control.Step = step;
        _current = Implicit;
        _explicitStiffness = explicitStiffness;
        _stepsSaved = 0;
        _countdown = StepsBetweenReviews;
        _evidence = 0;
        _suspectsStiffness = false;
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
        _wait = Math.Min(2 * _wait, MaxWait);
        _countdown = _wait;
        _evidence = 0;
        _suspectsStiffness = false;
    }
}
