namespace BdHost.Kernel;

/// <summary>Some latches, and the number of their clock.</summary>
internal sealed record ClockedLatches(int Clock, Assignment Latches);

/// <summary>Puts latches in the order of the data flow, so that each reads the new output of those upstream.</summary>
internal static class LatchOrder
{
    /// <summary>Groups that can each be read at once, in order.</summary>
    public static List<ClockedLatches> Stages(List<ClockEquations> clocks)
    {
        List<ClockedLatches> latches = [];
        for (int clock = 0; clock < clocks.Count; clock++)
        {
            latches.AddRange(clocks[clock].Latches.Select(latch => new ClockedLatches(clock, latch)));
        }

        return latches.Count == 0 ? latches : Group(latches);
    }

    private static List<Node> Reads(Assignment latch) =>
        GraphWalk.Collect(latch.Values, node => node.Dependence.HasFlag(Dependence.Discrete));

    private static List<ClockedLatches> Group(List<ClockedLatches> latches)
    {
        Dictionary<Node, int> latchOf = [];
        foreach ((int index, ClockedLatches latch) in latches.Index())
        {
            Array.ForEach(latch.Latches.Targets, target => latchOf[target.Variable] = index);
        }

        int[] Upstream(ClockedLatches latch) =>
            [.. Reads(latch.Latches).Where(latchOf.ContainsKey).Select(node => latchOf[node])];
        int[][] upstream = [.. latches.Select(Upstream)];
        var stages = new int[latches.Count];
        foreach (List<int> component in StrongComponents.Find(upstream))
        {
            int latch = component[0];
            if (component.Count > 1 || upstream[latch].Contains(latch))
            {
                throw new DiagnosticException([latches[latch].Latches.Targets[0].Block.Problem(
                    "an algebraic loop through a sampled block cannot be solved; break it with a ZOH")]);
            }

            stages[latch] = upstream[latch].Select(other => stages[other] + 1).DefaultIfEmpty().Max();
        }

        return
        [
            .. latches.Index()
                .GroupBy(entry => (Stage: stages[entry.Index], entry.Item.Clock), entry => entry.Item.Latches)
                .OrderBy(group => group.Key.Stage)
                .Select(group => new ClockedLatches(group.Key.Clock, Assignment.Join(group))),
        ];
    }
}
