namespace BdHost.Language;

/// <summary>
/// What <c>zip</c>, <c>enumerate</c> and their kin give: a row of the sources' items at a time, read only when a loop comes to
/// it.
/// </summary>
internal sealed class LazySequence(string name, object?[] sources, Func<object?[], object?> combine)
{
    public string Name { get; } = name;

    public long Count { get; } = sources.Length == 0
        ? 0
        : sources.Min(source => source is LazySequence lazy ? lazy.Count : Value.Length(source));

    public IEnumerable<object?> Items()
    {
        IEnumerator<object?>[] readers = Array.ConvertAll(sources, source => Value.Iterate(source).GetEnumerator());
        while (readers.Length > 0 && Array.TrueForAll(readers, Advance))
        {
            yield return combine(Array.ConvertAll(readers, reader => reader.Current));
        }
    }

    private static bool Advance(IEnumerator<object?> reader)
    {
        Execution.Descend();
        return reader.MoveNext();
    }
}
