namespace BdHost.Blocks.Core;

[Block("INTEGRATOR2", "Integrates an acceleration twice, between hard stops.", Category = Categories.Continuous,
    Example = "INTEGRATOR2(x0=1, min=0, restitution=0.7)",
    Details = "x' = v, v' = a. At a stop, v is reversed and multiplied by the restitution. Once a rebound would be negligible, "
        + "below a millionth of the hardest impact since it last rested, it rests exactly on the stop until a points away.")]
public sealed class SecondOrderIntegrator : Block
{
    [Parameter("x0", "The initial position. With v0 it gives the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    [Parameter("v0", "The initial speed.")]
    public Signal V0 { get; init; } = 0;

    [Parameter("min", "The lower stop: one for all elements, or one for each.")]
    public Signal? Min { get; init; }

    [Parameter("max", "The upper stop: one for all elements, or one for each.")]
    public Signal? Max { get; init; }

    [Parameter("restitution", "The share of its speed with which it rebounds from a stop, from 0 to 1.")]
    public Signal Restitution { get; init; } = 0;

    protected override BlockLook DiagramLook =>
        new() { Text = "1", Denominator = "s^{2}", Icon = Min is null && Max is null ? [] : Icons.Saturation };

    protected override void Define(BlockBuilder block)
    {
        Input input = block.Input("a");
        Signal like = X0.RequireArray().Count >= V0.RequireArray().Count ? X0 : V0;
        Signal x0 = X0.SpreadOver(like, "x0");
        Signal v0 = V0.SpreadOver(like, "v0");
        Signal restitution = Restitution.SpreadOver(like, "restitution");
        block.Check(restitution.Map(share => (share >= 0) & (share <= 1)).All(), "restitution must be from 0 to 1");
        Limits? stops = Limits.Of(block, Min, Max)?.SpreadOver(like);
        ContinuousState x = block.State("x", stops?.Clip(x0) ?? x0);
        ContinuousState v = block.State("v", v0);
        Func<Signal> acceleration = Once.Of(() => input.Value.Like(like));
        x.Derivative(() => v.Value);
        Signal position = x.Value;
        if (stops is null)
        {
            v.Derivative(acceleration);
        }
        else
        {
            Signal resting = like.Each(i => !v0[i] * ((x0[i] >= stops.Max[i]) - (x0[i] <= stops.Min[i])));
            position = new HardStops(block, x, v, acceleration, stops, restitution, resting).Position;
        }

        block.Output("x", () => position.Squeezed());
        block.Output("v", () => v.Value.Squeezed());
    }
}
