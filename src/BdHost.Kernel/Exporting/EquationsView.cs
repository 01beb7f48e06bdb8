using BdHost.Exporting;

namespace BdHost.Kernel;

/// <summary>Fills in the view of the compiled equations that exporters get.</summary>
internal sealed class EquationsView : ModelEquations
{
    private readonly ReferenceRun _reference;

    private EquationsView(ExportedPart part, Compilation compilation, RunSettings settings, ReferenceRun reference)
    {
        _reference = reference;
        Equations equations = compilation.Equations;
        var graph = new TermGraph(settings.End);
        if (equations.Resources.Count > 0)
        {
            throw CannotExport(equations.Resources.Select(resource => (
                (BlockOrigin?)graph.OriginOf(resource.Block),
                "it cannot be exported, as it owns something outside the equations, such as an FMU or a device")));
        }

        Inputs = DeclareInputs(part, equations, graph);
        DeclareVariables(equations, graph);

        Equation[] Assign(IEnumerable<StateElement> targets, Expr[] values) =>
        [
            .. targets.Zip(values).Where(pair => !ExportedPart.IsFeed(pair.First.Block))
                .Select(pair => new Equation(graph.Of(Expr.Of(pair.First.Variable)), graph.Of(pair.Second))),
        ];
        Equation[] Copy(Assignment assignment) => Assign(assignment.Targets, assignment.Values);

        Derivatives = Assign(equations.ContinuousStates, equations.Derivatives);
        InitialValues = Copy(equations.Initial);
        AfterStep = Copy(equations.AfterStep);
        BeforeInstant = Copy(equations.BeforeInstant);
        Timers =
        [
            .. equations.Clocks.Select(clock => new TimerEquations(
                graph.OriginOf(clock.Block), isPeriodic: true, graph.Of(clock.Timing), null, Copy(Assignment.Join(clock.Ticks)))),
            .. equations.Schedules.Select(schedule => new TimerEquations(
                graph.OriginOf(schedule.Block), schedule.IsPeriodic, graph.Of(schedule.Timing),
                graph.Of(Expr.Of(schedule.Passed)), [])),
        ];
        Latches =
            [.. LatchOrder.Stages(equations.Clocks).Select(each => new LatchEquations(Timers[each.Clock], Copy(each.Latches)))];
        Handlers =
        [
            .. equations.Events.Select(handler => new HandlerEquations(
                graph.OriginOf(handler.Block), graph.Of(handler.Triggers), handler.Direction, Copy(handler.Update),
                handler.Stops)),
        ];
        Requirements =
        [
            .. equations.Requirements.Select(required =>
                new RequiredCondition(graph.OriginOf(required.Block), graph.Of(required.Condition[0]), required.Message)),
        ];
        Outputs =
        [
            .. equations.Results.Select((result, port) =>
                Named(part.OutputNames?[port] ?? result.Name, result.Template, graph.Of(result.Values))),
        ];
        Delays =
        [
            .. equations.Delays.SelectMany((delay, line) => delay.Varying.Length > 0 ? [] : delay.Source.Select(
                (source, element) => new FixedDelay(
                    graph.Delayed(line, element, graph.OriginOf(delay.Block)), graph.Of(source), graph.Of(delay.Time[0]),
                    graph.Of(delay.Initial[element])))),
        ];
        Switches =
        [
            .. graph.Modes.ToArray().Select(mode =>
                new SwitchEquations(graph.Of(Expr.Of(mode)), graph.Of(mode.Operands[0]), graph.Of(SwitchGuards.Of(mode)))),
        ];

        // A subsystem has only those of the model's params that it reads.
        var isFree = compilation.Parameters.ToLookup(
            parameter => Array.TrueForAll(Compilation.VariablesOf(parameter.Value), compilation.Tunable.Contains));
        FixedParameters = [.. isFree[false].Select(parameter => parameter.Key)];
        Parameters =
        [
            .. isFree[true]
                .Where(parameter => part.Whole is null || Array.Exists(Compilation.VariablesOf(parameter.Value), graph.Contains))
                .Select(parameter => Named(parameter.Key, parameter.Value, graph.Of([.. parameter.Value.Elements]))),
        ];
    }

    /// <param name="diagram">The model.</param>
    /// <param name="name">What the whole model is called.</param>
    /// <param name="subsystem">The full name of the subsystem to take; null for the whole.</param>
    /// <param name="overrides">Settings that take the place of the model's.</param>
    /// <exception cref="ModelException">The model or its settings are at fault, or it has no such subsystem.</exception>
    public static ModelEquations Of(Diagram diagram, string name, string? subsystem = null, Experiment? overrides = null)
    {
        Experiment experiment = diagram.Experiment.With(overrides);
        var settings = new RunSettings(experiment, diagram.Catalog);
        var part = new ExportedPart(diagram, subsystem);
        return new EquationsView(part, part.Compile(), settings, new ReferenceRun(part, experiment, diagram.Catalog))
        {
            Name = subsystem ?? name,
            StartTime = settings.Start,
            EndTime = settings.End,
            OutputInterval = settings.OutputInterval,
            OutputTimes = settings.OutputTimes,
            MaxStep = experiment.MaxStep is null ? null : settings.Options.MaxStep,
        };
    }

    public override ModelException CannotExport(IEnumerable<(BlockOrigin? Block, string Reason)> problems) =>
        new DiagnosticException(
        [
            .. problems.Select(problem => new Diagnostic(
                Severity.Error, problem.Reason, problem.Block?.Location, problem.Block?.Name, problem.Block?.TypeName)).Distinct(),
        ]);

    public override IReadOnlyList<double[]> Simulate(double maxStep, Func<int, double, double> inputAt) =>
        _reference.Rows(maxStep, inputAt);

    private static NamedTerms Named(string name, Signal template, Term[] elements) =>
        new(name, template.Shape, elements, [.. template.ColumnNames(name)]);

    private static NamedTerms[] DeclareInputs(ExportedPart part, Equations equations, TermGraph graph)
    {
        var states = new Queue<StateElement>(equations.ContinuousStates.Where(state => ExportedPart.IsFeed(state.Block)));
        Term Declare(string column) => graph.Declare(states.Peek().Variable, TermKind.Input, column, states.Dequeue().Block);
        NamedTerms Input(string name, Signal input) => Named(name, input, [.. input.ColumnNames(name).Select(Declare)]);
        return [.. part.InputNames.Zip(part.Inputs, Input)];
    }

    private static void DeclareVariables(Equations equations, TermGraph graph)
    {
        foreach (StateElement state in equations.ContinuousStates.Where(state => !ExportedPart.IsFeed(state.Block)))
        {
            graph.Declare(state.Variable, TermKind.State, state.Name, state.Block);
        }

        IEnumerable<StateElement> latched =
            equations.Clocks.SelectMany(clock => clock.Latches).SelectMany(latch => latch.Targets);
        foreach (StateElement state in equations.DiscreteStates.Concat(latched))
        {
            graph.Declare(state.Variable, TermKind.Held, state.Name, state.Block);
        }

        foreach (ScheduleEquations schedule in equations.Schedules)
        {
            graph.Declare(schedule.Passed, TermKind.Held, $"{schedule.Block.Name}.passed", schedule.Block);
        }
    }
}
