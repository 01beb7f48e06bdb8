namespace BdHost.Kernel;

/// <summary>
/// Runs the events whose conditions are true at a frozen diagram's point. Zero crossings need motion, so they never fire here.
/// </summary>
internal sealed class DueEvents
{
    private const int MaxRounds = 10;

    private readonly FrozenDiagram _frozen;
    private readonly HashSet<FlatBlock> _haveTrimCondition;
    private readonly (EventEquations Event, Func<double[]> ConditionAndValues)[] _events;

    public DueEvents(FrozenDiagram frozen)
    {
        _frozen = frozen;
        _haveTrimCondition = [.. frozen.Equations.Rests.Select(rest => rest.States[0].Block)];
        _events = [.. frozen.Equations.Events.Where(e => e.Direction is null && e.Update.Targets.Length > 0)
            .Select(e => (e, frozen.Values([e.Triggers[0], .. e.Update.Values])))];
    }

    /// <summary>
    /// Runs the events of blocks that have no trim condition, and gives the last block that acted, or null if none did.
    /// </summary>
    public FlatBlock? Apply() => Apply(block => !_haveTrimCondition.Contains(block));

    /// <summary>Lets the blocks that have a trim condition find their modes, as they would if a run began here.</summary>
    public void RestartBlocksWithTrimCondition()
    {
        Assignment initial = _frozen.Equations.Initial;
        HashSet<StateElement> modes = [.. _frozen.Held.Where(state => _haveTrimCondition.Contains(state.Block))];
        var starts = initial.Targets.Zip(_frozen.Values(initial.Values)()).Where(start => modes.Contains(start.First)).ToList();
        _frozen.Set(starts.Select(start => start.First.Variable), starts.Select(start => start.Second));
        Apply(_haveTrimCondition.Contains);
    }

    private FlatBlock? Apply(Func<FlatBlock, bool> includes)
    {
        FlatBlock? last = null;
        bool hasActed = true;
        for (int round = 0; hasActed && round < MaxRounds; round++)
        {
            hasActed = false;
            foreach ((EventEquations due, Func<double[]> read) in _events.Where(e => includes(e.Event.Block)))
            {
                if (read() is [not 0, .. var values])
                {
                    _frozen.Set(due.Update.Targets.Select(target => target.Variable), values);
                    hasActed = true;
                    last = due.Block;
                }
            }
        }

        return last;
    }
}
