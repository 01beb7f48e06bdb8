namespace BdHost.Blocks.Core;

[Block("CLIP", "Keeps its input between limits.", Category = Categories.Functions, Example = "CLIP(-1, 1)",
    Details = "y = min(max(u, min), max), element by element. Where y drives a state, each corner is located.")]
public sealed class Clip : Block
{
    [Parameter("min", "The lower limit: one for all elements, or one for each.")]
    public Signal Min { get; init; } = double.NegativeInfinity;

    [Parameter("max", "The upper limit: one for all elements, or one for each.")]
    public Signal Max { get; init; } = double.PositiveInfinity;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Saturation, Text = Looks.Range(Min, Max) };

    protected override void Define(BlockBuilder block)
    {
        Limits? limits = Limits.Of(block, Min, Max);
        Input u = block.Input();
        block.Output(() => limits?.Clip(u.Value) ?? u.Value.RequireArray());
    }
}
