namespace BdHost.Blocks.Core;

[Block("SWITCH", "Passes one of two inputs, as a third decides.", Category = Categories.Nonlinear,
    Example = "SWITCH(threshold=0.5)",
    Details = "y is input 0 while input 1 is true or above the threshold, and otherwise input 2. Each change is located. An "
        + "array as input 1 decides element by element.")]
public sealed class SignalSwitch : Block
{
    [Parameter("threshold", "What input 1 must be above.")]
    public Expr Threshold { get; init; } = 0;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Switch };

    protected override void Define(BlockBuilder block)
    {
        Input above = block.Input("above");
        Input control = block.Input("control");
        Input below = block.Input("below");
        block.Output(() =>
        {
            Signal first = above.Value;
            Signal second = below.Value;
            Signal isAbove = control.Value.Map(level => Expr.Locate(level > Threshold));
            return isAbove.Count == 1
                ? Shapes.Choose(isAbove.Scalar, first, second)
                : Pick(isAbove, first.SpreadOver(isAbove, "input 0"), second.SpreadOver(isAbove, "input 2"));
        });
    }

    private static Signal Pick(Signal conditions, Signal whenTrue, Signal whenFalse) =>
        conditions.Each(i => Expr.Select(conditions[i], whenTrue[i], whenFalse[i]));
}

[Block("DEADZONE", "Ignores the part of its input that lies within a band.", Category = Categories.Nonlinear,
    Example = "DEADZONE(-0.1, 0.1)",
    Details = "y = u - max above the band, u - min below it, and 0 within, element by element. Each crossing of an edge is "
        + "located.")]
public sealed class DeadZone : Block
{
    [Parameter("min", "The lower edge: one for all elements, or one for each.")]
    public Signal Min { get; init; } = -0.5;

    [Parameter("max", "The upper edge: one for all elements, or one for each.")]
    public Signal Max { get; init; } = 0.5;

    protected override BlockLook DiagramLook => new() { Icon = Icons.DeadZone, Text = Looks.Range(Min, Max) };

    protected override void Define(BlockBuilder block)
    {
        block.CheckOrder(Min, Max, "min must not be above max");
        Input u = block.Input();
        block.Output(() =>
            Signal.Zip(u.Value, Max, (x, edge) => Expr.Select(Expr.Locate(x > edge), x - edge, Shapes.UnlessNaN(x, 0)))
            + Signal.Zip(u.Value, Min, (x, edge) => Expr.Select(Expr.Locate(x < edge), x - edge, 0)));
    }
}

/// <summary>The ways in which a <see cref="Quantizer"/> rounds.</summary>
public enum RoundingMode
{
    Nearest,
    Floor,
    Ceiling,
}

[Block("QUANTIZE", "Rounds its input to a multiple of a step.", Category = Categories.Nonlinear, Example = "QUANTIZE(0.25)",
    Details = "y = step round(u / step), element by element. Each jump is located.")]
public sealed class Quantizer : Block
{
    [Parameter("step", "The distance between levels: one for all elements, or one for each.")]
    public Signal Interval { get; init; } = 1;

    [Parameter("rounding", "\"nearest\" (a half goes to the even level), \"floor\" or \"ceiling\".")]
    public RoundingMode Rounding { get; init; } = RoundingMode.Nearest;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Staircase };

    protected override void Define(BlockBuilder block)
    {
        foreach (Expr interval in Interval.RequireArray().Elements)
        {
            block.CheckPositive(interval, "step");
        }

        Func<Expr, Expr> round = Rounding switch
        {
            RoundingMode.Floor => Expr.Floor,
            RoundingMode.Ceiling => Expr.Ceiling,
            _ => Expr.Round,
        };
        Input u = block.Input();
        block.Output(() => Signal.Zip(u.Value, Interval, (x, step) => step * Expr.Locate(round(x / step))));
    }
}
