namespace BdHost.Language;

/// <summary>A block's <see cref="IMutableMap"/>, behind the dict that a script's function sees.</summary>
internal sealed class BlockMemory(IMutableMap map) : IDictBacking
{
    private readonly long _epoch = Execution.Current.Epoch;
    private readonly Dictionary<object, (object? Original, object? Value)> _fetched = [];

    public IEnumerable<object> Keys => map.Keys;

    public bool ContainsKey(object key) => map.ContainsKey(key);

    public object? Fetch(object key)
    {
        if (!_fetched.TryGetValue(key, out (object? Original, object? Value) item))
        {
            object? original = map[key];
            item = (original, Execution.Current.Backdate(_epoch, () => Import(key, original)));
            _fetched[key] = item;
        }

        return item.Value;
    }

    /// <summary>Hands the block what was assigned, and what was changed in place.</summary>
    public void WriteBack(IReadOnlyDictionary<object, object?> assigned)
    {
        foreach ((object key, (object? original, object? value)) in _fetched)
        {
            if (!assigned.ContainsKey(key) && !Comparisons.AreSame(Import(key, original), value))
            {
                map[key] = Boundary.Export(value);
            }
        }

        foreach ((object key, object? value) in assigned)
        {
            map[key] = Boundary.Export(value);
        }
    }

    /// <summary>
    /// A block's scalar state is an array of no dimensions, so that it can be changed in place as a vector can.
    /// </summary>
    private static object? Import(object key, object? original) =>
        Boundary.Import(original) is var value && key is Kernel.Plug && Value.IsScalar(value) ? NdArray.Of(value) : value;
}
