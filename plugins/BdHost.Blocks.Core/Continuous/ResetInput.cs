namespace BdHost.Blocks.Core;

/// <summary>
/// An input whose crossing of zero resets a state. Unlike an event's function it also crosses when it leaves zero, or a pulse
/// from 0 to 1 would never rise; but not if it has just been counted for arriving there from the other side.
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
