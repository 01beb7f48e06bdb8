namespace BdHost.Kernel;

/// <summary>
/// Adds the forward sensitivity equations along one direction among the params (Hairer, Nørsett and Wanner, Solving Ordinary
/// Differential Equations I, section I.14). Each state that the params reach gets a twin that holds its derivative, with the
/// derivative of the state's own equations. One direction keeps the model small, and lets the directions run on separate cores.
/// </summary>
internal sealed class Sensitivities
{
    private const Dependence Anything = Dependence.Parameter | Dependence.Discrete | Dependence.Continuous;

    private readonly Compilation _compilation;
    private readonly Equations _equations;
    private readonly Dictionary<Variable, Variable> _twins = [];
    private readonly Differentiator _differentiator;

    private Sensitivities(Compilation compilation)
    {
        _compilation = compilation;
        _equations = compilation.Equations;
        _differentiator = new Differentiator(
            variable => _twins.TryGetValue(variable, out Variable? twin) ? [new Partial(0, Expr.Of(twin))] : [], Anything);
    }

    /// <summary>False if the equations would miss some effect of the params. The compilation is then of no further use.</summary>
    public static bool TryAdd(Compilation compilation, IReadOnlyList<string> parameters)
    {
        var sensitivities = new Sensitivities(compilation);
        ParameterVariable[] sources = [.. parameters.SelectMany(name => Compilation.VariablesOf(compilation.Parameters[name]))];
        if (!Array.TrueForAll(sources, compilation.Tunable.Contains) || sensitivities.SmoothlyReached(sources) is not { } reached)
        {
            return false;
        }

        foreach (string name in parameters.Distinct())
        {
            sensitivities.AddDirection(name);
        }

        sensitivities.AddTwins(reached);
        return true;
    }

    /// <summary>Whether a node's value can jump, or hides what it does, in the course of a run.</summary>
    private static bool IsAbrupt(Node node) => node.Payload is OpaqueFunction { IsPure: false }
        || (!node.IsFixed && (Node.IsStep(node.Op) || node.Op is Op.Mod or Op.Located or Op.Lookup));

    private static string NameOfTwin(string name) => $"d({name})";

    /// <summary>Every assignment to a state, with a continuous state's derivative counting as one.</summary>
    private IEnumerable<Assignment> Assignments() =>
    [
        new([.. _equations.ContinuousStates], _equations.Derivatives),
        _equations.Initial,
        .. _equations.Clocks.SelectMany(clock => clock.Ticks.Concat(clock.Latches)),
    ];

    /// <summary>All that the params reach, through states too; or null if they reach anything that can jump.</summary>
    private HashSet<Node>? SmoothlyReached(ParameterVariable[] sources)
    {
        if (_equations.Events.Count > 0 || _equations.Delays.Count > 0 || _equations.Resources.Count > 0
            || _equations.AfterStep.Values.Length > 0)
        {
            return null;
        }

        Assignment all = Assignment.Join(Assignments());
        Expr[] timings = Equations.Join(
            _equations.Clocks.Select(clock => clock.Timing).Concat(_equations.Schedules.Select(schedule => schedule.Timing)));
        Expr[] roots = Equations.Join([all.Values, timings, .. _equations.Results.Select(result => result.Values)]);
        ILookup<Node?, Node> users = GraphWalk.Collect(roots, node => node.Dependence != Dependence.None)
            .SelectMany(node => node.Operands.Select(operand => (Used: operand.Node, User: node)))
            .Concat(all.Values.Zip(all.Targets, (value, target) => (Used: value.Node, User: (Node)target.Variable)))
            .ToLookup(use => use.Used, use => use.User);

        HashSet<Node> reached = [.. sources];
        var pending = new Stack<Node>(reached);
        while (pending.TryPop(out Node? node))
        {
            foreach (Node user in users[node].Where(reached.Add))
            {
                pending.Push(user);
            }
        }

        return reached.Any(IsAbrupt) || Array.Exists(timings, time => time.Node is { } node && reached.Contains(node))
            ? null
            : reached;
    }

    private void AddDirection(string name)
    {
        Signal parameter = _compilation.Parameters[name];
        ParameterVariable[] variables = Compilation.VariablesOf(parameter);
        foreach (ParameterVariable variable in variables)
        {
            var twin = new ParameterVariable(NameOfTwin(variable.Name), 0);
            _twins[variable] = twin;
            _compilation.Tunable.Add(twin);
        }

        _compilation.Parameters[NameOfTwin(name)] = parameter.WithElements([.. variables.Select(one => Expr.Of(_twins[one]))]);
    }

    private void AddTwins(HashSet<Node> reached)
    {
        foreach (Variable state in reached.OfType<Variable>())
        {
            _twins.TryAdd(state, new Variable(NameOfTwin(state.Name), state.Dependence));
        }

        Assignment rates = Differentiate(new Assignment([.. _equations.ContinuousStates], _equations.Derivatives));
        _equations.ContinuousStates.AddRange(rates.Targets);
        _equations.Derivatives = Equations.Join([_equations.Derivatives, rates.Values]);
        _equations.DiscreteStates.AddRange([.. _equations.DiscreteStates.Where(HasTwin).Select(TwinOf)]);
        _equations.Initial = Assignment.Join([_equations.Initial, Differentiate(_equations.Initial)]);
        foreach (ClockEquations clock in _equations.Clocks)
        {
            clock.Ticks.AddRange(clock.Ticks.ConvertAll(Differentiate));
            clock.Latches.AddRange(clock.Latches.ConvertAll(Differentiate).Where(latch => latch.Targets.Length > 0));
        }

        _equations.Results.AddRange(_equations.Results.ConvertAll(
            result => result with { Name = NameOfTwin(result.Name), Values = Array.ConvertAll(result.Values, Differentiate) }));
        _equations.Rewrite(Optimiser.Create(_compilation.Tunable.Contains));
    }

    private bool HasTwin(StateElement state) => _twins.ContainsKey(state.Variable);

    private StateElement TwinOf(StateElement state) => state with { Variable = _twins[state.Variable], IsOnly = false };

    private Expr Differentiate(Expr value) => _differentiator.Of(value) is [var only] ? only.Value : 0;

    private Assignment Differentiate(Assignment assignment)
    {
        int[] reached = [.. Enumerable.Range(0, assignment.Targets.Length).Where(i => HasTwin(assignment.Targets[i]))];
        return new Assignment(
            Array.ConvertAll(reached, i => TwinOf(assignment.Targets[i])),
            Array.ConvertAll(reached, i => Differentiate(assignment.Values[i])));
    }
}
