namespace BdHost.Blocks.Core;

[Block("CONSTANT", "A value that never changes.", Category = Categories.Sources, Example = "CONSTANT([1, 2, 3])",
    Details = "The value may be a number, a truth value, an array, a dictionary, a pose or any other object.")]
public sealed class Constant : Block
{
    [Parameter("value", "The output. A list becomes an array.")]
    public object Value { get; init; } = 0L;

    protected override BlockLook DiagramLook => new() { Text = BlockLook.Abbreviate(Signal.From(Value)) };

    protected override void Define(BlockBuilder block)
    {
        Signal value = Signal.From(Value);
        block.Output(() => value);
    }
}

[Block("TIME", "The simulation time.", Category = Categories.Sources, Example = "TIME()", Details = "y = t")]
public sealed class TimeSource : Block
{
    [Parameter("value", "Has no effect; bdsim takes it too.")]
    internal object? Value { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.Clock };

    protected override void Define(BlockBuilder block) => block.Output(() => block.Time);
}

[Block("STEP", "Jumps from one value to another.", Category = Categories.Sources, Example = "STEP(T=1, off=0, on=2)",
    Details = "y = off before time T, and on from T onwards.")]
public sealed class StepSource : Block
{
    [Parameter("T", "When it jumps, in seconds.")]
    public Expr T { get; init; } = 1;

    [Parameter("off", "The value before the jump.")]
    public Signal Off { get; init; } = 0;

    [Parameter("on", "The value after the jump.")]
    public Signal On { get; init; } = 1;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Step };

    protected override void Define(BlockBuilder block)
    {
        Signal y = Shapes.Choose(block.InstantsPassed(T), On, Off);
        block.Output(() => y);
    }
}

[Block("RAMP", "Stays level, then changes at a steady rate.", Category = Categories.Sources, Example = "RAMP(T=1, slope=0.5)",
    Details = "y = off before time T, and off + slope (t - T) from T onwards.")]
public sealed class RampSource : Block
{
    [Parameter("T", "When it starts to change, in seconds.")]
    public Expr T { get; init; } = 1;

    [Parameter("off", "The value until then.")]
    public Signal Off { get; init; } = 0;

    [Parameter("slope", "The change in each second.")]
    public Signal Slope { get; init; } = 1;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Ramp };

    protected override void Define(BlockBuilder block)
    {
        Signal y = Off + Slope * Expr.Select(block.InstantsPassed(T), block.Time - T, 0);
        block.Output(() => y);
    }
}
