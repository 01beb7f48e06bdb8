namespace BdHost.Language;

/// <summary>Finds all that can be got at from some values.</summary>
internal static class ReachableValues
{
    /// <summary>The values, and all within them, in a fixed order. An array's contents are given as its storage.</summary>
    public static IEnumerable<object?> From(params IEnumerable<object?> values)
    {
        HashSet<object> opened = new(ReferenceEqualityComparer.Instance);
        var waiting = new Queue<object?>(values);
        while (waiting.TryDequeue(out object? value))
        {
            yield return value;
            if (Inside(value) is { } inner && opened.Add(value!))
            {
                foreach (object? item in inner)
                {
                    waiting.Enqueue(item);
                }
            }
        }
    }

    private static IEnumerable<object?>? Inside(object? value) => value switch
    {
        ScriptList list => list.Items,
        object?[] tuple => tuple,
        ScriptDict dict => dict.Pairs.SelectMany(pair => new[] { pair.Key, pair.Value }),
        NdArray array => [array.Storage],
        ComplexArray array => [array.Real, array.Imaginary],
        ScriptResults results => results.Arrays,
        ScriptFunction function => function.Captured,
        _ => null,
    };
}
