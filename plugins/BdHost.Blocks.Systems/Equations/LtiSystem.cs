namespace BdHost.Blocks.Systems;

[Block("LTI_SYSTEM", "A linear system given by its matrices, or a gain matrix alone.", Category = SystemsPlugin.Category,
    Example = "LTI_SYSTEM([[0, 1], [-1, -1]], [[0], [1]])",
    Details = "LTI_SYSTEM(K) is y = K u. With B it is x' = A x + B u, or the next state on a clock, and y = C x. The output is "
        + "always a vector, and a scalar input counts as a vector of one. A gain on a clock latches its input at the start and "
        + "after each tick.")]
public sealed class LtiSystem : Block
{
    [Parameter("A", "The state matrix; without B, the gain K.", Aliases = ["K"])]
    public required Signal A { get; init; }

    [Parameter("B", "The input matrix.")]
    public Signal? B { get; init; }

    [Parameter("C", "The output matrix; by default the output is the state.")]
    public Signal? C { get; init; }

    [Parameter("x0", "The initial state; by default zero.")]
    public Signal? X0 { get; init; }

    [Parameter("clock", "The clock of a sampled system.")]
    public Clock? Clock { get; init; }

    [Parameter("nin", "0 for a system with no input, x' = A x. A B with no columns says the same.")]
    public int InputCount { get; init; } = 1;

    protected override void Define(BlockBuilder block)
    {
        if (InputCount is not (0 or 1) || (InputCount == 0 && B is { Count: > 0 }))
        {
            throw new ModelException("nin is 1, or 0 for a system with no B");
        }

        Input? u = InputCount == 0 || B is { Count: 0 } ? null : block.Input();
        if (u is not null && B is null)
        {
            DefineGain(block, u);
            return;
        }

        (Signal a, Signal b) = Matrices.Pair(A, u is null ? Signal.Zeros(Shape.Matrix(A.Shape.Rows, 1)) : B!);
        int size = a.Shape.Rows;
        Signal? c = C is null ? null : Matrices.RowWise(C, "C");
        if (c is not null && c.Shape.Columns != size)
        {
            throw new ModelException($"C needs a column for each state, but A is {A.Describe()} and C is {C!.Describe()}");
        }

        Signal initial = X0 is { Shape.Rank: > 0 } ? X0.RequireVector(size, "x0") : (X0 ?? 0).BroadcastTo(Shape.Vector(size));
        State x = null!;
        x = Dynamics.Declare(block, initial, Clock, () =>
            LinearAlgebra.Multiply(a, x.Value) + (u is null ? 0 : Apply(b, "B", u.Value)));
        block.Output(() => c is null ? x.Value : LinearAlgebra.Multiply(c, x.Value));
        if (u is not null && Clock is not null)
        {
            block.WarnUnlessSampled(u, "its input is not sampled, and is read at the tick that ends each period; so the output "
                + "is one sample earlier than a textbook's. Put a ZOH on the same clock before it");
        }
    }

    private static Signal Apply(Signal matrix, string name, Signal input)
    {
        Signal u = input.RequireArray();
        return u.Count == matrix.Shape.Columns && Matrices.IsLine(u)
            ? LinearAlgebra.Multiply(matrix, u.Reshape(Shape.Vector(u.Count)))
            : throw new ModelException($"{name} is {matrix.Describe()}, so the input must be "
                + $"{Shape.Vector(matrix.Shape.Columns)}, but it is {u.Describe()}");
    }

    private void DefineGain(BlockBuilder block, Input u)
    {
        if (C is not null || X0 is not null)
        {
            throw new ModelException(
                $"{(C is null ? "x0" : "C")} is given, but one matrix alone is a gain with no state; give B too");
        }

        Signal gain = Matrices.RowWise(A, "K");
        Func<Signal> input = Clock is null ? () => u.Value : block.Latch(Clock, () => u.Value);
        block.Output(() => Apply(gain, "K", input()));
    }
}
