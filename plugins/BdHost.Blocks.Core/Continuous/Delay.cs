namespace BdHost.Blocks.Core;

[Block("DELAY", "Repeats its input a fixed time later.", Category = Categories.Continuous, Example = "DELAY(0.5, x0=1)",
    Details = "y(t) = u(t - T), a true transport delay, read from the solver's dense output. Delayed jumps are located. It "
        + "has no feedthrough, unless T is the constant 0.")]
public sealed class Delay : Block
{
    [Parameter("T", "The delay, in seconds.")]
    public Expr T { get; init; } = 1;

    [Parameter("x0", "The input before the run began, which is the output at first. It has the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    protected override BlockLook DiagramLook => new() { Text = "e" + Looks.Raised($"−{Looks.Factor(T)} s") };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        if (T.IsZero())
        {
            block.Output(() => u.Value);
            return;
        }

        block.Check((T >= 0) & (T < double.PositiveInfinity), "T must be finite, and not negative");
        Signal delayed = block.Delayed(() => u.Value.Like(X0), T, X0);
        block.Output(() => delayed);
    }
}
