namespace BdHost.Blocks.Core;

[Block("FRICTION", "The force of dry and viscous friction, from a speed.", Category = Categories.Nonlinear,
    Example = "FRICTION(3, static=5, viscous=0.1)",
    Details = "y = coulomb sign(v) + viscous v has the speed's sign, so subtract it from the driving force. At rest y is "
        + "whatever force keeps the speed at zero, until that would pass static. Sticking and breaking away are located.")]
public sealed class Friction : Block
{
    [Parameter("coulomb", "The force while it slides: one for all elements, or one for each.")]
    public required Signal Coulomb { get; init; }

    [Parameter("static", "The largest force that it holds at rest; by default coulomb.")]
    public Signal? Static { get; init; }

    [Parameter("viscous", "The force for each unit of speed.")]
    public Signal Viscous { get; init; } = 0;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Friction };

    protected override void Define(BlockBuilder block)
    {
        block.CheckOrder(0, Coulomb, "coulomb must not be negative");
        block.CheckOrder(0, Viscous, "viscous must not be negative");
        block.CheckOrder(Coulomb, Static ?? Coulomb, "static must not be below coulomb");
        Input input = block.Input("v");
        block.Output("force", () =>
        {
            Signal v = input.Value.RequireArray();
            Signal sliding = Coulomb.SpreadOver(v, "coulomb");
            Signal holding = Static?.SpreadOver(v, "static") ?? sliding;
            Expr Dry(int i) => Expr.Locate(Expr.Sign(v[i])) * Expr.Select(Expr.IsHeldAtZero(v[i]), holding[i], sliding[i]);
            return v.Each(Dry) + Viscous.SpreadOver(v, "viscous") * v;
        });
    }
}
