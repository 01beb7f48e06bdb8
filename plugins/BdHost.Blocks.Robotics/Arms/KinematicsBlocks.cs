namespace BdHost.Blocks.Robotics;

[Block("FKINE", "The pose of an arm's tool, from its joint coordinates.", Category = "Arms", Example = "FKINE(Puma560())")]
public sealed class ForwardKinematics : ArmBlock
{
    [Parameter("args", "Ignored.")]
    internal object? Options { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input q = block.Input("q");
        block.Output("T", () => Robot.ToolPose(q.Value));
    }
}

[Block("JACOBIAN", "An arm's Jacobian, or its inverse or transpose.", Category = "Arms",
    Example = "JACOBIAN(Puma560(), frame=\"e\")",
    Details = "J is 6 by n, and takes joint rates to the tool's linear and angular velocity, or with a representation to the "
        + "rates of its coordinates. Damping is applied first, then the inverse, then the transpose.")]
public sealed class ArmJacobian : ArmBlock
{
    [Parameter("frame", "The axes of the velocity: \"0\" for the world's, \"e\" for the tool's.")]
    public string Frame { get; init; } = "0";

    [Parameter("representation", TaskSpace.Help + " With one, this is the analytical Jacobian.")]
    public string? Representation { get; init; }

    [Parameter("inverse", "Whether to invert it. The arm needs six joints, and a singular Jacobian fails the run.")]
    public bool Inverse { get; init; }

    [Parameter("pinv", "Whether to take its pseudo-inverse.")]
    public bool PseudoInverse { get; init; }

    [Parameter("damping", "What is added to the diagonal of J before either inverse: a number, or one for each joint.")]
    public Signal? Damping { get; init; }

    [Parameter("transpose", "Whether to transpose the result.")]
    public bool Transpose { get; init; }

    protected override void Define(BlockBuilder block)
    {
        if (Inverse && (PseudoInverse || Robot.JointCount != 6))
        {
            throw new ModelException(PseudoInverse
                ? "inverse and pinv cannot both be chosen"
                : $"inverse needs a robot with 6 joints, and this one has {Robot.JointCount}; use pinv");
        }

        Input q = block.Input("q");
        Func<Signal> plain = Plain(block, () => q.Value);
        Func<Signal> result = Inverse || PseudoInverse ? Inverted(block, () => plain() + DampingMatrix(), PseudoInverse) : plain;
        block.Output("J", () => Transpose ? result().Transpose() : result());
    }

    private Func<Signal> Plain(BlockBuilder block, Func<Signal> q)
    {
        switch (Frame, Representation)
        {
            case ("0", null):
                return () => Robot.WorldJacobian(q());
            case ("e", null):
                return () => Robot.ToolJacobian(q());
            case ("0", { } representation):
                var space = new TaskSpace(Robot, representation);
                space.RequireUnlocked(block, q);
                return () => space.Jacobian(q());
            case ("e", _):
                throw new ModelException("a representation goes only with the frame \"0\"");
            default:
                throw new ModelException($"the frame must be \"0\" or \"e\", not \"{Frame}\"");
        }
    }

    private Signal DampingMatrix()
    {
        Signal each = Damping is { Count: not 1 } ? Robot.Joints(Damping, "damping") : Robot.Zeros + (Damping?.Scalar ?? 0);
        return Signal.Matrix(6, Robot.JointCount, (i, j) => i == j ? each[j] : 0);
    }
}
