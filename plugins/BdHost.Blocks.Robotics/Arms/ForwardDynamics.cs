using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

[Block("FDYN", "An arm that moves under joint torques.", Category = "Arms", Example = "FDYN(Puma560().nofriction())",
    IgnoredParameters = ["end"],
    Details = "M(q) qdd = tau - rne(q, qd, 0), with the state [q, qd]. Only qdd has feedthrough. A joint that comes to rest "
        + "under Coulomb friction sticks until the load on it is greater. Joint limits are not enforced.")]
public sealed class ForwardDynamics : ArmBlock
{
    [Parameter("q0", "The joint coordinates at which it starts, at rest; by default zeros.")]
    public Signal? Q0 { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input tau = block.Input("tau");
        var arm = new MovingArm(block, Robot, Q0);
        Signal qdd = arm.Drive(() => Robot.Joints(tau.Value, "tau") - Robot.InverseDynamics(arm.Q, arm.Qd, Robot.Zeros));
        block.Output("qdd", () => qdd.Resolved);
    }
}

[Block("FDYN_X", "An arm that moves under a wrench at its tool.", Category = "Arms",
    Example = "FDYN_X(Puma560().nofriction(), gravcomp=True)",
    Details = "FDYN driven by tau = Ja.T @ w, with the analytical Jacobian Ja. x is the tool's position and its three angles. "
        + "Only xdd has feedthrough.")]
public sealed class TaskForwardDynamics : ArmBlock
{
    [Parameter("q0", "The joint coordinates at which it starts, at rest; by default zeros.")]
    public Signal? Q0 { get; init; }

    [Parameter("gravcomp", "Whether the joints also supply the torque that cancels gravity.")]
    public bool CancelsGravity { get; init; }

    [Parameter("velcomp", "Whether the joints also supply the torque that cancels Coriolis forces and friction.")]
    public bool CancelsVelocityTerms { get; init; }

    [Parameter("representation", TaskSpace.Help)]
    public string Representation { get; init; } = "rpy/xyz";

    protected override void Define(BlockBuilder block)
    {
        var space = new TaskSpace(Robot, Representation);
        DHRobot loaded = Robot.Under(CancelsGravity ? Signal.Vector(0, 0, 0) : null);
        Input wrench = block.Input("w");
        var arm = new MovingArm(block, Robot, Q0);
        Signal qdd = arm.Drive(() => Multiply(wrench.Value.RequireVector(6, "the wrench"), space.Jacobian(arm.Q))
            - loaded.InverseDynamics(arm.Q, CancelsVelocityTerms ? Robot.Zeros : arm.Qd, Robot.Zeros));
        space.RequireUnlocked(block, () => arm.Q);
        block.Output("x", () => space.Coordinates(arm.Q));
        block.Output("xd", () => Multiply(space.Jacobian(arm.Q), arm.Qd));
        block.Output("xdd", () => space.Acceleration(arm.Q, arm.Qd, qdd.Resolved));
    }
}

/// <summary>Declares the state of an arm, and its outputs q and qd.</summary>
internal sealed class MovingArm
{
    private readonly BlockBuilder _block;
    private readonly DHRobot _robot;
    private readonly ContinuousState _state;

    public MovingArm(BlockBuilder block, DHRobot robot, Signal? q0)
    {
        _block = block;
        _robot = robot;
        _state = block.State("x", Signal.Concatenate(q0.VectorOrZeros(robot.JointCount, "q0"), robot.Zeros));
        block.Output("q", () => Q);
        block.Output("qd", () => Qd);
    }

    public Signal Q => _state.Value[.._robot.JointCount];

    public Signal Qd => _state.Value[_robot.JointCount..];

    private SymmetricFactors Inertia => field ??= new SymmetricFactors(_robot.Inertia(Q));

    /// <summary>Gives the state its derivative, from the torque that is left to accelerate the arm.</summary>
    /// <returns>The joints' acceleration, deferred.</returns>
    public Signal Drive(Func<Signal> netTorque)
    {
        Signal qdd = Signal.Deferred(() => Inertia.Solve(netTorque()));
        _state.Derivative(() => Signal.Concatenate(Qd, qdd));
        string remedy = _robot is UrdfRobot
            ? "give its links an <inertial> that a real body could have, or make it fixed"
            : "give the links m, r and I, or Jm and G";
        foreach ((int i, string name) in _robot.JointNames.Index())
        {
            _block.Require(
                () => Inertia.HasPivot(i), $"the inertia matrix is singular: joint {name} moves no mass of its own, so {remedy}");
        }

        return qdd;
    }
}
