namespace BdHost.Blocks.Core;

[Block("EVENT", "Calls a function when its input crosses zero.", Category = Categories.Sinks,
    Example = "EVENT(\"-\", lambda block, state: None)",
    Details = "The call is func(block, state, *fargs, **fkwargs), in which state[b] reads and writes the state of block b. "
        + "The function is compiled with the diagram, so those writes are its only effect at each crossing.")]
public sealed class EventDetector : Block
{
    [Parameter("direction", "\"+\" or \"^\" for upward crossings, \"-\" or \"v\" for downward ones.")]
    public required string Direction { get; init; }

    [Parameter("func", "The function to call.")]
    public required ModelFunction Function { get; init; }

    [Parameter("fargs", "More positional arguments for the function.")]
    public IReadOnlyList<object?>? Arguments { get; init; }

    [Parameter("fkwargs", "Keyword arguments for the function.")]
    public IReadOnlyDictionary<string, object?>? Keywords { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Crossing direction = Direction switch
        {
            "+" or "^" => Crossing.Rising,
            "-" or "v" => Crossing.Falling,
            _ => throw new ModelException($"direction must be \"+\", \"^\", \"-\" or \"v\", not \"{Direction}\""),
        };
        Input u = block.Input();
        block.OnCrossing(() => u.Value.RequireArray(), direction,
            update => Function.Invoke([new Caller(block.Name), new States(update), .. Arguments ?? []], Keywords));
    }

    private sealed record Caller([property: Script("name", "The name of the EVENT block.")] string Name)
    {
        public override string ToString() => Name;
    }

    private sealed class States(EventUpdate update) : IMutableMap
    {
        public IEnumerable<object> Keys => throw new ModelException("the states cannot be listed; ask for one as state[block]");

        public object? this[object key]
        {
            get => update[update.StateOf(key)];
            set
            {
                State state = update.StateOf(key);
                Signal given = Signal.From(value);
                update[state] = given.IsArray && state.Value.IsArray ? given.SpreadOver(state.Value, "the new state") : given;
            }
        }

        // Asking for a block that has no state is an error that says so, which is more use than a missing key.
        public bool ContainsKey(object key) => update.StateOf(key) is not null;
    }
}
