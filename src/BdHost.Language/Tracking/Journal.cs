global using Changes = System.Collections.Generic.Dictionary<(BdHost.Language.Mutable Owner, int Part), object>;

namespace BdHost.Language;

/// <summary>
/// Records what containers held before they were changed, so that one side of an <c>if</c> on a signal, or a failed statement
/// in the shell, can be undone. Journals nest.
/// </summary>
internal sealed class Journal
{
    private readonly Execution _execution = Execution.Current;
    private readonly Changes _before = [];
    private readonly Journal? _outer;
    private readonly long _start;

    /// <summary>Starts recording.</summary>
    public Journal()
    {
        _outer = _execution.Journal;
        _start = Execution.NextEpoch();
        _execution.Epoch = _start;
        _execution.Journal = this;
    }

    /// <summary>The containers from before the start that have been changed.</summary>
    public IEnumerable<Mutable> Changed => _before.Keys.Select(change => change.Owner);

    public void Record(Mutable owner, int part)
    {
        if (owner.Epoch < _start && !_before.ContainsKey((owner, part)))
        {
            _before[(owner, part)] = owner.Save(part);
        }
    }

    /// <summary>Stops recording and undoes the changes.</summary>
    /// <returns>What the changed parts held before they were put back.</returns>
    public Changes Undo()
    {
        Changes after = _before.ToDictionary(change => change.Key, change => change.Key.Owner.Save(change.Key.Part));
        Abandon();
        return after;
    }

    /// <summary>Stops recording and undoes the changes, with those of any inner journal that an error left open.</summary>
    public void Abandon()
    {
        while (_execution.Journal is { } inner && inner != this)
        {
            inner.Abandon();
        }

        foreach (((Mutable owner, int part), object state) in _before)
        {
            owner.Restore(part, state);
        }

        _execution.Journal = _outer;
    }
}
