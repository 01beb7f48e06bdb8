namespace BdHost.Blocks.Core;

/// <summary>What continuous and sampled state-space systems share.</summary>
public abstract class StateSpaceBlock : Block
{
    private protected StateSpaceBlock()
    {
    }

    [Parameter("A", "The square matrix from the state to its change.")]
    public required Signal A { get; init; }

    [Parameter("B", "The matrix from the input to the state's change; a vector for a single input.")]
    public required Signal B { get; init; }

    [Parameter("C", "The matrix from the state to the output; a vector for a single output.")]
    public required Signal C { get; init; }

    [Parameter("D", "The matrix from the input to the output. Unless it is zero, the block has feedthrough.")]
    public Signal? D { get; init; }

    [Parameter("x0", "The initial state. By default it is zero.")]
    public Signal? X0 { get; init; }

    [Script("A")]
    internal Signal StateMatrix => Model.Matrices().A;

    [Script("B")]
    internal Signal InputMatrix => Model.Matrices().B;

    [Script("C")]
    internal Signal OutputMatrix => Model.Matrices().C;

    [Script("D")]
    internal Signal? FeedthroughMatrix => Model.FeedthroughMatrix();

    private MatrixModel Model => MatrixModel.Of(A, B, C, D);

    private protected void Declare(BlockBuilder block, Clock? clock) => Model.Declare(block, X0, clock);
}

[Block("LTI_SS", "A linear system in state-space form.", Category = Categories.Continuous,
    Example = "LTI_SS([[0, 1], [-4, -1]], [0, 2], [1, 0])",
    Details = "x' = A x + B u, y = C x + D u. Several inputs or outputs travel as one vector; a single one is a scalar.")]
public sealed class StateSpace : StateSpaceBlock
{
    protected override BlockLook DiagramLook => new() { Text = "ẋ = Ax + Bu" };

    protected override void Define(BlockBuilder block) => Declare(block, clock: null);
}

[Block("LTI_SS_S", "A sampled linear system in state-space form.", Category = Categories.Sampled,
    Example = "LTI_SS_S(clock(0.1), 0.8, 0.2, 1)",
    Details = "x[k+1] = A x[k] + B u[k], y[k] = C x[k] + D u[k]. With D, the input is latched at the start and after each "
        + "tick, and the output held in between. Without, the state takes the input at the tick.")]
public sealed class SampledStateSpace : StateSpaceBlock
{
    [Parameter("clock", "When the state changes.", Position = 0)]
    public required Clock Clock { get; init; }

    protected override BlockLook DiagramLook => new() { Text = "x^{+} = Ax + Bu" };

    protected override void Define(BlockBuilder block) => Declare(block, Clock);
}
