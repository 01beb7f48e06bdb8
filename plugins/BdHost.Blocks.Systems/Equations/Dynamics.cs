namespace BdHost.Blocks.Systems;

internal static class Dynamics
{
    /// <summary>Declares a state whose equation is its derivative or, on a clock, its next value.</summary>
    public static State Declare(BlockBuilder block, Signal initial, Clock? clock, Func<Signal> equation)
    {
        if (clock is null)
        {
            ContinuousState continuous = block.State("x", initial);
            continuous.Derivative(equation);
            return continuous;
        }

        SampledState sampled = block.SampledState("x", initial, clock);
        sampled.Next(equation);
        return sampled;
    }
}
