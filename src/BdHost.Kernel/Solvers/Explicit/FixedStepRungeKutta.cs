namespace BdHost.Kernel;

/// <summary>An explicit method with no error control. Steps end at multiples of their length from the last restart.</summary>
internal sealed unsafe class FixedStepRungeKutta(OdeSystem system, SolverOptions options, Tableau tableau)
    : RungeKutta(system, tableau)
{
    private readonly double _step = options.MaxStep;
    private double _origin;
    private long _pointsPassed;

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        base.Restart(time, state);
        _origin = time;
        _pointsPassed = 0;
    }

    public override StepOutcome Advance(double limit)
    {
        double point = _origin + (_pointsPassed + 1) * _step;
        double slack = StepControl.Slack(_step, limit);
        double end = point + slack >= limit ? limit : point;
        if (point <= Time)
        {
            return Fail(StepOutcome.StepTooSmall, -1);
        }

        PrepareFirstSlope();
        EvaluateStages(end);
        if (Vectors.FirstNotFinite(Candidate) >= 0)
        {
            return FailNotFinite(end);
        }

        _pointsPassed += end + slack >= point ? 1 : 0;
        Commit(end);
        return StepOutcome.Accepted;
    }
}
