namespace BdHost.Kernel;

/// <summary>
/// Solves the algebraic loops that <see cref="LoopTears"/> has cut open. Loops that depend on one another form one system, whose
/// unknowns are replaced by the outputs of a <see cref="NewtonLoop"/>.
/// </summary>
internal static class AlgebraicLoops
{
    public static void Solve(Equations equations, List<Tear> tears)
    {
        if (tears.Count == 0)
        {
            return;
        }

        Dictionary<Node, int> tearOf = [];
        for (int i = 0; i < tears.Count; i++)
        {
            foreach (Expr unknown in tears[i].Unknowns)
            {
                tearOf[unknown.Node!] = i;
            }
        }

        int[] TearsReadBy(Tear tear) =>
            [.. MovingNodesIn(tear.Values).Where(tearOf.ContainsKey).Select(node => tearOf[node]).Distinct()];
        int[][] needs = [.. tears.Select(TearsReadBy)];
        var solved = new Rewriter(Expr.Of);
        foreach (List<Tear> group in StrongComponents.Find(needs).Select(component => component.ConvertAll(i => tears[i])))
        {
            Expr[] unknowns = [.. group.SelectMany(tear => tear.Unknowns)];
            Expr[] solution = MakeNewtonCall(unknowns, [.. group.SelectMany(tear => tear.Values)], group, solved);
            for (int i = 0; i < unknowns.Length; i++)
            {
                solved.Replace(unknowns[i].Node!, solution[i]);
            }
        }

        equations.Rewrite(solved);
    }

    private static List<Node> MovingNodesIn(Expr[] roots) =>
        GraphWalk.Collect(roots, node => node.Dependence.HasFlag(Dependence.Continuous));

    private static Expr[] MakeNewtonCall(Expr[] unknowns, Expr[] values, List<Tear> group, Rewriter solved)
    {
        // The loop proper is all that depends on the unknowns; whatever it takes from outside becomes an argument.
        List<Node> nodes = MovingNodesIn(values);
        HashSet<Node> inside = GraphWalk.Downstream(unknowns.Select(unknown => unknown.Node!), nodes);
        IEnumerable<Expr> read = nodes.Where(inside.Contains).SelectMany(node => node.Operands).Concat(values);
        Expr[] arguments =
            [.. read.Select(value => value.Node).OfType<Node>().Where(node => !inside.Contains(node)).Distinct().Select(Expr.Of)];

        // Inside the loop a switch cannot be frozen between events, since it takes part in the solution.
        var lifted = new Rewriter(node => node.Op == Op.Located ? node.Operands[0] : Expr.Of(node));
        Expr[] symbols = [.. unknowns.Concat(arguments).Select(_ => Expr.Symbol())];
        foreach ((Expr leaf, Expr symbol) in unknowns.Concat(arguments).Zip(symbols))
        {
            lifted.Replace(leaf.Node!, symbol);
        }

        Signal z = Signal.Vector(symbols.AsSpan(0, unknowns.Length));
        Signal p = Signal.Vector(symbols.AsSpan(unknowns.Length));
        string names = string.Join(" and ", group.Select(tear => LoopTears.Describe(tear.Loop)).Distinct());
        var newton = new NewtonLoop(z, p, z - Signal.Vector(lifted.Apply(values)), names);
        Expr[] solution = newton.Apply(solved.Apply(arguments), unknowns.Length);
        foreach (Expr output in solution)
        {
            // A failure of the call is blamed on the loop's first block.
            Node call = output.Node!.Operands[0].Node!;
            call.Owner = group[0].Loop[0];
            output.Node.Owner = call.Owner;
        }

        return solution;
    }
}
