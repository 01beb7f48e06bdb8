namespace BdHost.Blocks.Core;

[Block("GAIN", "Multiplies its input by a constant.", Category = Categories.Functions, Example = "GAIN(2.5)",
    Details = "Between two arrays y = u @ K, or K @ u with premul. A scalar on either side just scales. A flat list as K is "
        + "one gain for each element, whereas a one-dimensional array gives a dot product.")]
public sealed class Gain : Block
{
    [Parameter("K", "The gain: a number, a list, an array or a pose.")]
    public object K { get; init; } = 1L;

    [Parameter("premul", "Whether K goes on the left of the product.")]
    public bool Premultiply { get; init; }

    protected override BlockLook DiagramLook =>
        new() { Outline = BlockOutline.Triangle, Text = BlockLook.Abbreviate(Signal.From(K)) };

    protected override void Define(BlockBuilder block)
    {
        Signal gain = Signal.From(K);
        if (gain is ObjectSignal or DictionarySignal)
        {
            throw new ModelException($"K must be a number or an array, not {gain.Describe()}");
        }

        Input u = block.Input();
        block.Output(() => gain.Shape.Rank == 1 && Arguments.Items(K) is not null ? gain * u.Value
            : Premultiply ? Shapes.Product(gain, u.Value)
            : Shapes.Product(u.Value, gain));
    }
}
