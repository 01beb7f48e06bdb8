using BdHost;

namespace Acme.Tanks;

[Block("LEVEL_GAUGE", "Reads a level at each tick, and smooths the readings.", Example = "LEVEL_GAUGE(clock(1))")]
public sealed class LevelGauge : Block
{
    [Parameter("clock", "When it reads.")]
    public required Clock Clock { get; init; }

    [Parameter("weight", "The share of each new reading.")]
    public Expr Weight { get; init; } = 0.5;

    protected override void Define(BlockBuilder block)
    {
        Input level = block.Input("level");
        SampledState shown = block.SampledState("shown", 0, Clock);
        shown.Next(() => shown.Value + Weight * (level.Value - shown.Value));
        block.Output(() => shown.Value);
    }
}
