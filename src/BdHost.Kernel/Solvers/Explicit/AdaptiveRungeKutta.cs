namespace BdHost.Kernel;

/// <summary>An explicit pair, whose error estimate chooses the steps.</summary>
internal unsafe class AdaptiveRungeKutta(OdeSystem system, SolverOptions options, Tableau tableau)
    : RungeKutta(system, tableau), IExplicitPair
{
    private readonly StepFrame? _frame = tableau == Tableaux.DormandPrince54 ? (system as ScaledSystem)?.FrameToFill : null;

    public StepControl Control { get; } = new(tableau.Order, options.MaxStep);

    protected Tolerance Tolerance { get; } = Tolerance.For(system, options);

    public sealed override StepOutcome Advance(double limit)
    {
        PrepareFirstSlope();
        if (Control.Step == 0)
        {
            ChooseFirstStep(limit);
        }

        for (int rejections = 1; ; rejections++)
        {
            double end = Control.PlanEnd(Time, limit);
            double error = Attempt(end);
            if (error <= 1)
            {
                Control.Accept(end - Time, error);
                Describe(end);
                Commit(end);
                Tolerance.Scales?.Accept(State);
                return StepOutcome.Accepted;
            }

            bool mayRetry = Tolerance.Scales?.Revise(System, Time, State, end - Time, limit, rejections) == true;
            if (!mayRetry && !Control.Reject(Time, end - Time, error))
            {
                return Fail(end, error);
            }
        }
    }

    public double Stiffness() => LastStep * IExplicitPair.FastestRate(
        Tolerance, State, Vectors.AsSpan(Slopes[Tableau.Stages - 1]), Vectors.AsSpan(Trial),
            Vectors.AsSpan(Slopes[Tableau.Stages - 2]));

    /// <summary>Repeats a step from the present that has failed with some error, to find the state that was to blame.</summary>
    public StepOutcome Explain(double end, double error)
    {
        PrepareFirstSlope();
        Attempt(end);
        return Fail(end, error);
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

    private StepOutcome Fail(double end, double error) => double.IsFinite(error) ? FailTooSmall() : FailNotFinite(end);

    /// <summary>Leaves the step that is about to be committed in the run's frame.</summary>
    private void Describe(double end)
    {
        if (_frame is not { Places: var places } frame)
        {
            return;
        }

        frame.From = Time;
        frame.To = end;
        frame.IsTaken = true;
        frame.IsWatched = false;
        State.CopyTo(frame[FramePlaces.Start]);
        Vectors.AsSpan(Slopes[0]).CopyTo(frame[places.FirstSlope]);
        Vectors.AsSpan(Candidate).CopyTo(frame[places.End]);
        Vectors.AsSpan(Slopes[Tableau.Stages - 1]).CopyTo(frame[places.LastSlope]);
        Vectors.AsSpan(Scratch).Clear();
        Slopes.Add(Scratch, end - Time, Tableau.Bulge, Scratch);
        Vectors.AsSpan(Scratch).CopyTo(frame[places.Bulge]);
    }

    private void ChooseFirstStep(double limit) =>
        Control.Step = new FirstStep(System, Tolerance, Vectors.AsSpan(Trial), Vectors.AsSpan(Slopes[1]))
            .Choose(Time, limit, State, Vectors.AsSpan(Slopes[0]), Tableau.Order);

    private StepOutcome FailTooSmall()
    {
        for (int i = 0; i < Vectors.Size; i++)
        {
            Trial[i] = Slopes.Sum(Tableau.Errors[0], i);
        }

        return Fail(StepOutcome.StepTooSmall, Tolerance.Worst(Vectors.AsSpan(Trial), State));
    }
}
