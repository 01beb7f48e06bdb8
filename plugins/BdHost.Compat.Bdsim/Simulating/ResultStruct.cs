namespace BdHost.Compat.Bdsim;

/// <summary>bdsim's <c>BDStruct</c>: named items, read as members or by key. Each is made when it is first read.</summary>
internal sealed class ResultStruct(ScriptContext script, string title)
{
    private readonly OrderedDictionary<string, Item> _items = [];

    /// <param name="name">Its name.</param>
    /// <param name="summary">What printing the struct says of it; null to leave it out.</param>
    /// <param name="make">Makes its value.</param>
    public void Add(string name, string? summary, Func<object?> make) =>
        _items[name] = new Item(summary, new Lazy<object?>(() => script.ToScriptValue(make())));

    public void AddVector(string name, IReadOnlyList<double> values, bool isShown = true) =>
        Add(name, isShown ? $"array ({values.Count},)" : null, () => values.ToArray());

    /// <summary>Adds an array with a row for each time.</summary>
    public void AddMatrix(string name, int rows, IReadOnlyList<IReadOnlyList<double>> columns, bool isShown = true) => Add(
        name, isShown ? $"array ({rows}, {columns.Count})" : null,
        () => Signal.Matrix(rows, columns.Count, (i, j) => columns[j][i]));

    public void AddNames(string name, List<string> names) =>
        Add(name, $"[{string.Join(", ", names.Select(one => $"'{one}'"))}]", () => names);

    [Script("__getattr__")]
    public object? Get(string name) => _items.TryGetValue(name, out Item? item)
        ? item.Value.Value
        : throw new ModelException($"there is no '{name}' in the {title}; there are {string.Join(", ", _items.Keys)}");

    [Script("__getitem__")]
    public object? GetItem(string key) => Get(key.TrimStart('.'));

    [Script("keys")]
    public List<string> Keys() => [.. _items.Where(item => item.Value.Summary is not null).Select(item => item.Key)];

    public override string ToString()
    {
        List<string> names = Keys();
        int width = names.Max(name => name.Length);
        return string.Join('\n', names.Select(name => $"{name.PadRight(width)} = {_items[name].Summary}"));
    }

    private sealed record Item(string? Summary, Lazy<object?> Value);
}
