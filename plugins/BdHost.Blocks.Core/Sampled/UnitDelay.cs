namespace BdHost.Blocks.Core;

[Block("UNIT_DELAY", "Repeats its input one tick later.", Category = Categories.Sampled, Example = "UNIT_DELAY(clock(0.1))",
    Details = "y[k] = u[k - 1] and y[0] = x0. The input is read at the start and just after each tick, so the delay is one whole "
        + "period for a continuous input as for a sampled one. It has no feedthrough.")]
public sealed class UnitDelay : Block
{
    [Parameter("clock", "When to sample.")]
    public required Clock Clock { get; init; }

    [Parameter("x0", "The output before the first tick. It has the input's kind and shape: an array, a pose or a dictionary.")]
    public Signal X0 { get; init; } = 0;

    protected override BlockLook DiagramLook => new() { Text = "1", Denominator = "z" };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        SampledState x = block.SampledState("x", X0, Clock);
        x.Next(block.Latch(Clock, () => u.Value.Like(X0)));
        block.Output(() => x.Value.Squeezed());
    }
}
