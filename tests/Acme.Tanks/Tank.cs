using BdHost;

namespace Acme.Tanks;

[Block("TANK", "A tank that drains through a linear resistance.", Example = "TANK(area=2)")]
public sealed class Tank : Block
{
    [Parameter("area", "The cross-section.")]
    public required Expr Area { get; init; }

    [Parameter("fluid", "What it holds.")]
    public Fluid Fluid { get; init; } = new(1000);

    protected override void Define(BlockBuilder block)
    {
        Input inflow = block.Input("inflow");
        ContinuousState level = block.State("level", 0);
        level.Derivative(() => (inflow.Value - level.Value) / Area);
        block.Output("level", () => level.Value);
        block.Output("mass", () => Fluid.Density * Area * level.Value);
    }
}
