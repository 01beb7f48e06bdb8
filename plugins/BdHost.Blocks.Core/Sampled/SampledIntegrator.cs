namespace BdHost.Blocks.Core;

[Block("INTEGRATOR_S", "Sums its input at each tick.", Category = Categories.Sampled, Aliases = ["DINTEGRATOR"],
    Example = "INTEGRATOR_S(clock(0.1), max=1)",
    Details = "At each tick x becomes x + gain T u, clipped to the limits, where T is the clock's period. y = x.")]
public sealed class SampledIntegrator : Block
{
    [Parameter("clock", "When the state changes.")]
    public required Clock Clock { get; init; }

    [Parameter("x0", "The initial state, which has the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    [Parameter("gain", "A factor on the input.")]
    public Signal Gain { get; init; } = 1;

    [Parameter("min", "The lower limit: one for all elements, or one for each.")]
    public Signal? Min { get; init; }

    [Parameter("max", "The upper limit: one for all elements, or one for each.")]
    public Signal? Max { get; init; }

    [Parameter("enable",
        "A function of (t, u, x), with u a list of the one input and x an array. A tick at which it is false clears x.")]
    public ModelFunction? Enable { get; init; }

    protected override BlockLook DiagramLook => new()
    {
        Text = Gain.Count == 1 && Gain[0].IsSameAs(1) ? "T" : $"{Looks.Factor(Gain)} T",
        Denominator = "z − 1",
        Icon = Min is null && Max is null ? [] : Icons.Saturation,
    };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        Signal Rate() => u.Value.Like(X0) * Gain.SpreadOver(X0, "gain");
        Expr IsEnabled(Signal state)
        {
            Signal array = state.Shape.Rank == 0 ? Signal.Vector(state.Scalar) : state;
            return Enable?.Evaluate((Signal)block.Time, new List<object?> { u.Value }, array).Scalar ?? 1;
        }

        Signal x = Accumulate(block, "x", Clock, X0.RequireArray(), Rate, Limits.Of(block, Min, Max), IsEnabled);
        block.Output(() => x.Squeezed());
    }

    /// <summary>Declares a sum of a rate over the ticks, and gives its value.</summary>
    internal static Signal Accumulate(
        BlockBuilder block, string name, Clock clock, Signal initial, Func<Signal> rate, Limits? limits,
        Func<Signal, Expr> isEnabled)
    {
        limits = limits?.SpreadOver(initial);
        SampledState x = block.SampledState(name, initial, clock);
        x.Next(() =>
        {
            Signal sum = x.Value + clock.Period * rate();
            return Shapes.Choose(isEnabled(x.Value), limits?.Clip(sum) ?? sum, 0);
        });
        return x.Value;
    }
}
