namespace BdHost.Blocks.Core;

[Block("RELAY", "Switches between two values, with hysteresis.", Category = Categories.Nonlinear,
    Example = "RELAY(low=19, high=21, off=1, on=0)",
    Details = "It turns on when the input rises above high, and off when it falls below low; at the start too. Each change is "
        + "located. It has no feedthrough.")]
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

    protected override void Define(BlockBuilder block)
    {
        block.CheckOrder(Low, High, "low must not be above high");
        Input u = block.Input();
        HeldState state = block.HeldState("on", X0.Map(x => !!x).BroadcastTo((X0 + Low + High).Shape));
        (Signal isOn, Signal low, Signal high) =
            (state.Value, Low.BroadcastTo(state.Value.Shape), High.BroadcastTo(state.Value.Shape));
        Func<Signal> flips = Once.Of(() =>
        {
            Signal level = u.Value.Like(isOn);
            return isOn.Each(i => Expr.Locate(Expr.Select(isOn[i], low[i] - level[i], level[i] - high[i]) > 0));
        });
        block.When(
            () => flips().Any(),
            update => update[state] = Signal.Zip(flips(), isOn, (flip, on) => Expr.Select(flip, !on, on)));

        Signal y = Signal.Zip(isOn, On, (on, value) => Expr.Select(on, value, 0))
            + Signal.Zip(isOn, Off, (on, value) => Expr.Select(on, 0, value));
        block.Output(() => y);
    }
}
