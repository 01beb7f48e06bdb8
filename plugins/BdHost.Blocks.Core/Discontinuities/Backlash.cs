namespace BdHost.Blocks.Core;

[Block("BACKLASH", "Follows its input across a gap, as a gear does.", Category = Categories.Nonlinear, Example = "BACKLASH(0.02)",
    Details = "The output stands still while the input is within half the width of it, and is otherwise pushed along at that "
        + "distance. Each contact and each reversal is located. The output has no inertia; for a load that has, drive it through "
        + "a DEADZONE and a stiffness.")]
public sealed class Backlash : Block
{
    // Contact is made or lost only past this share of the width, so that the solver's error cannot make it chatter.
    private const double Slack = 1e-9;

    // The same for rounding, as a share of the output.
    private const double Rounding = 1e-15;

    [Parameter("width", "The whole width of the gap: one for all elements, or one for each.")]
    public required Signal Width { get; init; }

    [Parameter("x0", "The initial output, if the input starts within half the width of it.")]
    public Signal X0 { get; init; } = 0;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Backlash };

    protected override void Define(BlockBuilder block)
    {
        block.Check(Width.Map(width => width >= 0).All(), "width must not be negative");
        Input input = block.Input();

        // The states take the input's shape, which is known only once the input can be read.
        Func<Signal> output = Once.Of(() => Declare(block, input.Value.RequireArray()));
        block.Output(output);
    }

    private Signal Declare(BlockBuilder block, Signal u)
    {
        Signal half = Width.SpreadOver(u, "width") / 2;
        HeldState last = block.HeldState("y", X0.SpreadOver(u, "x0"));

        // 1 while the input pushes the output up, -1 while it pushes it down, and 0 in the gap.
        HeldState pushing = block.HeldState("pushing", Signal.Zeros(u.Shape));
        Signal y0 = last.Value;
        Signal side = pushing.Value;
        Signal y = u.Each(i => Expr.Select(side[i], u[i] - side[i] * half[i], y0[i]));
        last.BeforeEachInstant(() => y);

        Expr Changes(int i)
        {
            Expr slack = Slack * 2 * half[i] + Rounding * Expr.Abs(y0[i]);
            Expr above = u[i] - half[i] - y0[i];
            Expr below = y0[i] - half[i] - u[i];
            Expr jumpedBack = side[i] * (y0[i] - y[i]);
            Expr reverses = -side[i] * Expr.TimeDerivative(u[i]);
            return Expr.Locate(Expr.Select(side[i], jumpedBack - slack, above - slack) > 0)
                | Expr.Locate(Expr.Select(side[i], reverses, below - slack) > 0);
        }

        Signal changes = u.Each(Changes);
        block.When(() => changes.Any(), update =>
        {
            update[last] = u.Each(i => Expr.Clip(y0[i], u[i] - half[i], u[i] + half[i]));
            update[pushing] = u.Each(i => Expr.Select(changes[i], Expr.Select(side[i], 0, Expr.Sign(u[i] - y0[i])), side[i]));
        });
        return u.Each(i => Expr.Select(side[i], y[i], y0[i] + Shapes.UnlessNaN(u[i], 0)));
    }
}
