namespace BdHost.Kernel;

/// <summary>
/// What the stiff methods share: when to renew the Jacobian and its factors, and what to do when a step fails. A method
/// supplies the iteration, the error estimate and the dense output.
/// </summary>
internal abstract class ImplicitSolver(OdeSystem system, SolverOptions options, int errorOrder, NewtonMonitor newton) : Solver
{
    // The Jacobian is evaluated again after this many steps, even if Newton's method still converges.
    private const int MaxJacobianAge = 40;

    // A failed iteration gives no error estimate to choose the next step by, so the step shrinks by this factor.
    private const double ShrinkAfterNewtonFailure = 0.3;

    // The factors serve for a step that differs from theirs by this share; the iteration makes up the difference.
    private const double MaxMismatch = 0.02;

    private double _time;
    private int _worstState = -1;
    private int _jacobianAge = int.MaxValue;
    private long _factoredVersion = -1;
    private double _factoredStep;

    public sealed override double Time => _time;

    public sealed override int WorstState => _worstState;

    public StepControl Control { get; } = new(errorOrder, options.MaxStep);

    public JacobianCache Jacobian { get; } = new(system);

    protected OdeSystem System => system;

    protected Tolerance Tolerance { get; } = Tolerance.For(system, options);

    protected NewtonMonitor Newton => newton;

    /// <summary>The slope at which the iteration last stopped, to tell which state made a step fail.</summary>
    protected abstract ReadOnlySpan<double> LastRates { get; }

    /// <summary>The last error estimate or correction, for the same purpose.</summary>
    protected abstract ReadOnlySpan<double> LastError { get; }

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        // The equations may have switched. A matrix left over from a stiffer mode would hide both motion and error.
        _time = time;
        RenewJacobian();
        newton.Forget();
    }

    public sealed override StepOutcome Advance(double limit)
    {
        if (!Prepare(limit))
        {
            return Fail(NewtonStatus.NotFinite);
        }

        for (int rejections = 1; ; rejections++)
        {
            double end = PlanEnd(limit);
            NewtonStatus status = Iterate(end);
            double error = status == NewtonStatus.Converged ? EstimateError(end) : 0;
            status = double.IsNaN(error) ? NewtonStatus.NotFinite : status;
            if (status == NewtonStatus.Converged && error <= 1)
            {
                _jacobianAge++;
                Commit(end, error);
                _time = end;
                Tolerance.Scales?.Accept(State);
                return StepOutcome.Accepted;
            }

            bool mayRetry = status is NewtonStatus.Converged or NewtonStatus.TooSlow
                && Tolerance.Scales?.Revise(system, _time, State, end - _time, limit, rejections) == true;
            if (!mayRetry && !PrepareRetry(status, end - _time, error))
            {
                return Fail(status);
            }
        }
    }

    /// <summary>Makes what the first step after a restart needs. False if the slope there is not finite.</summary>
    protected abstract bool Prepare(double limit);

    protected virtual double PlanEnd(double limit) => Control.PlanEnd(_time, limit);

    /// <summary>Solves the implicit equations of a step.</summary>
    protected abstract NewtonStatus Iterate(double end);

    /// <summary>The error of the step just solved, in tolerances; NaN if it led to a slope that is not finite.</summary>
    protected abstract double EstimateError(double end);

    /// <summary>Keeps the step just solved, and chooses the next. <see cref="Time"/> is still its start.</summary>
    protected abstract void Commit(double end, double error);

    /// <summary>Shortens the step after too large an error. False if it is time to give up.</summary>
    protected virtual bool Reject(double step, double error) => Control.Reject(_time, step, error);

    /// <summary>Factors the iteration matrices. False if one is singular.</summary>
    protected abstract bool Factor(double step);

    protected void RenewJacobian() => _jacobianAge = int.MaxValue;

    /// <summary>Brings the Jacobian, at a point, and the factors up to date if they need it. False if singular.</summary>
    protected bool EnsureFactors(double step, double time, ReadOnlySpan<double> state)
    {
        bool stepFits = Math.Abs(step - _factoredStep) <= MaxMismatch * step;

        // An exact Jacobian costs less than its factors, so new factors get a new one.
        if (_jacobianAge >= (stepFits ? MaxJacobianAge : 1))
        {
            Jacobian.Update(time, state);
            _jacobianAge = 0;
        }

        if (stepFits && _factoredVersion == Jacobian.Version)
        {
            return true;
        }

        newton.Forget();
        _factoredVersion = Jacobian.Version;
        _factoredStep = Factor(step) ? step : 0;
        return _factoredStep > 0;
    }

    /// <summary>Prepares another attempt, with a fresh Jacobian or a shorter step. False if it is time to give up.</summary>
    private bool PrepareRetry(NewtonStatus status, double step, double error)
    {
        if (status == NewtonStatus.Converged)
        {
            return Reject(step, error);
        }

        bool wasFresh = _jacobianAge == 0;
        RenewJacobian();
        newton.Forget();
        return (status == NewtonStatus.TooSlow && !wasFresh)
            || Control.Shrink(_time, step, ShrinkAfterNewtonFailure, notFinite: status == NewtonStatus.NotFinite);
    }

    private StepOutcome Fail(NewtonStatus status)
    {
        (StepOutcome outcome, _worstState) = status switch
        {
            NewtonStatus.NotFinite => (StepOutcome.NotFinite, MaxNorm.FirstNotFinite(LastRates)),
            NewtonStatus.Singular => (StepOutcome.SingularJacobian, -1),
            _ => (StepOutcome.StepTooSmall, Tolerance.Worst(LastError, State)),
        };
        return outcome;
    }
}
