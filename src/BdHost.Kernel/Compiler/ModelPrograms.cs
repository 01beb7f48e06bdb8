namespace BdHost.Kernel;

/// <summary>A program whose results replace some of a run's values.</summary>
internal sealed record Update(GraphProgram Program, StateElement[] Targets, Address[] Addresses);

/// <summary>The latches of one clock that depend only on latches of earlier stages.</summary>
internal sealed record LatchStage(int Clock, Update Update);

/// <summary>An event, and where its triggers are among the guards or, if it has no direction, among the conditions.</summary>
internal sealed record EventProgram(EventEquations Equations, int FirstTrigger, Update Update);

/// <summary>The graph divided into programs, so that each occasion in a run computes only what it needs.</summary>
internal sealed class ModelPrograms
{
    private readonly Lazy<(SparsePattern Pattern, GraphProgram Entries)> _jacobian;
    private readonly Lazy<GraphProgram> _displays;

    public ModelPrograms(Compilation compilation)
    {
        Equations = compilation.Equations;
        Expr[] roots = Equations.Join(Equations.Roots);
        List<Node> nodes = GraphWalk.Collect(roots, node => !node.IsFixed);
        Modes = [.. nodes.Where(node => node.Op == Op.Located)];
        Node[] invariants = FindInvariants(nodes.Select(node => node.Operands).Append(roots));
        Allocate(compilation, invariants);
        ParameterSlots = 1 + compilation.Tunable.Count;

        Invariants = new GraphProgram(Array.ConvertAll(invariants, Expr.Of), Layout, computes: node => node.IsFixed);
        InvariantSlots = Array.ConvertAll(invariants, Layout.Hold);
        Initial = UpdateOf(Equations.Initial);
        AfterStep = UpdateOf(Equations.AfterStep);
        BeforeInstant = UpdateOf(Equations.BeforeInstant);
        Derivatives = new GraphProgram(Equations.Derivatives, Layout);
        Results = ProgramOf(Equations.Results.Select(result => result.Values));
        Prints = ProgramOf(Equations.Prints.Select(print => print.Signal.Values));
        Requirements = ProgramOf(Equations.Requirements.Select(requirement => requirement.Condition));
        Ticks = [.. Equations.Clocks.Select(clock => UpdateOf(Assignment.Join(clock.Ticks)))];
        Latches = [.. LatchOrder.Stages(Equations.Clocks).Select(stage => new LatchStage(stage.Clock, UpdateOf(stage.Latches)))];
        DelaySources = [.. Equations.Delays.Select(delay => new GraphProgram(delay.Source, Layout))];
        ResourceInputs = ProgramOf(Equations.Resources.Select(resource => resource.Inputs));

        ModeValues = ProgramOf(Modes.Select(mode => mode.Operands));
        ModeSlots = Array.ConvertAll(Modes, Layout.Hold);
        List<Expr> guards = [], conditions = [];
        Events = [.. Equations.Events.Select(e =>
        {
            List<Expr> triggers = e.Direction is null ? conditions : guards;
            triggers.AddRange(e.Triggers);
            return new EventProgram(e, triggers.Count - e.Triggers.Length, UpdateOf(e.Update));
        })];
        CrossingCount = guards.Count;
        Guards = ProgramOf([[.. guards], .. Modes.Select(ModeGuards.Of)]);
        Conditions = new GraphProgram([.. conditions], Layout);
        AfterStepDisturbs = IsReadBy(AfterStep, Derivatives, Guards, ModeValues, Conditions);

        _jacobian =
            new(() => Differentiate(Equations.Derivatives, [.. Equations.ContinuousStates.Select(state => state.Variable)]));
        Inlined = new InlinedPrograms(this);
        _displays = new(() => ProgramOf(Equations.Displays.Select(display => display.Signal.Values)));
    }

    public Equations Equations { get; }

    public Layout Layout { get; } = new();

    /// <summary>How many of the held values, from the first, are given to a run: its end time and its params.</summary>
    public int ParameterSlots { get; }

    /// <summary>What depends on params alone, computed when they change.</summary>
    public GraphProgram Invariants { get; }

    public int[] InvariantSlots { get; }

    public Update Initial { get; }

    public Update AfterStep { get; }

    public Update BeforeInstant { get; }

