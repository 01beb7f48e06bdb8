namespace BdHost.Blocks.Core;

[Block("RELAY", "Switches between two values, with hysteresis.", Category = Categories.Nonlinear,
    Example = "RELAY(low=19, high=21, off=1, on=0)",
    Details = "It turns on when the input rises above high, and off when it falls below low; at the start too. Each change is "
        + "located. With low equal to high it can hold its input there, and its output is then its duty. It has no feedthrough.")]
public sealed class Relay : Block
{
    [Parameter("low", "The input below which it turns off.")]
    public Signal Low { get; init; } = 0;

    [Parameter("high", "The input above which it turns on.")]
    public Signal High { get; init; } = 0;

    [Parameter("off", "The output while it is off.")]
    public Signal Off { get; init; } = 0;

    [Parameter("on", "The output while it is on.")]
    public Signal On { get; init; } = 1;

    [Parameter("x0", "Whether it starts on, if the input starts between low and high. Give an array for an array input.")]
    public Signal X0 { get; init; } = Signal.From(false);

    protected override BlockLook DiagramLook => new() { Icon = Icons.Hysteresis };

    protected override void Define(BlockBuilder block)
    {
        block.CheckOrder(Low, High, "low must not be above high");
        Input u = block.Input();
        HeldState state = block.HeldState("on", X0.Map(x => !!x).BroadcastTo((X0 + Low + High).Shape));
        Signal isOn = state.Value;
        Signal low = Low.BroadcastTo(state.Value.Shape);
        Signal high = High.BroadcastTo(state.Value.Shape);
        Func<Signal> flips = Once.Of(() =>
        {
            Signal level = u.Value.Like(isOn);
            return isOn.Each(i => Expr.Locate(low[i].IsSameAs(high[i])
                ? Expr.Select(isOn[i], level[i] < low[i], level[i] > high[i])
                : Expr.Select(isOn[i], low[i] - level[i], level[i] - high[i]) > 0));
        });
        block.When(
            () => flips().Any(),
            update => update[state] = Signal.Zip(flips(), isOn, (flip, on) => Expr.Select(flip, !on, on)));

        Signal hasNoGap = Signal.Zip(low, high, Expr.Equal);
        bool alwaysHasGap = hasNoGap.Any().TryGetConstant(out double any) && any == 0;
        Signal shown = alwaysHasGap ? isOn : WithoutMemory(block, u, isOn, high, hasNoGap);
        Signal y = Signal.Zip(shown, On, (on, value) => Expr.Select(on, value, 0))
            + Signal.Zip(shown, Off, (on, value) => Expr.Select(on, 0, value));
        block.Output(() => y);
    }

    /// <summary>
    /// With no hysteresis a relay is a comparison, along which the motion may slide. The kernel can see that in a state that only
    /// follows the comparison, and the state keeps the block free of feedthrough.
    /// </summary>
    private static Signal WithoutMemory(BlockBuilder block, Input u, Signal isOn, Signal threshold, Signal hasNoGap)
    {
        HeldState above = block.HeldState("above", Signal.Zeros(isOn.Shape));
        Func<Signal> isAbove = Once.Of(() =>
        {
            Signal level = u.Value.Like(isOn);
            return isOn.Each(i =>
            {
                Expr excess = level[i] - threshold[i];
                return Expr.Locate(Expr.Select(excess > 0, 1, Expr.Select(excess < 0, 0, isOn[i])));
            });
        });
        block.When(() => Signal.Zip(isAbove(), above.Value, (now, held) => !Expr.Equal(now, held)).Any(), update =>
            update[above] = isAbove());
        return isOn.Each(i => Expr.Select(hasNoGap[i], above.Value[i], isOn[i]));
    }
}
