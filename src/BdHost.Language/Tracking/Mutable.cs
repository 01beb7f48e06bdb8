namespace BdHost.Language;

/// <summary>Something that a script can change. Every change passes through here, to be recorded or refused.</summary>
internal abstract class Mutable
{
    private const string SharedFault = "this value may be the same object as another that has since been changed, depending on a "
        + "condition on a signal; take a .copy() before changing it";

    private string? _fault;
    private Mutable[]? _sources;
    private List<Mutable>? _mergedCopies;

    /// <summary>When it was made.</summary>
    public long Epoch { get; } = Execution.Current.Epoch;

    /// <summary>Why it cannot be changed, or null if it can.</summary>
    protected string? WhyReadOnly { get; set; }

    /// <summary>A copy of one part of the contents.</summary>
    public abstract object Save(int part);

    public abstract void Restore(int part, object state);

    /// <summary>The state that is the one or the other, by the merger's condition.</summary>
    public abstract object Merge(IMerger merger, object whenTrue, object whenFalse);

    /// <summary>Restores a state, as a change that an enclosing journal can undo.</summary>
    public void Overwrite(int part, object state)
    {
        Execution.Current.Journal?.Record(this, part);
        Restore(part, state);
    }

    /// <summary>
    /// Notes that this is a merged copy of two containers, as after <c>c = a if u > 0 else b</c>. In Python c would be an alias
    /// of a or b, and a change to one would show in the other. That cannot be compiled, so a change to any of them makes it an
    /// error to use the rest.
    /// </summary>
    public Mutable MarkAsMergeOf(Mutable first, Mutable second)
    {
        _sources = [first, second];
        foreach (Mutable source in _sources)
        {
            _fault ??= source._fault;
            if (source.Epoch >= Execution.Current.TraceStart)
            {
                (source._mergedCopies ??= []).Add(this);
            }
        }

        return this;
    }

    /// <summary>Makes every later use an error.</summary>
    protected void Invalidate(string reason) => _fault ??= reason;

    protected void BeforeRead()
    {
        if (_fault is not null)
        {
            throw new ModelException(_fault);
        }
    }

    protected void BeforeWrite(int part = 0)
    {
        Execution execution = Execution.Current;
        BeforeRead();
        if (WhyReadOnly is not null)
        {
            throw new ModelException(WhyReadOnly);
        }

        RequireOwn(execution);
        if (_sources is not null || _mergedCopies is not null)
        {
            InvalidateAliases(execution);
        }

        execution.Journal?.Record(this, part);
    }

    private void RequireOwn(Execution execution)
    {
        if (Epoch < execution.TraceStart)
        {
            throw new ModelException(
                "the function changes a list, dict or array from outside itself, but it is compiled once and "
                + "not called at each step; change a .copy(), or for memory use FUNCTION(..., persistent=True)");
        }
    }

    private void InvalidateAliases(Execution execution)
    {
        List<Mutable> aliases = [this];
        for (int i = 0; i < aliases.Count; i++)
        {
            aliases[i].RequireOwn(execution);
            aliases.AddRange(aliases[i]._sources ?? []);
            aliases[i]._sources = null;
        }

        for (int i = 0; i < aliases.Count; i++)
        {
            aliases.AddRange(aliases[i]._mergedCopies ?? []);
            aliases[i]._mergedCopies = null;
            if (aliases[i] != this)
            {
                aliases[i].Invalidate(SharedFault);
            }
        }
    }
}
