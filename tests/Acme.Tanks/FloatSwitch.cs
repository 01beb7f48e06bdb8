using BdHost;

namespace Acme.Tanks;

[Block("FLOAT_SWITCH", "Turns on when a level falls to one mark, and off when it rises to another.")]
public sealed class FloatSwitch : Block
{
    [Parameter("low", "The level at which it turns on.")]
    public Expr Low { get; init; } = 1;

    [Parameter("high", "The level at which it turns off.")]
    public Expr High { get; init; } = 2;

    protected override BlockLook DiagramLook => new()
    {
        Icon = [[(0, 1), (0.7, 1), (0.7, 0)], [(1, 0), (0.3, 0), (0.3, 1)]],
        Text = $"{BlockLook.Abbreviate(Low)} to {BlockLook.Abbreviate(High)}",
    };

    protected override void Define(BlockBuilder block)
    {
        block.Check(Low < High, "low must be below high");
        Input level = block.Input("level");
        HeldState isOn = block.HeldState("on", 1);
        block.OnCrossing(() => level.Value - High, Crossing.Rising, update => update[isOn] = 0);
        block.OnCrossing(() => level.Value - Low, Crossing.Falling, update => update[isOn] = 1);
        block.Output(() => isOn.Value);
    }
}
