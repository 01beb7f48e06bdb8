using System.Collections;

namespace BdHost.Blocks.Core;

/// <summary>
/// Compiles a function that keeps a dictionary. It is traced twice: on an empty dictionary, which is the first call, and on
/// states for what that call stored, which is every later one.
/// </summary>
internal static class PersistentCall
{
    public static Signal[] Trace(BlockBuilder block, Func<IMutableMap, Signal[]> call)
    {
        var first = new Memory([]);
        Signal[] firstOutputs = call(first);
        if (first.Items.Count == 0)
        {
            return firstOutputs;
        }

        // The later call may read an input that the first did not, and be abandoned; so it runs on symbols, and the states
        // are declared only once it has finished.
        Signal[] stored = [.. Numbers(first.Items)];
        Signal[] symbols = Array.ConvertAll(stored, Symbolic.SymbolsLike);
        var later = new Memory((OrderedDictionary<object, object?>)Rebuilt(first.Items, new Queue<Signal>(symbols))!);
        Signal[] laterOutputs = call(later);
        Signal[] updated = [.. Matched(first.Items, later.Items, "the persistent dictionary")];

        HeldState started = block.HeldState("started", 0);
        started.AfterEachStep(() => 1);
        HeldState[] states =
            [.. stored.Select((value, i) => block.HeldState($"memory{i}", value.WithElements(new Expr[value.Count])))];
        Signal placeholders = Flat(symbols);
        Signal held = Flat(states.Select(state => state.Value));
        Signal Current(Signal atFirst, Signal atLater) => Shapes.Choose(
            started.Value.Scalar,
            atLater.Resolved is ObjectSignal ? atLater : Symbolic.Substitute(atLater, placeholders, held),
            atFirst);
        for (int i = 0; i < states.Length; i++)
        {
            Signal next = Current(stored[i], updated[i]);
            states[i].AfterEachStep(() => next);
        }

        return [.. firstOutputs.Zip(laterOutputs, Current)];
    }

    private static Signal Flat(IEnumerable<Signal> parts) =>
        Signal.Concatenate(parts.Select(part => part.Reshape(Shape.Vector(part.Count))));

    private static bool IsNumeric(object? value) =>
        value is bool or long or int or double or Expr || (value is Signal signal && signal.Resolved is not ObjectSignal);

    /// <summary>The numeric parts of a stored value, in order.</summary>
    private static IEnumerable<Signal> Numbers(object? value) => value switch
    {
        IDictionary items => items.Values.Cast<object?>().SelectMany(Numbers),
        IReadOnlyList<object?> items => items.SelectMany(Numbers),
        _ => IsNumeric(value) ? [Signal.From(value)] : [],
    };

    /// <summary>A copy of a stored value with other numeric parts.</summary>
    private static object? Rebuilt(object? value, Queue<Signal> parts) => value switch
    {
        OrderedDictionary<object, object?> items => Rebuilt(items, parts),
        OrderedDictionary<string, object?> items => Rebuilt(items, parts),
        object?[] tuple => Array.ConvertAll(tuple, item => Rebuilt(item, parts)),
        IReadOnlyList<object?> list => list.Select(item => Rebuilt(item, parts)).ToList(),
        _ => IsNumeric(value) ? parts.Dequeue() : value,
    };

    private static OrderedDictionary<TKey, object?> Rebuilt<TKey>(OrderedDictionary<TKey, object?> items, Queue<Signal> parts)
        where TKey : notnull => new(items.Select(item => KeyValuePair.Create(item.Key, Rebuilt(item.Value, parts))));

    /// <summary>The numeric parts of what a later call leaves, which must be laid out as the first call left it.</summary>
    private static IEnumerable<Signal> Matched(object? first, object? later, string what) => (first, later) switch
    {
        (IDictionary a, IDictionary b) when a.Count == b.Count && a.Keys.Cast<object>().All(b.Contains) =>
            a.Keys.Cast<object>().SelectMany(key => Matched(a[key], b[key], $"the persistent item '{key}'")),
        (IReadOnlyList<object?> a, IReadOnlyList<object?> b) when a.Count == b.Count =>
            a.Zip(b).SelectMany(pair => Matched(pair.First, pair.Second, what)),
        _ when IsNumeric(first) && IsNumeric(later) && Signal.From(first).Describe() == Signal.From(later).Describe() =>
            [Signal.From(later)],
        _ when !IsNumeric(first) && Equals(first, later) => [],
        _ => throw new ModelException(
            $"{what} cannot be compiled: after the first call only its numbers may change, not its keys, sizes or kinds"),
    };

    private sealed class Memory(OrderedDictionary<object, object?> items) : IMutableMap
    {
        public OrderedDictionary<object, object?> Items => items;

        public IEnumerable<object> Keys => items.Keys;

        public object? this[object key]
        {
            get => items.TryGetValue(key, out object? value)
                ? value
                : throw new ModelException($"the persistent dictionary has no item '{key}' yet");
            set => items[key] = value;
        }

        public bool ContainsKey(object key) => items.ContainsKey(key);
    }
}
