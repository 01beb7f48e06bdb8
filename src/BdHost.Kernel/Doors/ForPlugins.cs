using System.Collections;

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

    public static DiagramView Diagram(ExecutionPlan plan, Catalog catalog) => new(
        [.. plan.Blocks.Select(block => View(block, catalog))],
        [.. plan.Wires.Select(wire => new WireView(wire.Source, wire.Output, wire.Target, wire.Input))],
        plan.Totals);

    private static BlockView View(PlanBlock block, Catalog catalog) => new(
        block.Name, block.Type, () => Arguments(block, catalog))
    {
        Location = block.Location,
        Inputs = [.. block.Placed.InputNames.Select(name => new PortView(name, null))],
        Outputs = [.. block.Placed.OutputNames.Zip(block.Outputs, (name, carries) => new PortView(name, carries))],
        ContinuousStateCount = block.ContinuousStates,
        DiscreteStateCount = block.DiscreteStates,
        Clock = block.Clock,
    };

    private static BlockArgument[] Arguments(PlanBlock block, Catalog catalog)
    {
        Block? definition = block.Placed.Definition;
        if (catalog.Find(block.Type) is not BlockType type || !type.Type.IsInstanceOfType(definition))
        {
            return [];
        }

        Block blank = type.CreateDefault();
        return [.. type.Parameters.Select(one =>
        {
            object? given = one.Property.GetValue(definition), value = WithoutParams(given);
            return new BlockArgument(one.Name, value, one.Property.GetValue(blank))
            {
                FollowsParameter = !ReferenceEquals(given, value),
            };
        })];
    }

    /// <summary>
    /// A value with numbers in place of its params, or the same object if it has none. To read a param's number would fix it in
    /// the diagram, so that later compiles could no longer change it.
    /// </summary>
    private static object? WithoutParams(object? value)
    {
        static bool HasParam(Expr number) => number.IsKnown && !number.TryGetConstant(out _);
        static Expr Present(Expr number) => HasParam(number) ? Kernel.Diagram.Peek(number) : number;
        return value switch
        {
            Expr number when HasParam(number) => Present(number),
            Signal signal when signal.Elements.ToArray() is var elements && Array.Exists(elements, HasParam) =>
                signal.WithElements(Array.ConvertAll(elements, Present)),
            IList items when items.Cast<object?>().Any(item => !ReferenceEquals(item, WithoutParams(item))) =>
                items.Cast<object?>().Select(WithoutParams).ToList(),
            _ => value,
        };
    }
}
