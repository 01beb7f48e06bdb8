namespace BdHost;

/// <summary>Named signals on one wire.</summary>
public sealed class DictionarySignal : Signal
{
    private readonly OrderedDictionary<string, Signal> _items;

    /// <summary>A dictionary of the given items, in their order.</summary>
    public DictionarySignal(IEnumerable<KeyValuePair<string, Signal>> items) : this(Gather(items))
    {
    }

    private DictionarySignal(OrderedDictionary<string, Signal> items)
        : base(
            Shape.Vector(items.Values.Sum(item => item.Count)), [.. items.Values.SelectMany(item => item.Elements.ToArray())]) =>
        _items = items;

    /// <summary>The keys, in order.</summary>
    public IReadOnlyList<string> Keys => _items.Keys;

    /// <summary>An item, or an error that lists the keys.</summary>
    public Signal this[string key] => _items.TryGetValue(key, out Signal? item)
        ? item
        : throw new ModelException($"the dictionary has no item '{key}'; it has {string.Join(", ", Keys)}");

    /// <inheritdoc/>
    public override Signal WithElements(ReadOnlySpan<Expr> elements)
    {
        var items = new OrderedDictionary<string, Signal>();
        foreach ((string key, Signal item) in _items)
        {
            items[key] = item.WithElements(elements[..item.Count]);
            elements = elements[item.Count..];
        }

        return new DictionarySignal(items);
    }

    /// <inheritdoc/>
    public override string Describe() =>
        $"a dictionary {{{string.Join(", ", _items.Select(item => $"{item.Key}: {item.Value.Describe()}"))}}}";

    /// <inheritdoc/>
    public override string ToString() => $"{{{string.Join(", ", _items.Select(item => $"'{item.Key}': {item.Value}"))}}}";

    internal bool HasKeysOf(DictionarySignal other) => _items.Count == other._items.Count && Keys.All(other._items.ContainsKey);

    internal override IEnumerable<string> ColumnNames(string name) =>
        _items.SelectMany(item => item.Value.ColumnNames($"{name}.{item.Key}"));

    private static OrderedDictionary<string, Signal> Gather(IEnumerable<KeyValuePair<string, Signal>> items)
    {
        var gathered = new OrderedDictionary<string, Signal>();
        foreach ((string key, Signal item) in items)
        {
            if (!gathered.TryAdd(key, item.Resolved))
            {
                throw new ModelException($"the key '{key}' is given twice");
            }
        }

        return gathered;
    }
}
