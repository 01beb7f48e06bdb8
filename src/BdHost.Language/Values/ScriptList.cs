namespace BdHost.Language;

/// <summary>Python's list. A tuple is an <c>object?[]</c>.</summary>
internal sealed class ScriptList : Mutable
{
    private List<object?> _items;

    public ScriptList(IEnumerable<object?> items)
    {
        _items = [.. items];
        Execution.Charge(Limits.CheckItems(_items.Count));
    }

    public IReadOnlyList<object?> Items
    {
        get
        {
            BeforeRead();
            return _items;
        }
    }

    /// <summary>The items, to be changed at once.</summary>
    public List<object?> Edit(int growth = 0)
    {
        BeforeWrite();
        Limits.CheckItems((long)_items.Count + growth);
        Execution.Charge(growth);
        return _items;
    }

    public void Extend(object?[] items) => Edit(items.Length).AddRange(items);

    public void Replace(object?[] items)
    {
        Edit().Clear();
        Extend(items);
    }

    public override object Save(int part)
    {
        Execution.Charge(_items.Count / PerStep.ListItems);
        return _items.ToArray();
    }

    public override void Restore(int part, object state) => _items = [.. (object?[])state];

    public override object Merge(IMerger merger, object whenTrue, object whenFalse)
    {
        object?[] a = (object?[])whenTrue;
        object?[] b = (object?[])whenFalse;
        if (a.Length == b.Length)
        {
            return merger.Merge(a, b);
        }

        Invalidate(
            $"the length of this list depends on {merger.Where}: it is {a.Length} on one side and {b.Length} on the other");
        return a;
    }
}
