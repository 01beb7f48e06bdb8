namespace BdHost.Blocks.Systems;

[Block("SYSTEM", "A system given by its equations.", Category = SystemsPlugin.Category,
    Example = "SYSTEM(lambda t, x, u: np.array([x[1], u - np.sin(x[0])]), lambda t, x, u: x[0], x0=[0, 0])",
    Details = "x' = f(t, x, u) and y = h(t, x, u); x or u is None where there is none. The block has feedthrough only if h reads "
        + "u. On a clock, f gives the state from each tick on, and the output is held between ticks: if h reads u, then u is "
        + "latched at the start and after each tick, and both h and f use the latched value.")]
public sealed class DynamicalSystem : Block
{
    [Parameter("f", "The derivative of the state; on a clock, the next state.")]
    public ModelFunction? F { get; init; }

    [Parameter("h", "The output; by default the state.")]
    public ModelFunction? H { get; init; }

    [Parameter("x0", "The initial state: a scalar, vector or matrix. Without it the system has no state.")]
    public Signal? X0 { get; init; }

    [Parameter("nin", "The number of inputs, 0 or 1.")]
    public int InputCount { get; init; } = 1;

    [Parameter("event", "A function whose zero crossings are events. If it gives an array, each element counts.")]
    public ModelFunction? Event { get; init; }

    [Parameter("update", "The state just after an event.")]
    public ModelFunction? Update { get; init; }

    [Parameter("direction", "\"+\" to count only rising crossings, \"-\" only falling ones; by default both count.")]
    public string? Direction { get; init; }

    [Parameter("clock", "The clock of a sampled system.")]
    public Clock? Clock { get; init; }

    [Parameter("event_output", "Whether to add a second output, named event, with the value of the event function.")]
    public bool EventOutput { get; init; }

    protected override void Define(BlockBuilder block)
    {
        var frame = new SystemFrame(block, InputCount);
        (Func<Signal> output, Func<Signal> dynamics) = Clock is not null && H is not null
            ? Sampled(block, frame, Clock, H)
            : (() => H is null ? frame.X : frame.Call(H), () => frame.Call(F!));
        frame.DeclareState(
            X0, F is null ? null : () => frame.LikeState(dynamics(), "f"), H is not null, Update is not null, Clock);
        block.Output(output);
        DefineEvent(block, frame);
    }

    private (Func<Signal> Output, Func<Signal> Next) Sampled(BlockBuilder block, SystemFrame frame, Clock clock, ModelFunction h)
    {
        Func<Signal> heldTime = block.Latch(clock, () => block.Time);
        Func<Signal> heldInput = block.Latch(clock, () => frame.ReadInput()!);
        Signal? output = null;
        Signal? latched = null;
        Signal Output() => output ??= frame.Call(h, heldTime, () => latched = heldInput());

        // Which input f sees depends on whether h reads it, so h is traced first.
        Signal Next()
        {
            Output();
            return frame.Call(F!, input: latched is null ? null : () => latched);
        }

        return (Output, Next);
    }

    private void DefineEvent(BlockBuilder block, SystemFrame frame)
    {
        if (Event is null)
        {
            string? stray = Update is not null ? "update"
                : Direction is not null ? "direction"
                : EventOutput ? "event_output" : null;
            if (stray is not null)
            {
                throw new ModelException($"{stray} is given, but there is no event function");
            }

            return;
        }

        Crossing direction = Direction switch
        {
            null or "either" => Crossing.Either,
            "+" => Crossing.Rising,
            "-" => Crossing.Falling,
            _ => throw new ModelException($"direction must be \"+\", \"-\" or None, not \"{Direction}\""),
        };
        frame.OnCrossing(() => frame.Call(Event), direction, Update);
        if (EventOutput)
        {
            block.Output("event", () => frame.Call(Event));
        }
    }
}
