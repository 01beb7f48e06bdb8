namespace BdHost.Blocks.Core;

[Block("ANIMATION", "Takes the place of bdsim's Matplotlib animation, and draws nothing.", Category = Categories.Displays,
    Example = "ANIMATION(lambda block, fig, ax: None, lambda block, t, u: None)",
    Details = "It lets a model written for bdsim run as it stands. Its functions are never called, and it says so.")]
internal sealed class Animation : Block
{
    [Parameter("init", "Never called: in bdsim it sets up the picture.")]
    public required ModelFunction Init { get; init; }

    [Parameter("update", "Never called: in bdsim it draws each frame.")]
    public required ModelFunction Update { get; init; }

    [Parameter("nin", "The number of inputs.")]
    public int InputCount { get; init; } = 1;

    protected override void Define(BlockBuilder block)
    {
        block.Inputs(InputCount);
        block.Warn("it draws nothing, as its functions need Matplotlib; a SCOPE or a SCOPEXY shows the same signals");
    }
}
