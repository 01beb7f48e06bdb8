namespace BdHost.Blocks.Core;

[Block("DERIV_S", "The difference of the last two samples, over the period.", Category = Categories.Sampled,
    Example = "DERIV_S(clock(0.1))",
    Details = "y[k] = gain (u[k] - u[k-1]) / T, unfiltered. The input is latched at the start and after each tick.")]
public sealed class SampledDerivative : Block
{
    [Parameter("clock", "When to sample.")]
    public required Clock Clock { get; init; }

    [Parameter("x0", "The sample before the first, which has the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    [Parameter("gain", "A factor on the output.")]
    public Expr Gain { get; init; } = 1;

    protected override BlockLook DiagramLook =>
        new() { Text = Gain.IsSameAs(1) ? "z − 1" : $"{Looks.Factor(Gain)} (z − 1)", Denominator = "T z" };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        Func<Signal> slope = Difference(block, "x", Clock, X0.RequireArray(), block.Latch(Clock, () => u.Value.Like(X0)));
        block.Output(() => (Gain * slope()).Squeezed());
    }

    /// <summary>Declares the previous sample of a signal that is held between ticks, and gives the slope since then.</summary>
    internal static Func<Signal> Difference(BlockBuilder block, string name, Clock clock, Signal initial, Func<Signal> held)
    {
        SampledState previous = block.SampledState(name, initial, clock);
        previous.Next(held);
        return () => (held() - previous.Value) / clock.Period;
    }
}
