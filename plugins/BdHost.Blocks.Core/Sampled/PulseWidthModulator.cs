namespace BdHost.Blocks.Core;

[Block("PWM", "Pulses whose share of each period is the input.", Category = Categories.Sampled, Example = "PWM(1000)",
    Details = "The duty is read at the start of each period, after any sampled block that ticks then. The output is 1 for that "
        + "share of the period, and then 0. A duty outside 0 to 1 counts as the nearer end. The solver stops at both edges. An "
        + "array of duties gives an array of pulses.")]
public sealed class PulseWidthModulator : Block
{
    [Parameter("freq", "The number of periods in a second.")]
    public required Expr Frequency { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.Pulses, Text = "PWM" };

    protected override void Define(BlockBuilder block)
    {
        block.CheckPositive(Frequency, "freq");
        Input input = block.Input("duty");
        Expr period = 1 / Frequency;
        Expr periods = block.PeriodsPassed(period);
        Func<Signal> duties = block.Latch(new Clock(period), () => input.Value.RequireArray());
        block.Require(() => periods >= 0, "it cannot run before time 0, where its clock starts");
        block.Output(() => duties().Map(duty =>
        {
            // At 0 and at 1 the edge would fall on a tick, and rounding could leave a sliver of a pulse or of a gap.
            Expr timeLeft = Expr.Select((duty > 0) & (duty < 1), (periods + duty) * period - block.Time, duty);
            return Shapes.UnlessNaN(duty, Expr.Locate(timeLeft > 0));
        }));
    }
}
