namespace BdHost.Blocks.Core;

/// <summary>
/// An input whose zero crossing resets a state. Leaving zero counts as a crossing too, unlike for an event, since otherwise a
/// pulse from 0 to 1 would never reset anything. A signal that arrives at zero, waits, and then goes on resets only once.
/// </summary>
internal static class ResetInput
{
    public static void Declare(BlockBuilder block, string direction, State state, Signal value)
    {
        int[] senses = direction.ToLowerInvariant() switch
        {
            "+" => [1],
            "-" => [-1],
            "either" => [1, -1],
            _ => throw new ModelException($"reset must be \"+\", \"-\" or \"either\", not \"{direction}\""),
        };
        Input input = block.Input("reset");
        Expr Level() => input.Value.RequireNumber("the reset input");
        foreach (int sense in senses)
        {
            HeldState hasArrived = block.HeldState(sense > 0 ? "has_risen" : "has_fallen", 0);
            block.OnCrossing(() => sense * Level(), Crossing.Rising, update =>
            {
                update[state] = value;
                update[hasArrived] = 1;
            });
            block.OnCrossing(() => sense * Level(), Crossing.Falling, update => update[hasArrived] = 0);
            block.OnCrossing(
                () => Expr.Select(Expr.Locate(sense * Level() > 0), 1, -1),
                Crossing.Rising,
                update => update[state] = Signal.Select(hasArrived.Value.Scalar, state.Value, value));
        }
    }
}
