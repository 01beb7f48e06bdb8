namespace BdHost.Blocks.Core;

[Block("FUNCTION", "Applies a function of your own.", Category = Categories.Functions,
    Example = "FUNCTION(lambda a, b: a * np.sin(b), nin=2)",
    Details = "The call is func(*inputs, *fargs, **fkwargs), and is compiled with the diagram. A returned list or tuple holds "
        + "one value for each output, so return a vector as an array. A persistent function's dictionary starts empty, "
        + "and keeps what was stored at the start and at the end of each accepted step.")]
public sealed class FunctionBlock : Block
{
    [Parameter("func", "The function, or a list with one for each output.")]
    public required IReadOnlyList<ModelFunction> Functions { get; init; }

    [Parameter("nin", "The number of inputs.")]
    public int InputCount { get; init; } = 1;

    [Parameter("nout", "The number of outputs.")]
    public int OutputCount { get; init; } = 1;

    [Parameter("persistent", "Whether to pass, as the last positional argument, a dictionary that is kept between calls.")]
    public bool Persistent { get; init; }

    [Parameter("fargs", "More positional arguments for the function.", Aliases = ["args"])]
    public IReadOnlyList<object?>? ExtraArguments { get; init; }

    [Parameter("fkwargs", "Keyword arguments for the function.", Aliases = ["kwargs"])]
    public IReadOnlyDictionary<string, object?>? Keywords { get; init; }

    protected override BlockLook DiagramLook => new() { Text = "f(u)" };

    protected override void Define(BlockBuilder block)
    {
        if (Functions.Count == 0 || (Functions.Count > 1 && OutputCount != 1 && OutputCount != Functions.Count))
        {
            throw new ModelException($"func lists {Functions.Count} functions, but nout is {OutputCount}");
        }

        Input[] inputs = block.Inputs(InputCount);
        int each = Functions.Count == 1 ? OutputCount : 1;
        object?[] Call(ModelFunction function, params object?[] memory) => Results(
            function.Invoke(
                [.. inputs.Select(input => Signal.Deferred(() => input.Value)), .. ExtraArguments ?? [], .. memory], Keywords),
            each);
        if (Persistent)
        {
            Func<Signal[]> outputs = Once.Of(() => PersistentCall.Trace(block, memory =>
                [.. Functions.SelectMany(function => Call(function, memory)).Select(Signal.From)]));
            block.Outputs(each * Functions.Count, port => outputs()[port]);
            return;
        }

        foreach (ModelFunction function in Functions)
        {
            Func<object?[]> results = Once.Of(() => Call(function));
            block.Outputs(each, port => Signal.From(results()[port]));
        }
    }

    private static object?[] Results(object? result, int count) => Arguments.Items(result) switch
    {
        _ when result is null => throw new ModelException("the function returns nothing; is a return missing?"),
        null when count == 1 => [result],
        null => throw new ModelException($"nout is {count}, so the function must return a list or a tuple of {count} values"),
        { } items when items.Count == count => [.. items],
        { } items => throw new ModelException(
            $"the function returns {items.Count} values, but nout is {count}; to give a vector, return np.array([...])"),
    };
}