    /// <summary>Whether the solver or an event can see what <see cref="AfterStep"/> changes, and so must start afresh.</summary>
    public bool AfterStepDisturbs { get; }

    public GraphProgram Derivatives { get; }

    public (SparsePattern Pattern, GraphProgram Entries) Jacobian => _jacobian.Value;

    public InlinedPrograms Inlined { get; }

    public GraphProgram Results { get; }

    public GraphProgram Displays => _displays.Value;

    public GraphProgram Prints { get; }

    public GraphProgram Requirements { get; }

    /// <summary>One for each clock.</summary>
    public Update[] Ticks { get; }

    /// <summary>In the order of the data flow.</summary>
    public LatchStage[] Latches { get; }

    public GraphProgram[] DelaySources { get; }

    public GraphProgram ResourceInputs { get; }

    /// <summary>The located comparisons and roundings, which are frozen during a step.</summary>
    public Node[] Modes { get; }

    /// <summary>What each mode would be if it were not frozen.</summary>
    public GraphProgram ModeValues { get; }

    public int[] ModeSlots { get; }

    public EventProgram[] Events { get; }

    /// <summary>The events' crossing functions, and then functions that turn positive when a mode is out of date.</summary>
    public GraphProgram Guards { get; }

    /// <summary>How many of the guards are crossing functions.</summary>
    public int CrossingCount { get; }

    public GraphProgram Conditions { get; }

    /// <summary>The structurally non-zero derivatives of some values by some variables, row by row.</summary>
    public (SparsePattern Pattern, GraphProgram Entries) Differentiate(Expr[] values, Variable[] variables)
    {
        Dictionary<Variable, int> columns = variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var differentiator = new Differentiator(
            variable => columns.TryGetValue(variable, out int column) ? [new Partial(column, 1)] : [],
            variables.Aggregate(Dependence.None, (all, variable) => all | variable.Dependence) & ~Dependence.Continuous);
        var starts = new int[values.Length + 1];
        List<Partial> entries = [];
        for (int row = 0; row < values.Length; row++)
        {
            entries.AddRange(differentiator.Of(values[row]));
            starts[row + 1] = entries.Count;
        }

        Rewriter optimiser = Optimiser.Create(_ => true, enters: node => !Layout.Contains(node));
        return (new SparsePattern(starts, entries.Select(entry => entry.Direction).ToArray()),
            new GraphProgram([.. entries.Select(entry => optimiser.Apply(entry.Value))], Layout));
    }

    private static bool IsReadBy(Update update, params GraphProgram[] programs)
    {
        HashSet<Node?> targets = [.. update.Targets.Select(target => target.Variable)];
        return targets.Count > 0 && programs.Any(program => program.Tape.Code.Any(step => targets.Contains(step.Node)));
    }

    private static Node[] FindInvariants(IEnumerable<Expr[]> used)
    {
        List<Node> found = [];
        foreach (Expr[] values in used)
        {
            foreach (Expr value in values)
            {
                if (value.Node is { Dependence: Dependence.Parameter, Op: not (Op.Variable or Op.Call) } node)
                {
                    found.Add(node);
                }
            }
        }

        return [.. found.Distinct()];
    }

    private void Allocate(Compilation compilation, Node[] invariants)
    {
        Equations.ContinuousStates.ForEach(state => Layout.AddState(state.Variable));
        IEnumerable<Node> held =
        [
            Variable.EndTime,
            .. compilation.Tunable,
            .. compilation.Taps?.All() ?? [],
            .. invariants,
            .. Equations.DiscreteStates.Select(state => state.Variable),
            .. Equations.Clocks.SelectMany(clock => clock.Latches).SelectMany(latch => latch.Targets)
            .Select(state => state.Variable),
            .. Equations.Schedules.Select(schedule => schedule.Passed),
            .. Modes,
        ];
        foreach (Node node in held)
        {
            Layout.Hold(node);
        }
    }

    private GraphProgram ProgramOf(IEnumerable<Expr[]> parts) => new(Equations.Join(parts), Layout);

    private Update UpdateOf(Assignment assignment) =>
        new(new GraphProgram(assignment.Values, Layout), assignment.Targets,
            Array.ConvertAll(assignment.Targets, target => Layout[target.Variable]));
}
