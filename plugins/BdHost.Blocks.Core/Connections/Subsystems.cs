namespace BdHost.Blocks.Core;

[Block("SUBSYSTEM", "Stands for another diagram.", Category = Categories.Connections,
    Example = "SUBSYSTEM(lambda: INPORT(1) >> GAIN(2) >> OUTPORT(1))",
    Details = "Its ports are those of the inner diagram's INPORT and OUTPORT, either of which may be absent. The inner blocks "
        + "are copied in under dotted names, so a subsystem adds no delay and no algebraic loop.",
    IgnoredParameters = ["inlabels", "outlabels", "inport labels", "outport labels"])]
public sealed class Subsystem : Block
{
    [Parameter("subsys", "The path of a .bd or .bds file, or a function of no arguments that makes the blocks.",
        TakesText = true)]
    public required object Source { get; init; }

    [Parameter("nin", "Has no effect: the inner INPORT sets the number of inputs.")]
    internal int InputCount { get; init; } = 1;

    [Parameter("nout", "Has no effect: the inner OUTPORT sets the number of outputs.")]
    internal int OutputCount { get; init; } = 1;

    [Parameter("allow_eval", "Has no effect: a model's expressions cannot reach outside it, so they are always evaluated.")]
    internal bool? AllowEval { get; init; }

    [Parameter("trace_eval", "Has no effect.")]
    internal bool TraceEval { get; init; }

    [Parameter("globalvars", "A dictionary of names that the file's expressions can use.")]
    public IReadOnlyDictionary<string, object?>? Names { get; init; }

    [Parameter("enable", "Whether it has a last input, enable. While that is not positive, the states and outputs hold.")]
    public bool HasEnable { get; init; }

    protected override void Define(BlockBuilder block)
    {
        block.Subsystem(Source, Names);
        if (HasEnable)
        {
            Input enable = block.Input("enable");
            block.EnableWhile(() => enable.Value.RequireNumber("the enable input") > 0);
        }
    }
}

[Block("INPORT", "The inputs of a subsystem, seen from inside.", Category = Categories.Connections, Example = "INPORT(2)",
    Details = "A diagram has at most one.", IgnoredParameters = ["inlabels", "outlabels", "inport labels", "outport labels"])]
public sealed class InPort : Block
{
    [Parameter("nout", "The number of inputs that the subsystem has.")]
    public int OutputCount { get; init; } = 1;

    protected override BlockLook DiagramLook => new() { Text = "in" };

    protected override void Define(BlockBuilder block) => block.SubsystemInputs(OutputCount);
}

[Block("OUTPORT", "The outputs of a subsystem, seen from inside.", Category = Categories.Connections, Example = "OUTPORT(2)",
    Details = "A diagram has at most one.", IgnoredParameters = ["inlabels", "outlabels", "inport labels", "outport labels"])]
public sealed class OutPort : Block
{
    [Parameter("nin", "The number of outputs that the subsystem has.")]
    public int InputCount { get; init; } = 1;

    protected override BlockLook DiagramLook => new() { Text = "out" };

    protected override void Define(BlockBuilder block) => block.SubsystemOutputs(InputCount);
}
