namespace BdHost.Blocks.Core;

[Block("PIECEWISE", "Steps through a list of values at given times.", Category = Categories.Sources,
    Example = "PIECEWISE((0, 0), (1, 0.5), (3, -0.5))",
    Details = "Each value holds from its time until the next. The first value also holds before its time.")]
public sealed class Piecewise : Block
{
    [Parameter("args", "The (time, value) pairs, as separate arguments, in order of time.", TakesRest = true)]
    public IReadOnlyList<IReadOnlyList<Signal>> Pairs { get; init; } = [];

    [Parameter("seq", "The same pairs as one list.")]
    public IReadOnlyList<IReadOnlyList<Signal>>? Sequence { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.Levels };

    protected override void Define(BlockBuilder block)
    {
        if (Sequence is not null && Pairs.Count > 0)
        {
            throw new ModelException("give the pairs either as arguments or as seq, not both");
        }

        IReadOnlyList<IReadOnlyList<Signal>> pairs = Sequence ?? Pairs;
        if (pairs.Count == 0 || pairs.Any(pair => pair is not [{ IsArray: true, Shape.Rank: 0 }, _]))
        {
            throw new ModelException(
                "expected (time, value) pairs, as in PIECEWISE((0, 1), (2, 3)) or PIECEWISE(seq=[(0, 1), (2, 3)])");
        }

        Expr[] times = [.. pairs.Select(pair => pair[0].Scalar)];
        block.CheckOrder(Signal.Vector(times.AsSpan(..^1)), Signal.Vector(times.AsSpan(1)), "the times must ascend");
        Signal y = Pick([.. pairs.Select(pair => pair[1])], times.Length == 1 ? 0 : block.InstantsPassed(times.AsSpan(1)));
        block.Output(() => y);
    }

    private static Signal Pick(Signal[] values, Expr index)
    {
        Signal first = values[0];
        bool IsPlain(Signal value) =>
            value.IsArray && value.Shape == first.Shape
            && value.Elements.ToArray().All(element => element.TryGetConstant(out _));
        if (Array.TrueForAll(values, IsPlain))
        {
            Signal entry = first.Each(i => Expr.Lookup(Array.ConvertAll(values, value => value[i].ToDouble()), index));
            return Array.TrueForAll(values, value => value.IsBoolean) ? entry.AsBoolean() : entry;
        }

        return Enumerable.Range(1, values.Length - 1)
            .Aggregate(first, (earlier, i) => Shapes.Choose(index >= i, values[i], earlier));
    }
}
