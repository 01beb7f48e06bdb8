namespace BdHost.Kernel;

/// <summary>Puts a call of Newton's method in the place of each group of torn loops that depend on one another.</summary>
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

        int[][] needs = [.. tears.Select(
            tear => Beneath(tear.Values).Where(tearOf.ContainsKey).Select(node => tearOf[node]).Distinct().ToArray())];
        var solved = new Rewriter(Expr.Of);
        foreach (List<Tear> group in StrongComponents.Find(needs).Select(component => component.ConvertAll(i => tears[i])))
        {
            Expr[] unknowns = [.. group.SelectMany(tear => tear.Unknowns)];
            Expr[] solution = Call(unknowns, [.. group.SelectMany(tear => tear.Values)], group, solved);
            for (int i = 0; i < unknowns.Length; i++)
            {
                solved.Replace(unknowns[i].Node!, solution[i]);
            }
        }

        equations.Rewrite(solved);
    }

    private static List<Node> Beneath(Expr[] roots) =>
        GraphWalk.Collect(roots, node => node.Dependence.HasFlag(Dependence.Continuous));

    private static Expr[] Call(Expr[] unknowns, Expr[] values, List<Tear> group, Rewriter solved)
    {
        // The loop proper is all that depends on the unknowns; whatever it takes from outside becomes an argument.
        List<Node> nodes = Beneath(values);
        HashSet<Node> inside = GraphWalk.Downstream(unknowns.Select(unknown => unknown.Node!), nodes);
        Expr[] arguments = [.. nodes.Where(inside.Contains).SelectMany(node => node.Operands).Concat(values)
            .Select(operand => operand.Node).OfType<Node>().Where(node => !inside.Contains(node)).Distinct().Select(Expr.Of)];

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
            output.Node!.Owner = output.Node.Operands[0].Node!.Owner = group[0].Loop[0];
        }

        return solution;
    }
}
