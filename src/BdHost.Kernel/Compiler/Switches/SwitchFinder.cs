namespace BdHost.Kernel;

/// <summary>Finds the jumps and corners of a model, and rewrites its equations so that they are smooth between them.</summary>
internal static class SwitchFinder
{
    public static bool ChangesDuringStep(Node node) => node.Dependence.HasFlag(Dependence.Continuous);

    /// <summary>Whether there is any switch to find: among those that blocks have marked, or among all.</summary>
    public static bool HasAny(Equations equations, bool findsAll) => findsAll
        ? Driving(equations, Nodes(equations)).Exists(IsJumpOrCorner)
        : Nodes(equations).Exists(node => node.Op == Op.Located);

    /// <param name="equations">Is rewritten in place.</param>
    /// <param name="findsAll">
    /// Whether to find every switch that the motion can feel, or only those that blocks have marked.
    /// </param>
    public static Switch[] Freeze(Equations equations, bool findsAll)
    {
        if (findsAll)
        {
            HeldComparisons.Inline(equations);
        }

        List<Node> nodes = Nodes(equations);
        var table = new SwitchTable();
        var freezer = new Freezer(
            table, nodes, findsAll ? [.. Driving(equations, nodes)] : [], findsAll ? Observers(equations) : []);
        equations.Rewrite(freezer.ToRewriter());

        // One pass over both, so that an argument and the equations share what they have in common.
        Rewriter optimiser = Optimiser.Create(_ => true);
        equations.Rewrite(optimiser);
        table.All.ForEach(one => one.Argument = optimiser.Apply(one.Argument));

        HashSet<Node> used = NodesReadBy([.. Equations.Join(equations.Roots), .. freezer.Watched], table.All);
        Switch[] switches = [.. table.All.Where(one => used.Contains(one.Mode) || used.Contains(one.IsHeld))];
        Classify(equations, switches);
        return switches;
    }

    /// <summary>
    /// What a run must follow at every moment: the derivatives, the delays' inputs, the events' triggers and what it summarises.
    /// </summary>
    public static Expr[] DrivingRoots(Equations equations)
    {
        Expr[] columns = Equations.Join(equations.Results.Select(result => result.Values));
        return Equations.Join(
        [
            equations.Derivatives,
            .. equations.Delays.Select(delay => delay.Source),
            .. equations.Events.Select(e => e.Triggers),
            Array.ConvertAll(equations.SummarisedColumns, column => columns[column]),
        ]);
    }

    private static List<Node> Nodes(Equations equations) => GraphWalk.Collect(Equations.Join(equations.Roots), ChangesDuringStep);

    /// <summary>All that the motion can feel, or that a marked switch can.</summary>
    private static List<Node> Driving(Equations equations, List<Node> nodes) => GraphWalk.Collect(
        [.. DrivingRoots(equations), .. Equations.Join(nodes.Where(node => node.Op == Op.Located).Select(node => node.Operands))],
        ChangesDuringStep);

    /// <summary>The nodes that depend on the states and reach an event's trigger, but no derivative.</summary>
    private static HashSet<Node> Observers(Equations equations)
    {
        List<Node> beneath = GraphWalk.Collect(Equations.Join(equations.Events.Select(e => e.Triggers)), ChangesDuringStep);
        HashSet<Node> observers = GraphWalk.Downstream(equations.ContinuousStates.Select(state => state.Variable), beneath);
        observers.ExceptWith(GraphWalk.Collect(equations.Derivatives, ChangesDuringStep));
        return observers;
    }

    private static bool IsJumpOrCorner(Node node) =>
        Node.IsStep(node.Op) || node.Op is Op.Abs or Op.Min or Op.Max or Op.Mod or Op.Lookup or Op.Sqrt;

    /// <summary>The nodes that some roots read, and those that the switches among them read in turn.</summary>
    private static HashSet<Node> NodesReadBy(Expr[] roots, IReadOnlyList<Switch> switches)
    {
        HashSet<Node> reached = [];
        var walk = new GraphWalk();
        void Add(Expr root) => walk.Run(root, node => node.IsFixed || reached.Contains(node), node => reached.Add(node));
        Array.ForEach(roots, Add);
        for (int i = switches.Count - 1; i >= 0; i--)
        {
            if (reached.Contains(switches[i].Mode) || reached.Contains(switches[i].IsHeld))
            {
                Add(switches[i].Argument);
            }
        }

        return reached;
    }

    private static void Classify(Equations equations, Switch[] switches)
    {
        HashSet<Node> driving = NodesReadBy(equations.Derivatives, switches);
        List<Node> nodes = GraphWalk.Collect(Array.ConvertAll(switches, one => one.Argument), ChangesDuringStep);
        HashSet<Node> onStates = GraphWalk.Downstream(equations.ContinuousStates.Select(state => state.Variable), nodes);
        HashSet<Node> onCalls = GraphWalk.Downstream(nodes.Where(node => node.Op == Op.Call), nodes);
        var lines = new LinearValues(nodes, [Variable.Time]);
        var byTime = new Differentiator(variable => variable == Variable.Time ? [new Partial(0, 1)] : []);
        foreach (Switch one in switches)
        {
            one.Drives = driving.Contains(one.Mode);
            one.CanSlide = one.Jumps && one.Drives && onStates.Contains(one.Argument.Node!);
            bool moves = one.Argument.DependsOn(Dependence.Smooth);
            one.IsOfTimeAlone = moves && !onStates.Contains(one.Argument.Node!) && !onCalls.Contains(one.Argument.Node!);
            if (moves && !one.IsMarked && lines.Includes(one.Argument))
            {
                one.Slope = byTime.Of(one.Argument) is [var only] ? only.Value : 0;
            }
        }
    }
}
