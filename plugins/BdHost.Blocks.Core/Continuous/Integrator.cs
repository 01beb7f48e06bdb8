namespace BdHost.Blocks.Core;

[Block("INTEGRATOR", "Integrates its input.", Category = Categories.Continuous, Example = "INTEGRATOR(x0=1, min=0)",
    Details = "x' = gain u, y = x. A state that reaches a limit rests exactly on it, and leaves as soon as gain u points "
        + "inward.")]
public sealed class Integrator : Block
{
    [Parameter("x0", "The initial state, which has the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    [Parameter("gain", "A factor on the input.")]
    public Signal Gain { get; init; } = 1;

    [Parameter("min", "The lower limit: one for all elements, or one for each.")]
    public Signal? Min { get; init; }

    [Parameter("max", "The upper limit: one for all elements, or one for each.")]
    public Signal? Max { get; init; }

    [Parameter("reset", "\"+\", \"-\" or \"either\" adds an input, reset, whose crossing of zero returns the state to x0.")]
    public string? Reset { get; init; }

    protected override BlockLook DiagramLook => new()
    {
        Text = BlockLook.Abbreviate(Gain),
        Denominator = "s",
        Icon = Min is null && Max is null ? [] : Icons.Saturation,
    };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        Limits? limits = Limits.Of(block, Min, Max);
        ContinuousState x = LimitedIntegral.Declare(
            block, "x", X0.RequireArray(), () => u.Value.Like(X0) * Gain.SpreadOver(X0, "gain"), limits);
        block.Output(() => LimitedIntegral.Output(x, limits).Squeezed());
        if (Reset is not null)
        {
            ResetInput.Declare(block, Reset, x, limits?.SpreadOver(X0).Clip(X0) ?? X0);
        }
    }
}
