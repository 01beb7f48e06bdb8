namespace BdHost.Blocks.Core;

[Block("VARIABLE_DELAY", "Repeats its input after a time that is itself a signal.", Category = Categories.Continuous,
    Example = "VARIABLE_DELAY(max=2)",
    Details = "y(t) = u(t - delay(t)), read from the solver's dense output. Delayed jumps are located. A delay outside 0 to max "
        + "fails the run.")]
public sealed class VariableDelay : Block
{
    [Parameter("max", "The longest delay, in seconds, which is how much history is kept.")]
    public required Expr Max { get; init; }

    [Parameter("x0", "The input before the run began. It has the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    protected override void Define(BlockBuilder block)
    {
        block.CheckPositive(Max, "max");
        Input u = block.Input("u");
        Input delay = block.Input("delay");
        Expr Delay() => delay.Value.RequireNumber("the delay");
        block.Require(() => (Delay() >= 0) & (Delay() <= Max), "the delay must be from 0 to max");
        Signal delayed = block.Delayed(() => u.Value.Like(X0), Delay, Max, X0);
        block.Output(() => delayed);
    }
}
