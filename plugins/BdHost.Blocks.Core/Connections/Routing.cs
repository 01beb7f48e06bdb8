namespace BdHost.Blocks.Core;

[Block("MUX", "Joins its inputs into one vector.", Category = Categories.Connections, Example = "MUX(3)",
    Details = "Scalars and vectors follow one another in port order. A matrix is taken row by row.")]
public sealed class Mux : Block
{
    [Parameter("nin", "The number of inputs.")]
    public int InputCount { get; init; } = 1;

    protected override BlockLook DiagramLook => new() { Outline = BlockOutline.Bar };

    protected override void Define(BlockBuilder block)
    {
        Input[] inputs = block.Inputs(InputCount);
        block.Output(() => Signal.Concatenate(Array.ConvertAll(inputs, input => input.Value)));
    }
}

[Block("DEMUX", "Splits a vector into its elements.", Category = Categories.Connections, Example = "DEMUX(3)",
    Details = "The input must have as many elements as there are outputs. A matrix is split into its rows.")]
public sealed class Demux : Block
{
    [Parameter("nout", "The number of outputs.")]
    public int OutputCount { get; init; } = 1;

    protected override BlockLook DiagramLook => new() { Outline = BlockOutline.Bar };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        block.Outputs(OutputCount, port => u.Value.RequireArray().Shape.Rows == OutputCount
            ? u.Value.Row(port)
            : throw new ModelException($"nout is {OutputCount}, but the input is {u.Value.Describe()}"));
    }
}

[Block("DICT", "Bundles its inputs into a dictionary.", Category = Categories.Connections, Example = "DICT([\"x\", \"v\"])",
    Details = "The items may be of any kind, dictionaries included. ITEM takes one out again.")]
public sealed class DictionaryBuilder : Block
{
    [Parameter("keys", "A name for each input.")]
    public required IReadOnlyList<string> Keys { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input[] inputs = [.. Keys.Select(block.Input)];
        block.Output(() => new DictionarySignal(Keys.Zip(inputs, (key, input) => KeyValuePair.Create(key, input.Value))));
    }
}

[Block("ITEM", "Takes one item out of a dictionary.", Category = Categories.Connections, Example = "ITEM(\"x\")",
    Details = "y = u[item]")]
public sealed class ItemSelector : Block
{
    [Parameter("item", "The item's key.")]
    public required string Key { get; init; }

    protected override BlockLook DiagramLook => new() { Text = $"u[\"{Key}\"]" };

    protected override void Define(BlockBuilder block)
    {
        Input u = block.Input();
        block.Output(() => u.Value.As<DictionarySignal>("a dictionary")[Key]);
    }
}
