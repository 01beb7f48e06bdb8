namespace BdHost.Language;

/// <summary>Joins what the two sides of an undecided <c>if</c> did, so that each value becomes a choice between theirs.</summary>
/// <param name="condition">Not zero where the first side is taken.</param>
/// <param name="line">The line of the <c>if</c>, for messages.</param>
/// <param name="whenTrue">What the first side changed, now undone.</param>
/// <param name="whenFalse">What the second side changed, now undone.</param>
internal sealed class Merger(Expr condition, int line, Changes whenTrue, Changes whenFalse) : IMerger
{
    // Two variables that share a container on both sides must share the merged one.
    private readonly Dictionary<(object, object), object> _merged = [];
    private readonly List<(Mutable Owner, int Part, object State)> _pending = [];

    public Expr Condition { get; } = condition;

    public string Where => $"the condition on line {line}";

    /// <summary>Merges the changed containers and variables, and with them the sides' results.</summary>
    /// <param name="first">The first side's result.</param>
    /// <param name="second">The second side's result.</param>
    public object? Apply(object? first, object? second)
    {
        (Mutable Owner, int Part)[] changed = [.. whenTrue.Keys.Union(whenFalse.Keys)];

        // Arrays go first: they refer to nothing, and a choice between two of them reads their merged elements.
        foreach ((Mutable owner, int part) in changed.Where(cell => cell.Owner is ArrayStorage))
        {
            owner.Overwrite(part, MergePart(owner, part));
        }

        foreach ((Mutable owner, int part) in changed.Where(cell => cell.Owner is not ArrayStorage))
        {
            _pending.Add((owner, part, MergePart(owner, part)));
        }

        object? result = Merge(first, second);
        _pending.ForEach(change => change.Owner.Overwrite(change.Part, change.State));
        return result;
    }

    public object? Merge(object? a, object? b)
    {
        Execution.Descend();
        if (ReferenceEquals(a, b) || (a is string or long or bool && a.Equals(b)))
        {
            return a;
        }

        if (a is Unset || b is Unset)
        {
            return a is Unset { Reason: not null } ? a
                : b is Unset { Reason: not null } ? b
                : new Unset($"it is set on only one side of {Where}");
        }

        a = Pending.Force(a);
        b = Pending.Force(b);
        if (Value.IsScalar(a) && Value.IsScalar(b))
        {
            return Value.Of(Expr.Select(Condition, Value.ToExpr(a), Value.ToExpr(b)), Value.IsBoolean(a) && Value.IsBoolean(b));
        }

        if (a is null || b is null)
        {
            return new Choice(Condition, a, b, line);
        }

        if (!_merged.TryGetValue((a, b), out object? merged))
        {
            merged = MergeObjects(a, b) ?? new Choice(Condition, a, b, line);
            _merged[(a, b)] = merged;
        }

        return merged;
    }

    public object?[] Merge(object?[] a, object?[] b) => [.. a.Zip(b, Merge)];

    private object MergePart(Mutable owner, int part) =>
        owner.Merge(this, State(whenTrue, owner, part), State(whenFalse, owner, part));

    private static object State(Changes side, Mutable owner, int part = 0) =>
        side.GetValueOrDefault((owner, part)) ?? owner.Save(part);

    private object? MergeObjects(object a, object b)
    {
        switch (a, b)
        {
            case (object?[] p, object?[] q) when p.Length == q.Length:
                return Merge(p, q);
            case (NdArray p, NdArray q) when p.Shape == q.Shape:
                var array = NdArray.From(Signal.Select(Condition, p.ToSignal(), q.ToSignal()), NdArray.Wider(p.Kind, q.Kind));
                array.Storage.MarkAsMergeOf(p.Storage, q.Storage);
                return array;
            case (ScriptList p, ScriptList q)
                when State(whenTrue, p) is object?[] x && State(whenFalse, q) is object?[] y && x.Length == y.Length:
                return new ScriptList(Merge(x, y)).MarkAsMergeOf(p, q);
            case (ScriptDict { Backing: null } p, ScriptDict { Backing: null } q):
                var dict = new ScriptDict();
                dict.Restore(0, dict.Merge(this, State(whenTrue, p), State(whenFalse, q)));
                return dict.MarkAsMergeOf(p, q);
            case (Signal p, Signal q) when p.GetType() == q.GetType() && p.Shape == q.Shape && p.Describe() == q.Describe():
                return Signal.Select(Condition, p, q);
            default:
                return null;
        }
    }
}
