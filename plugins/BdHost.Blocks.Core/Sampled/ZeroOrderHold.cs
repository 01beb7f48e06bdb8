namespace BdHost.Blocks.Core;

[Block("ZOH", "Samples its input at each tick, and holds it.", Category = Categories.Sampled, Example = "ZOH(clock(0.1))",
    Details = "The output is x0 until the first tick, and then the input at the latest tick. It has no feedthrough.")]
public sealed class ZeroOrderHold : Block
{
    [Parameter("clock", "When to sample.")]
    public required Clock Clock { get; init; }

    [Parameter("x0", "The output before the first tick. It has the input's kind and shape: an array, a pose or a dictionary.")]
    public Signal X0 { get; init; } = 0;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Hold, Text = "ZOH" };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        SampledState x = block.SampledState("x", X0, Clock);
        x.Next(() => u.Value.Like(X0));
        block.Output(() => x.Value.Squeezed());
    }
}
