using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Reads and writes <c>owner[key]</c>.</summary>
internal static class Indexing
{
    public static object? Get(object? owner, object? key, int line) => (owner, key) switch
    {
        (ScriptList list, long index) => list.Items[Position(index, list.Items.Count, list)],
        (IScriptObject host, _) => Boundary.Import(host.GetItem(key)),
        (Choice, _) or (_, Choice) => Distribute(owner, key, line),
        (ScriptList or object?[] or NdArray or ScriptDict or IntegerRange, _) when IsUndecided(owner, key) =>
            Pick(owner, key, line),
        (NdArray array, _) => ArrayIndexing.Get(array, key),
        (ComplexArray, _) => ComplexArray.ByParts(isImaginary => Get(ComplexArray.Part(owner, isImaginary), key, line)),
        (ScriptDict dict, _) => dict[key],
        (Plug plug, _) => Wiring.Port(plug, key),
        (string text, ScriptSlice slice) => string.Concat(slice.Indices(text.Length).Select(i => text[i])),
        (string text, _) => text[Position(Value.ToLong(key), text.Length, text)].ToString(),
        (IntegerRange range, not ScriptSlice) => range[Position(Value.ToLong(key), range.Count, range)],
        (IntegerRange range, _) => Get(new ScriptList(Value.ToItems(range)), key, line),
        (ScriptList, object?[]) =>
            throw new ModelException("a list takes one index at a time; write a[i][j], or make it an np.array"),
        (ScriptList list, ScriptSlice slice) => new ScriptList(slice.Indices(list.Items.Count).Select(i => list.Items[i])),
        (ScriptList list, _) => list.Items[Position(Value.ToLong(key), list.Items.Count, list)],
        (object?[] tuple, ScriptSlice slice) => Array.ConvertAll(slice.Indices(tuple.Length), i => tuple[i]),
        (object?[] tuple, _) => tuple[Position(Value.ToLong(key), tuple.Length, tuple)],

        // Where bdsim and spatialmath give a block's function an array of one element, here it gets a scalar.
        (Formula or double, 0L) when Execution.Current.IsTracing => owner,
        _ when SpecialMethods.Find(owner, "getitem") is { } method => method.Call(caller: null, [key]),
        _ => throw new ModelException($"{Value.Describe(owner)} cannot be indexed"),
    };

    public static void Set(object? owner, object? key, object? value, Interpreter caller)
    {
        switch (owner, key)
        {
            case (Choice, _) or (_, Choice):
                SetEither(owner, key, value, caller);
                break;
            case (NdArray array, _):
                ArrayIndexing.Set(array, key, value);
                break;
            case (ComplexArray array, _):
                ComplexArray values = ComplexArray.Of(value);
                ArrayIndexing.Set(array.Real, key, values.Real.Unwrapped);
                ArrayIndexing.Set(array.Imaginary, key, values.Imaginary.Unwrapped);
                break;
            case (ScriptDict dict, _):
                dict[key] = value;
                break;
            case (Plug plug, _):
                Wiring.Connect(value, Wiring.Port(plug, key), caller.DiagramOf(plug));
                break;
            case (ScriptList list, ScriptSlice slice):
                SetSlice(list, slice, Value.ToItems(value));
                break;
            case (ScriptList list, _):
                list.Edit()[Position(Value.ToLong(key), list.Items.Count, list)] = value;
                break;
            case var _ when SpecialMethods.Find(owner, "setitem") is { } method:
                method.Call(caller, key, value);
                break;
            default:
                throw new ModelException($"{Value.Describe(owner)} has no elements that can be changed");
        }
    }

    /// <summary>An index counted from the start, where a negative one counts from the end.</summary>
    public static int Position(long index, int length, object owner) => (int)Position(index, (long)length, owner);

    private static long Position(long index, long length, object owner) => index >= -length && index < length
        ? (index < 0 ? index + length : index)
        : throw new ModelException($"index {index} is out of range for {Value.Describe(owner)}");

    private static object? Distribute(object? owner, object? key, int line) =>
        owner is Choice choice ? choice.Map(side => Get(side, key, line)) : ((Choice)key!).Map(side => Get(owner, side, line));

    private static void SetEither(object? owner, object? key, object? value, Interpreter caller) =>
        (owner as Choice ?? (Choice)key!).Map(side =>
    {
        Set(owner is Choice ? side : owner, owner is Choice ? key : side, value, caller);
        return null;
    });

    private static bool IsUndecided(object? owner, object? key) =>
        Value.IsUndecided(key)
            || (owner is NdArray && key is object?[] { Length: 2 } pair && Array.Exists(pair, Value.IsUndecided));

    /// <summary>A choice among all the items, by an index that is a signal. An index that matches none gives NaN.</summary>
    private static object? Pick(object? owner, object? key, int line)
    {
        if (key is object?[] pair)
        {
            return Value.IsUndecided(pair[0])
                ? Get(Get(owner, pair[0], line), pair[1], line)
                : Get(Get(((NdArray)owner!).Transposed, pair[1], line), pair[0], line);
        }

        Expr index = Value.ToExpr(key);
        object?[] items = Value.ToItems(owner);
        (Expr Key, object? Item)[] options = owner is ScriptDict dict
            ? [.. dict.Pairs.Where(entry => Value.IsScalar(entry.Key)).Select(entry => (Value.ToExpr(entry.Key), entry.Value))]
            : [.. items.Select((item, i) => ((Expr)i, item))];
        index = owner is ScriptDict ? index : Expr.Select(index < 0, index + items.Length, index);
        object? picked = options.Length > 0
            ? NaNLike(options[0].Item)
            : throw new ModelException($"{Value.Describe(owner)} has nothing to pick");
        foreach ((Expr option, object? item) in options)
        {
            picked = new Merger(Expr.Equal(index, option), line, [], []).Merge(item, picked);
        }

        return picked;
    }

    private static object? NaNLike(object? like)
    {
        Execution.Descend();
        return like switch
        {
            NdArray array => array.Map(_ => double.NaN),
            Signal signal and not ObjectSignal => signal.WithElements([.. Enumerable.Repeat<Expr>(double.NaN, signal.Count)]),
            object?[] tuple => Array.ConvertAll(tuple, NaNLike),
            ScriptList list => new ScriptList(list.Items.Select(NaNLike)),
            ScriptDict dict => ScriptDict.Of(dict.Pairs.Select(entry => (entry.Key, NaNLike(entry.Value)))),
            _ => Value.IsScalar(like) ? double.NaN : null,
        };
    }

    public static void SetSlice(ScriptList list, ScriptSlice slice, object?[] values)
    {
        int[] indices = slice.Indices(list.Items.Count);
        List<object?> items = list.Edit(values.Length);
        if (slice.ToSlice() is { Step: null or 1 } run)
        {
            Execution.Charge(items.Count / PerStep.ListItems);
            int start = Math.Clamp(run.Start < 0 ? run.Start.Value + items.Count : run.Start ?? 0, 0, items.Count);
            items.RemoveRange(start, indices.Length);
            items.InsertRange(start, values);
            return;
        }

        if (indices.Length != values.Length)
        {
            throw new ModelException($"{Faults.Count(values.Length, "value")} cannot fill a slice of {indices.Length}");
        }

        for (int i = 0; i < indices.Length; i++)
        {
            items[indices[i]] = values[i];
        }
    }
}
