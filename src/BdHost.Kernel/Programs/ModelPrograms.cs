namespace BdHost.Kernel;

/// <summary>A program whose results replace some of a run's values.</summary>
internal sealed record Update(GraphProgram Program, StateElement[] Targets, Address[] Addresses)
{
    public bool IsReadBy(params GraphProgram[] programs)
    {
        HashSet<Node?> targets = [.. Targets.Select(target => target.Variable)];
        return targets.Count > 0 && programs.Any(program => program.Tape.Code.Any(step => targets.Contains(step.Node)));
    }
}

/// <summary>The latches of one clock that depend only on latches of earlier stages.</summary>
internal sealed record LatchStage(int Clock, Update Update);

/// <summary>An event, and where its triggers are among the guards or, if it has no direction, among the conditions.</summary>
internal sealed record EventProgram(EventEquations Equations, int FirstTrigger, Update Update)
{
    /// <summary>Whether it is due while a condition holds, and not when a function crosses zero.</summary>
    public bool HasCondition { get; } = Equations.Direction is null;

    /// <summary>Whether it only keeps held states in step with switches, and so must see one side of a sliding switch.</summary>
    public bool OnlyKeepsBooks => HasCondition && Array.TrueForAll(Update.Addresses, to => to.Store == Store.Held);
}

/// <summary>The graph divided into programs, so that each occasion in a run computes only what it needs.</summary>
internal sealed class ModelPrograms
{
    private readonly Lazy<(SparsePattern Pattern, GraphProgram Entries)> _jacobian;
    private readonly Lazy<GraphProgram> _displays;

    /// <param name="compilation">The equations as they were written.</param>
    /// <param name="isAdaptive">
    /// Whether the solver chooses its steps. Then every switch is located, and known frequencies bound the step.
    /// </param>
    public ModelPrograms(Compilation compilation, bool isAdaptive)
    {
        // An analysis looks at the equations at points of its own choosing, where nothing may be frozen.
        bool freezes = compilation.Taps is null && SwitchFinder.HasAny(compilation.Equations, findsAll: isAdaptive);
        Equations = freezes ? EquationsCopy.Of(compilation.Equations) : compilation.Equations;
        Switch[] switches = freezes ? SwitchFinder.Freeze(Equations, findsAll: isAdaptive) : [];
        Expr[] arguments = SwitchPrograms.ArgumentsAndSlopes(switches);
        Expr frequency = isAdaptive ? DrivingFrequency.Of(Equations, [.. SwitchFinder.DrivingRoots(Equations), .. arguments]) : 0;
        Expr[] roots = [.. Equations.Join(Equations.Roots), .. arguments, frequency];
        List<Node> nodes = GraphWalk.Collect(roots, node => !node.IsFixed);
        Node[] invariants = FindInvariants(nodes.Select(node => node.Operands).Append(roots));
        Allocate(compilation, invariants, switches);
        ParameterSlots = 1 + compilation.Tunable.Count;

        Invariants = new GraphProgram(Array.ConvertAll(invariants, Expr.Of), Layout, computes: node => node.IsFixed);
        InvariantSlots = Array.ConvertAll(invariants, Layout.Hold);
        Initial = UpdateOf(Equations.Initial);
        AfterStep = UpdateOf(Equations.AfterStep);
        BeforeInstant = UpdateOf(Equations.BeforeInstant);
        Derivatives = new GraphProgram(Equations.Derivatives, Layout) { IsRelaxed = true };
        Results = ProgramOf(Equations.Results.Select(result => result.Values));
        Prints = ProgramOf(Equations.Prints.Select(print => print.Signal.Values));
        Requirements = ProgramOf(Equations.Requirements.Select(requirement => requirement.Condition));
        Ticks = [.. Equations.Clocks.Select(clock => UpdateOf(Assignment.Join(clock.Ticks)))];
        Latches = [.. LatchOrder.Stages(Equations.Clocks).Select(stage => new LatchStage(stage.Clock, UpdateOf(stage.Latches)))];
        DelaySources = [.. Equations.Delays.Select(delay => new GraphProgram(delay.Source, Layout))];
        ResourceInputs = ProgramOf(Equations.Resources.Select(resource => resource.Inputs));

        Frequency = new GraphProgram([frequency], Layout);
        Switches = new SwitchPrograms(switches, Equations, Layout);
        List<Expr> guards = [];
        List<Expr> conditions = [];
        Events = [.. Equations.Events.Select(e =>
        {
            List<Expr> triggers = e.Direction is null ? conditions : guards;
            triggers.AddRange(e.Triggers);
            return new EventProgram(e, triggers.Count - e.Triggers.Length, UpdateOf(e.Update));
        })];
        CrossingCount = guards.Count;
        Guards = new GraphProgram([.. guards, .. Switches.Guards], Layout);
        Conditions = new GraphProgram([.. conditions], Layout);
        AfterStepDisturbs = AfterStep.IsReadBy(Derivatives, Guards, Switches.Arguments, Conditions);

        _jacobian =
            new(() => Differentiate(Equations.Derivatives, [.. Equations.ContinuousStates.Select(state => state.Variable)]));
        Steps = new StepPrograms(this);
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

    public StepPrograms Steps { get; }

    /// <summary>
    /// The highest known frequency that drives the motion, in radians a second; the constant zero if there is none.
    /// </summary>
    public GraphProgram Frequency { get; }

    /// <summary>Whether some block must be told of the end of every step.</summary>
    public bool SeesEveryStep => AfterStep.Program.Count + Equations.Resources.Count > 0;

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

    public SwitchPrograms Switches { get; }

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

    private void Allocate(Compilation compilation, Node[] invariants, Switch[] switches)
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

            // Like lies beside like, for the SIMD loops that read them.
            .. switches.Select(one => one.Mode),
            .. switches.Select(one => one.Band),
            .. switches.Select(one => one.IsHeld),
            .. switches.Where(one => one.NeedsResolution).Select(one => one.Resolution),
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
