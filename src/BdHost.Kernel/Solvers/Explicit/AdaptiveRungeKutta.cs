namespace BdHost.Kernel;

/// <summary>An explicit pair, whose error estimate chooses the steps.</summary>
internal unsafe class AdaptiveRungeKutta(OdeSystem system, SolverOptions options, Tableau tableau) : RungeKutta(system, tableau)
{
    public StepControl Control { get; } = new(tableau.Order, options.MaxStep);

    protected Tolerance Tolerance { get; } = new(options);

    public sealed override StepOutcome Advance(double limit)
    {
        PrepareFirstSlope();
        if (Control.Step == 0)
        {
            ChooseFirstStep(limit);
        }

        while (true)
        {
            double end = Control.PlanEnd(Time, limit);
            double error = Attempt(end);
            if (error <= 1)
            {
                Control.Accept(end - Time, error);
                Commit(end);
                return StepOutcome.Accepted;
            }

            if (!Control.Reject(Time, end - Time, error))
            {
                return double.IsFinite(error) ? FailTooSmall() : FailNotFinite(end);
            }
        }
    }

    /// <summary>
    /// The last step's length times the rate of the fastest mode, judged from its last two stages, which share a time (Hairer
    /// and Wanner, section IV.2). A jump in the equations between those stages also makes it large.
    /// </summary>
    public double Stiffness()
    {
        RecallInnerStages();
        double* last = Slopes[Tableau.Stages - 1];
        double* before = Slopes[Tableau.Stages - 2];
        (double slopeGap, double stateGap) = (0, 0);
        for (int i = 0; i < Vectors.Size; i++)
        {
            double weight = 1 / Tolerance.At(Current[i]);
            slopeGap = MaxNorm.Include(slopeGap, weight * (last[i] - before[i]));
            stateGap = MaxNorm.Include(stateGap, weight * (Current[i] - Trial[i]));
        }

        return stateGap > 0 ? LastStep * slopeGap / stateGap : 0;
    }

    /// <summary>
    /// Tries one step, given the first slope: fills the other stages and the candidate, and gives the error in tolerances,
    /// which is NaN if anything was not finite.
    /// </summary>
    protected virtual double Attempt(double end)
    {
        EvaluateStages(end);
        return Slopes.Norm(end - Time, Tableau.Errors[0], Current, Candidate, Tolerance);
    }

    private void ChooseFirstStep(double limit) =>
        Control.Step = new FirstStep(System, Tolerance, Vectors.AsSpan(Trial), Vectors.AsSpan(Slopes[1]))
            .Choose(Time, limit, State, Vectors.AsSpan(Slopes[0]), Tableau.Order);

    private StepOutcome FailTooSmall()
    {
        RecallInnerStages();
        for (int i = 0; i < Vectors.Size; i++)
        {
            Trial[i] = Slopes.Sum(Tableau.Errors[0], i);
        }

        return Fail(StepOutcome.StepTooSmall, Tolerance.Worst(Vectors.AsSpan(Trial), State));
    }
}
