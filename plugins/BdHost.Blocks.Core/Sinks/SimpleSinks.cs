namespace BdHost.Blocks.Core;

[Block("NULL", "Discards its inputs.", Category = Categories.Sinks, Example = "NULL(2)",
    Details = "It silences the warning about an output that leads nowhere.")]
public sealed class NullSink : Block
{
    [Parameter("nin", "The number of inputs.")]
    public int InputCount { get; init; } = 1;

    protected override void Define(BlockBuilder block) => block.Inputs(InputCount);
}

[Block("WATCH", "Adds its inputs to the results.", Category = Categories.Sinks, Example = "WATCH(2)",
    Details = "Each signal is named after the block that feeds it.")]
public sealed class WatchSink : Block
{
    [Parameter("nin", "The number of inputs.")]
    public int InputCount { get; init; } = 1;

    protected override void Define(BlockBuilder block)
    {
        foreach (Input input in block.Inputs(InputCount))
        {
            block.Watch(input);
        }
    }
}

[Block("STOP", "Ends the run when its input is true or above zero.", Category = Categories.Sinks,
    Example = "STOP(lambda x: abs(x) < 0.01)", Details = "The instant is located, and is the last row of the results.")]
public sealed class StopCondition : Block
{
    [Parameter("func", "A function of the input, whose result is tested in place of the input.")]
    public ModelFunction? Function { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        block.When(() => (Function?.Evaluate(u.Value) ?? u.Value).Scalar > 0, update => update.Stop());
    }
}
