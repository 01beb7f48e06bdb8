namespace BdHost.Blocks.Core;

/// <summary>What the scopes that plot one signal against another share.</summary>
public abstract class PlaneScope : Block
{
    private protected PlaneScope()
    {
    }

    [Parameter("style", "Text such as \"r--\", or a dictionary of Matplotlib's line options.", TakesText = true)]
    public object? Style { get; init; }

    [Parameter("scale", "\"auto\", [min, max] for both axes, or [xmin, xmax, ymin, ymax].", TakesText = true)]
    public object Scale { get; init; } = "auto";

    [Parameter("aspect", "\"equal\" to make a unit equally long on both axes, or \"auto\" to fill the picture.")]
    public string Aspect { get; init; } = "equal";

    [Parameter("labels", "The names of the horizontal and the vertical axis.")]
    public IReadOnlyList<string> Labels { get; init; } = ["X", "Y"];

    [Parameter("init", "Never called: in bdsim it draws on Matplotlib's axes.")]
    internal ModelFunction? Init { get; init; }

    private protected void Plot(BlockBuilder block, Input[] inputs, Func<Signal> point)
    {
        CurveStyle style = CurveStyle.Parse(Style);
        AxisRanges ranges = AxisRanges.Read(Scale, bothAxes: true);
        var frame = new Figure
        {
            XLabel = Labels.Count == 2 ? Labels[0] : throw new ModelException("labels must name two axes"),
            YLabel = Labels[1],
            XRange = ranges.X,
            YRange = ranges.Y,
            EqualScales = Aspect is "equal" or "auto"
                ? Aspect == "equal"
                : throw new ModelException($"aspect must be \"equal\" or \"auto\", not \"{Aspect}\""),
        };
        Array.ForEach(inputs, input => block.Watch(input, WatchLevel.Fallback));
        block.Display(point, path => frame with { Curves = [new Curve(path.Element(0), path.Element(1)) { Style = style }] });
    }
}

[Block("SCOPEXY", "Plots one input against the other.", Category = Categories.Displays, Example = "SCOPEXY(style=\"b:\")",
    Details = "Input 0 is horizontal and input 1 vertical. Both are scalars.")]
public sealed class ScopeXY : PlaneScope
{
    [Parameter("nin", "The number of inputs, which must be 2.")]
    public int InputCount { get; init; } = 2;

    protected override BlockLook DiagramLook => new() { Icon = Icons.PlaneScope };

    protected override void Define(BlockBuilder block)
    {
        Input[] inputs = InputCount == 2
            ? [block.Input("x"), block.Input("y")]
            : throw new ModelException("nin must be 2; SCOPEXY1 takes one vector");
        Plot(block, inputs, () => Signal.Vector(inputs[0].Value.Scalar, inputs[1].Value.Scalar));
    }
}

[Block("SCOPEXY1", "Plots one element of a vector against another.", Category = Categories.Displays,
    Example = "SCOPEXY1([0, 2])",
    Details = "It is SCOPEXY with a single input.", IgnoredParameters = ["nin"])]
public sealed class ScopeXY1 : PlaneScope
{
    [Parameter("indices", "The horizontal and the vertical element.", Position = 0)]
    public IReadOnlyList<int> Indices { get; init; } = [0, 1];

    protected override BlockLook DiagramLook => new() { Icon = Icons.PlaneScope };

    protected override void Define(BlockBuilder block)
    {
        Input u = Indices.Count == 2 ? block.Input() : throw new ModelException("indices must name two elements");
        Plot(block, [u], () => Signal.Vector(2, i => u.Value.RequireArray()[Shapes.Position(Indices[i], u.Value.Count)]));
    }
}
