namespace BdHost.Kernel;

/// <summary>Turns the kernel's descriptions of models into those of the contracts, which are all that a plugin sees.</summary>
internal static class ForPlugins
{
    public static ExperimentSettings Settings(Experiment experiment) => new()
    {
        StartTime = experiment.StartTime,
        EndTime = experiment.EndTime,
        OutputInterval = experiment.OutputInterval,
        OutputTimes = experiment.OutputTimes,
        Solver = experiment.Solver,
        RelativeTolerance = experiment.RelativeTolerance,
        AbsoluteTolerance = experiment.AbsoluteTolerance,
        MaxStep = experiment.MaxStep,
    };

    public static ExperimentSettings Settings(RunSettings settings) => new()
    {
        StartTime = settings.Start,
        EndTime = settings.End,
        OutputInterval = settings.OutputInterval,
        OutputTimes = settings.OutputTimes,
        Solver = settings.Solver.Name,
        RelativeTolerance = settings.Options.RelativeTolerance,
        AbsoluteTolerance = settings.Options.AbsoluteTolerance,
        MaxStep = settings.Options.MaxStep,
    };

    public static Experiment ToExperiment(ExperimentSettings? settings) => new()
    {
        StartTime = settings?.StartTime,
        EndTime = settings?.EndTime,
        OutputInterval = settings?.OutputInterval,
        OutputTimes = settings?.OutputTimes,
        Solver = settings?.Solver,
        RelativeTolerance = settings?.RelativeTolerance,
        AbsoluteTolerance = settings?.AbsoluteTolerance,
        MaxStep = settings?.MaxStep,
    };

    public static ModelProblem[] Problems(IEnumerable<Diagnostic> diagnostics) =>
    [
        .. diagnostics.Select(diagnostic => new ModelProblem(diagnostic.ToString())
        {
            Message = diagnostic.Message,
            IsError = diagnostic.Severity == Severity.Error,
            Location = diagnostic.Location,
            Block = diagnostic.Block,
        }),
    ];

    public static ModelProblem[] Problems(ModelException fault) => Problems(
        (fault as DiagnosticException)?.Diagnostics ?? [new Diagnostic(Severity.Error, fault.Message, fault.Location)]);

    public static DiagramView Diagram(ExecutionPlan plan, Catalog catalog) => new DiagramViews(plan, catalog).Flat();
}
