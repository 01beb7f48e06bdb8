namespace BdHost.Blocks.Systems;

[Block("SWITCHED_SYSTEM", "A system whose equations depend on the region a variable is in.", Category = SystemsPlugin.Category,
    Example = "SWITCHED_SYSTEM(lambda t, x, u: u, [0], h=[lambda t, x, u: 0, lambda t, x, u: u])",
    Details = "Every function takes (t, x, u). Region 0 lies below the first bound, and a bound belongs to the region above it. "
        + "The solver stops at each change of region. After update, the region is found afresh.")]
public sealed class SwitchedSystem : Block
{
    [Parameter("variable", "The function whose value chooses the region.")]
    public required ModelFunction Variable { get; init; }

    [Parameter("bounds", "The ascending values at which the region changes.")]
    public required Signal Bounds { get; init; }

    [Parameter("f", "The derivative of the state: one function, or a list with one for each region.")]
    public IReadOnlyList<ModelFunction>? F { get; init; }

    [Parameter("h", "The output: one function, or a list with one for each region. By default it is the state.")]
    public IReadOnlyList<ModelFunction>? H { get; init; }

    [Parameter("update", "The state just after the variable crosses a bound.")]
    public ModelFunction? Update { get; init; }

    [Parameter("x0", "The initial state. Without it the system has no state.")]
    public Signal? X0 { get; init; }

    [Parameter("nin", "The number of inputs, 0 or 1.")]
    public int InputCount { get; init; } = 1;

    [Parameter("event_output", "Whether to add a second output, named event, with the value of the variable.")]
    public bool EventOutput { get; init; }

    protected override void Define(BlockBuilder block)
    {
        CheckBounds(block);
        CheckCount(F, "f");
        CheckCount(H, "h");
        var frame = new SystemFrame(block, InputCount);
        Expr? variable = null;
        Expr[]? reached = null;
        Expr Level() => variable ??= ReadVariable(frame);
        Expr[] Reached() => reached ??= [.. Bounds.Elements.ToArray().Select(bound => Expr.Locate(Level() >= bound))];

        frame.DeclareState(
            X0, F is null ? null : () => Choose([.. F.Select(f => frame.LikeState(frame.Call(f), "f"))], Reached),
            H is not null, Update is not null);
        block.Output(() => H is null ? frame.X : Choose(Alike([.. H.Select(h => frame.Call(h))]), Reached));
        if (Update is not null)
        {
            frame.OnCrossing(() => Level() - Bounds, Crossing.Either, Update);
        }

        if (EventOutput)
        {
            block.Output("event", () => Level());
        }
    }

    // A lone function does not look at the variable, and so gains no feedthrough from it.
    private static Signal Choose(Signal[] byRegion, Func<Expr[]> reached)
    {
        Signal chosen = byRegion[0];
        for (int region = 1; region < byRegion.Length; region++)
        {
            chosen = Signal.Select(reached()[region - 1], byRegion[region], chosen);
        }

        return chosen;
    }

    // A number in one region matches a vector of one in another, as when a constant limits the output of an LTI_SYSTEM.
    private static Signal[] Alike(Signal[] outputs)
    {
        Signal model = outputs.MaxBy(output => output.Shape.Rank)!;
        return Array.ConvertAll(outputs, output =>
            !output.IsArray || output.Shape == model.Shape ? output
            : output.Count == 1 && model.Count == 1 ? output.Reshape(model.Shape)
            : throw new ModelException($"h gives {model.Describe()} in region {Array.IndexOf(outputs, model)}, "
                + $"but {output.Describe()} in region {Array.IndexOf(outputs, output)}"));
    }

    private Expr ReadVariable(SystemFrame frame)
    {
        Signal value = frame.Call(Variable);
        return value is { IsArray: true, Count: 1 }
            ? value.Scalar
            : throw new ModelException($"variable must give one number, but gives {value.Describe()}");
    }

    private void CheckCount(IReadOnlyList<ModelFunction>? functions, string name)
    {
        if (functions is not null && functions.Count != 1 && functions.Count != Bounds.Count + 1)
        {
            throw new ModelException($"the bounds make {Bounds.Count + 1} regions, but {name} lists {functions.Count} functions");
        }
    }

    private void CheckBounds(BlockBuilder block)
    {
        if (!Bounds.IsArray || !Bounds.IsKnown || Bounds.Count == 0 || Bounds.Shape.Rank == 2)
        {
            throw new ModelException("bounds must be a list of one or more numbers that are known before the run");
        }

        const string Rule = "the bounds must be finite and ascend";
        Expr ascend = Bounds[Bounds.Count - 1] < double.PositiveInfinity;
        for (int i = 0; i < Bounds.Count; i++)
        {
            ascend &= Bounds[i] > (i == 0 ? double.NegativeInfinity : Bounds[i - 1]);
        }

        // Bounds that follow a param are checked by each run, so that changing it needs no new compile.
        if (!ascend.TryGetConstant(out double holds))
        {
            block.Require(() => ascend, Rule);
        }
        else if (holds == 0)
        {
            throw new ModelException($"{Rule}, but are {Bounds}");
        }
    }
}
