namespace BdHost.Fmi;

/// <summary>Chooses the step of Co-Simulation where the user gives no clock.</summary>
internal static class CommunicationStep
{
    // The number of intervals into which Modelica tools divide a run by default.
    private const int UsualIntervals = 500;

    // Steps written in decimals, such as 0.0333333333, are multiples of one another to no more than this.
    private const double MultipleTolerance = 1e-9;

    /// <summary>The clock of a block whose FMU offers only Co-Simulation.</summary>
    public static Clock DefaultClock(BlockBuilder block, FmuSetup setup)
    {
        DefaultExperiment experiment = setup.Description.Experiment;
        double start = experiment.StartTime ?? 0;
        double? declared = experiment.StepSize ?? setup.Kind.InternalStep;
        double step = declared ?? (experiment.StopTime > start
            ? (experiment.StopTime.Value - start) / UsualIntervals
            : throw new ModelException("the FMU offers only Co-Simulation and suggests no step; give one, as clock=clock(0.01)"));
        if (declared is null)
        {
            block.Warn($"the FMU offers only Co-Simulation and suggests no step, so it takes {Words.Number(step)}; "
                + "give it a clock to choose");
        }

        return new Clock(step, Math.Min(start, 0));
    }

    /// <summary>The step of an FMU that runs alone: its own, shortened if need be so that each row ends one.</summary>
    /// <param name="description">The FMU.</param>
    /// <param name="span">How long the run is.</param>
    /// <param name="rows">The time between rows, if the user gives one.</param>
    public static double Alone(ModelDescription description, double span, double? rows)
    {
        FmuInterface kind = description.CoSimulation!;
        if ((description.Experiment.StepSize ?? kind.InternalStep) is not double own)
        {
            return rows ?? (span > 0 ? span : 1) / UsualIntervals;
        }

        return rows is double interval && !IsMultiple(interval, own) && kind is { CanVaryStep: true, InternalStep: null }
            ? interval / Math.Ceiling(interval / own)
            : own;
    }

    public static bool IsMultiple(double length, double of) =>
        Math.Abs(length - Math.Round(length / of) * of) <= MultipleTolerance * length;
}
