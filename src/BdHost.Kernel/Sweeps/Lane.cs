namespace BdHost.Kernel;

/// <summary>
/// One run in a <see cref="LaneBank"/>. It is a run like any other, whose quiet steps the bank takes for it. Its start, its
/// instants and every step that needs attention are the work of its own <see cref="Kernel.Stepper"/>.
/// </summary>
internal sealed class Lane
{
    private readonly Action<SweepRow, RunState> _setParameters;
    private readonly double[] _probe;
    private readonly double[] _probeSlope;

    public Lane(Model model, RunOptions options, Action<SweepRow, RunState> setParameters)
    {
        _setParameters = setParameters;
        Run = new RunState(model, options);
        Stepper = new Stepper(Run, model.Columns, options);
        int size = Run.State.Length;
        Slope = new double[size];
        _probe = new double[size];
        _probeSlope = new double[size];
    }

    public RunState Run { get; }

    public Stepper Stepper { get; }

    public StepControl Control => ((IExplicitPair)Run.Solver).Control;

    /// <summary>The row of the run that was begun last.</summary>
    public SweepRow Row { get; private set; } = null!;

    /// <summary>The derivative at the present.</summary>
    public double[] Slope { get; }

    /// <summary>Where the present stretch ends.</summary>
    public double Limit { get; private set; }

    /// <summary>How many looks in a row have found the run stiff, or all but stuck.</summary>
    public int BadLooks { get; set; }

    public double TimeAtLastLook { get; set; }

    public void Begin(SweepRow row)
    {
        Row = row;
        _setParameters(row, Run);
        Stepper.Initialise();
        Stepper.Summariser?.RecordNow();
        BadLooks = 0;
        TimeAtLastLook = Run.Time;
    }

    /// <summary>Takes a step that needs attention, and the next too if a function has yet to leave zero.</summary>
    public void TakeOwnStep()
    {
        double end = Run.Settings.End;
        Stepper.Step(end);
        if (Stepper.Events is { StoppedBy: null, Guards.HasCrossingOnZero: true } && Run.Time < end)
        {
            Stepper.Step(end);
        }
    }

    /// <summary>
    /// Passes the instants of the present. Says whether there is more to integrate; if not, the row is complete.
    /// </summary>
    public bool PassInstants()
    {
        double end = Run.Settings.End;
        while (true)
        {
            Limit = Stepper.NextLimit(end);
            bool hasStopped = Stepper.Events?.StoppedBy is not null;
            if (!hasStopped && Limit - Run.Time > Run.Settings.Rounding(Limit))
            {
                break;
            }

            if (hasStopped || (Run.Time >= end && !Stepper.HasInstantDue))
            {
                Row.Values = Stepper.FinalValues();
                return false;
            }

            Stepper.Step(end);
        }

        Stepper.System.Derivatives(Run.Time, Run.State, Slope);
        if (Run.Solver is IExplicitPair { Control.Step: 0 })
        {
            Control.Step = new FirstStep(Stepper.System, Run.Tolerance, _probe, _probeSlope)
                .Choose(Run.Time, Limit, Run.State, Slope, Tableaux.DormandPrince54.Order);
        }

        return true;
    }
}
