namespace BdHost.Kernel;

/// <summary>
/// A block with no feedthrough may keep the outcome of a comparison in a held state, which an event brings up to date. Where that
/// state has no memory of its own, the derivatives are given the comparison itself, so that the motion can slide along it.
/// </summary>
internal static class HeldComparisons
{
    public static void Inline(Equations equations)
    {
        var inliner = new Rewriter(Expr.Of, node => !node.IsFixed);
        bool any = false;
        foreach (EventEquations e in equations.Events)
        {
            if (e is { Direction: null, Stops: false } && HasNoMemory(e.Update))
            {
                any = true;
                for (int i = 0; i < e.Update.Targets.Length; i++)
                {
                    Variable held = e.Update.Targets[i].Variable;
                    inliner.Replace(held, Expr.Select(e.Triggers[0], e.Update.Values[i], Expr.Of(held)));
                }
            }
        }

        // Opaque code that keeps a memory must stay at one site, so every use is rewritten but those of the events themselves.
        HashSet<Expr[]> own = [.. equations.Events.Where(e => e.Direction is null && HasNoMemory(e.Update))
            .SelectMany(e => new[] { e.Triggers, e.Update.Values })];
        foreach (Expr[] roots in any ? equations.Roots.Where(roots => !own.Contains(roots)) : [])
        {
            inliner.Apply(roots).CopyTo(roots, 0);
        }
    }

    /// <summary>Whether an update gives held states values that depend on comparisons, and not on those states.</summary>
    private static bool HasNoMemory(Assignment update)
    {
        HashSet<Node> targets = [.. update.Targets.Select(target => target.Variable)];
        return targets.Count > 0 && !targets.Any(SwitchFinder.ChangesDuringStep)
            && Array.TrueForAll(update.Values, value => (value.Dependence & Dependence.Flow) == Dependence.Continuous)
            && !GraphWalk.Collect(update.Values, node => !node.IsFixed).Exists(targets.Contains);
    }
}
