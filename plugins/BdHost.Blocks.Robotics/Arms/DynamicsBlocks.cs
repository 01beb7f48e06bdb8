using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

[Block("IDYN", "The joint torques that an arm needs for a motion.", Category = "Arms", Example = "IDYN(Puma560())",
    Details = "Recursive Newton-Euler for the links, plus each motor's inertia, viscous friction and Coulomb friction.")]
public sealed class InverseDynamics : ArmBlock
{
    [Parameter("gravity", GravityHelp)]
    public Signal? Gravity { get; init; }

    protected override void Define(BlockBuilder block)
    {
        DHRobot robot = Robot.Under(Gravity);
        Input q = block.Input("q");
        Input qd = block.Input("qd");
        Input qdd = block.Input("qdd");
        block.Output("tau", () => robot.InverseDynamics(q.Value, qd.Value, qdd.Value));
    }
}

[Block("GRAVLOAD", "The joint torques that hold an arm against gravity.", Category = "Arms", Example = "GRAVLOAD(Puma560())")]
public sealed class GravityLoad : ArmBlock
{
    [Parameter("gravity", GravityHelp)]
    public Signal? Gravity { get; init; }

    protected override void Define(BlockBuilder block)
    {
        DHRobot robot = Robot.Under(Gravity);
        Input q = block.Input("q");
        block.Output("tau", () => robot.GravityLoad(q.Value));
    }
}

[Block("INERTIA", "An arm's inertia matrix, motors included.", Category = "Arms", Example = "INERTIA(Puma560())")]
public sealed class JointInertia : ArmBlock
{
    protected override void Define(BlockBuilder block)
    {
        Input q = block.Input("q");
        block.Output("M", () => Robot.Inertia(q.Value));
    }
}

[Block("GRAVLOAD_X", "The wrench at the tool that holds an arm against gravity.", Category = "Arms",
    Example = "GRAVLOAD_X(Puma560())",
    Details = "w = inv(Ja).T @ g(q), with the analytical Jacobian Ja; its pseudo-inverse unless there are six joints.")]
public sealed class TaskGravityLoad : ArmBlock
{
    [Parameter("representation", TaskSpace.Help)]
    public string Representation { get; init; } = "rpy/xyz";

    [Parameter("gravity", GravityHelp)]
    public Signal? Gravity { get; init; }

    protected override void Define(BlockBuilder block)
    {
        DHRobot robot = Robot.Under(Gravity);
        Input q = block.Input("q");
        Func<Signal> inverse = TaskInverse(block, q, Representation, pseudo: false);
        block.Output("w", () => Multiply(robot.GravityLoad(q.Value), inverse()));
    }
}

[Block("INERTIA_X", "An arm's inertia matrix in the coordinates of its tool.", Category = "Arms",
    Example = "INERTIA_X(Puma560())",
    Details = "inv(Ja).T @ M(q) @ inv(Ja), with the analytical Jacobian Ja; its pseudo-inverse unless there are six joints.")]
public sealed class TaskInertia : ArmBlock
{
    [Parameter("representation", TaskSpace.Help)]
    public string Representation { get; init; } = "rpy/xyz";

    [Parameter("pinv", "Whether to use the pseudo-inverse even for six joints.")]
    public bool PseudoInverse { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input q = block.Input("q");
        Func<Signal> inverted = TaskInverse(block, q, Representation, PseudoInverse);
        block.Output("M", () =>
        {
            Signal inverse = inverted();
            return Multiply(inverse.Transpose(), Multiply(Robot.Inertia(q.Value), inverse));
        });
    }
}
