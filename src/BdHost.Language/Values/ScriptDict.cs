global using Entries = System.Collections.Generic.OrderedDictionary<object, object?>;

namespace BdHost.Language;

/// <summary>
/// Python's dict. One that stands for a block's memory reads from that on demand, and keeps its own changes in
/// <see cref="Assigned"/>, so that they are merged like any others.
/// </summary>
internal sealed class ScriptDict(IDictBacking? backing = null) : Mutable
{
    private Entries _entries = new(KeyComparer.Instance);

    public IDictBacking? Backing => backing;

    /// <summary>The items that the script has set, without those that are only in the backing.</summary>
    public IReadOnlyDictionary<object, object?> Assigned => Own;

    public int Count => backing is null ? Own.Count : Keys.Count();

    public IEnumerable<object> Keys => backing is null ? Own.Keys : backing.Keys.Union(Own.Keys, KeyComparer.Instance);

    public IEnumerable<(object Key, object? Value)> Pairs => Keys.Select(key => (key, this[key]));

    private Entries Own
    {
        get
        {
            BeforeRead();
            return _entries;
        }
    }

    public object? this[object? key]
    {
        get
        {
            // The map has the better words for a block that has no state.
            return TryGet(key, out object? value) ? value
                : backing is not null && key is Kernel.Plug ? backing.Fetch(key)
                : throw Missing(key);
        }

        set
        {
            BeforeWrite();
            Limits.CheckItems(_entries.Count + 1);
            _entries[ToKey(key)] = value;
        }
    }

    public static ScriptDict Of(IEnumerable<(object Key, object? Value)> pairs)
    {
        var dict = new ScriptDict();
        foreach ((object key, object? value) in pairs)
        {
            dict._entries[ToKey(key)] = value;
        }

        return dict;
    }

    /// <summary>A dict that refuses every change, for a reason.</summary>
    public static ScriptDict ReadOnly(IEnumerable<(object Key, object? Value)> pairs, string reason)
    {
        ScriptDict dict = Of(pairs);
        dict.WhyReadOnly = reason;
        return dict;
    }

    /// <summary>Adds the items of another dict, or a list of pairs.</summary>
    public static ScriptDict Update(ScriptDict dict, object? source)
    {
        object?[] pairs = source is ScriptDict other
            ? [.. other.Pairs.Select(pair => new[] { pair.Key, pair.Value })]
            : Value.ToItems(source);
        foreach (object? pair in pairs)
        {
            object?[] both = Value.ToItems(pair) is { Length: 2 } two ? two : throw Value.Mismatch("a key and a value", pair);
            dict[both[0]] = both[1];
        }

        return dict;
    }

    public bool Contains(object? key) =>
        key is not null && (Own.ContainsKey(ToKey(key)) || backing?.ContainsKey(ToKey(key)) == true);

    public bool TryGet(object? key, out object? value)
    {
        value = null;
        return key is not null && TryGet(Own, ToKey(key), out value);
    }

    public void Remove(object? key)
    {
        BeforeWrite();
        Execution.Charge(_entries.Count / PerStep.DictEntries);
        _entries.Remove(
            backing is null ? ToKey(key) : throw new ModelException("an item cannot be removed from a block's memory"));
    }

    public override object Save(int part)
    {
        Execution.Charge(_entries.Count);
        return new Entries(_entries, KeyComparer.Instance);
    }

    public override void Restore(int part, object state) => _entries = new Entries((Entries)state, KeyComparer.Instance);

    public override object Merge(IMerger merger, object whenTrue, object whenFalse)
    {
        Entries a = (Entries)whenTrue;
        Entries b = (Entries)whenFalse;
        var merged = new Entries(KeyComparer.Instance);
        foreach (object key in a.Keys.Union(b.Keys, KeyComparer.Instance))
        {
            if (TryGet(a, key, out object? first) && TryGet(b, key, out object? second))
            {
                merged[key] = merger.Merge(first, second);
            }
            else
            {
                Invalidate(
                    $"the item {Printer.Repr(key)} is set on only one side of {merger.Where}; give it a value before that");
            }
        }

        return merged;
    }

    private static object ToKey(object? key)
    {
        Execution.Descend();
        Execution.Charge(key is string text ? text.Length / PerStep.CharactersCompared : 0);
        return Value.Concrete(key) switch
        {
            object?[] items => Array.ConvertAll(items, item => item is null ? null : ToKey(item)),
            null or Mutable or NdArray or Choice =>
                throw new ModelException($"{Value.Describe(key)} cannot be the key of a dict"),
            var other => other,
        };
    }

    private bool TryGet(Entries entries, object key, out object? value)
    {
        if (entries.TryGetValue(key, out value))
        {
            return true;
        }

        if (backing?.ContainsKey(key) != true)
        {
            return false;
        }

        value = backing.Fetch(key);
        return true;
    }

    private ModelException Missing(object? key)
    {
        string known = Kernel.Spelling.ListSome(Keys.Select(Printer.Repr));
        string hint = known.Length == 0 ? "it is empty" : $"it has {known}";
        return new ModelException($"the dict has no item {Limits.Shorten(Printer.Repr(key))}; {hint}");
    }

    private sealed class KeyComparer : IEqualityComparer<object?>
    {
        public static KeyComparer Instance { get; } = new();

        public new bool Equals(object? x, object? y) => (x, y) switch
        {
            (object?[] a, object?[] b) => a.SequenceEqual(b, this),
            (long a, long b) => a == b,
            _ when Value.IsScalar(x) && Value.IsScalar(y) => Value.ToDouble(x).Equals(Value.ToDouble(y)),
            _ => object.Equals(x, y),
        };

        public int GetHashCode(object? key) => key switch
        {
            object?[] items => items.Aggregate(0, (hash, item) => HashCode.Combine(hash, GetHashCode(item))),
            _ when Value.IsScalar(key) => Value.ToDouble(key).GetHashCode(),
            _ => key?.GetHashCode() ?? 0,
        };
    }
}

/// <summary>Where a dict finds the items that the script has not set.</summary>
internal interface IDictBacking
{
    IEnumerable<object> Keys { get; }

    bool ContainsKey(object key);

    /// <summary>An item as a script's value, which is the same object each time.</summary>
    object? Fetch(object key);
}
