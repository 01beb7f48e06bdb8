using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>An arm's tool pose as six coordinates: its position, and then three that stand for its rotation.</summary>
internal sealed class TaskSpace
{
    public const string Help = "The coordinates of the tool's rotation: \"rpy/xyz\", \"rpy/zyx\", \"eul\" or \"exp\".";

    private const double LockedDeterminant = 1e-9;

    private readonly DHRobot _robot;
    private readonly string _representation;
    private readonly Func<SE3, Signal> _angles;
    private readonly Func<Signal, Signal> _rates;

    public TaskSpace(DHRobot robot, string representation)
    {
        _robot = robot;
        _representation = representation;
        (_angles, _rates) = Choose(representation);
    }

    public Signal Coordinates(Signal q)
    {
        SE3 pose = _robot.ToolPose(q);
        return Signal.Concatenate(pose.Translation, _angles(pose));
    }

    /// <summary>The matrix from joint rates to the rates of the coordinates.</summary>
    public Signal Jacobian(Signal q)
    {
        Signal world = _robot.WorldJacobian(q);
        return Matrices.Stack(world[..3, ..], Multiply(Matrices.Inverse3(Rates(q)), world[3.., ..]));
    }

    public Signal Acceleration(Signal q, Signal qd, Signal qdd)
    {
        Expr time = Expr.Symbol();
        Signal change = Symbolic.Jacobian(Multiply(Jacobian(q + time * qd), qd + time * qdd), time);
        return Symbolic.Substitute(change, time, 0).Column(0);
    }

    /// <summary>Fails the run at gimbal lock, where rounding would otherwise give huge numbers that mean nothing.</summary>
    public void RequireUnlocked(BlockBuilder block, Func<Signal> q) => block.Require(
        () => !(Expr.Abs(Determinant(Rates(q()))) < LockedDeterminant),
        $"the Jacobian is singular: the angles of \"{_representation}\" are in gimbal lock here; try another representation");

    private static (Func<SE3, Signal>, Func<Signal, Signal>) Choose(string representation) => representation switch
    {
        "rpy/xyz" => (pose => pose.ToRpy(order: RpyOrder.Xyz), angles => RpyRates(SO3.Rx(angles[2]), angles[1], 0)),
        "rpy/zyx" => (pose => pose.ToRpy(), angles => RpyRates(SO3.Rz(angles[2]), angles[1], 2)),
        "eul" => (pose => pose.ToEuler(), EulerRates),
        "exp" => (pose => pose.ToRotationVector(), ExponentialRates),
        _ => throw new ModelException(
            $"the representation \"{representation}\" is none of \"rpy/xyz\", \"rpy/zyx\", \"eul\" and \"exp\""),
    };

    // Each angle's column is its axis, as the rotations before it in the product have turned it.
    private static Signal RpyRates(SO3 yaw, Expr pitch, int yawAxis) =>
        Matrices.FromColumns((yaw * SO3.Ry(pitch)).Column(2 - yawAxis), yaw.Column(1), yaw.Column(yawAxis));

    private static Signal EulerRates(Signal angles)
    {
        var first = SO3.Rz(angles[0]);
        return Matrices.FromColumns(first.Column(2), first.Column(1), (first * SO3.Ry(angles[1])).Column(2));
    }

    private static Signal ExponentialRates(Signal w)
    {
        Expr s = Multiply(w, w).Scalar;
        Expr angle = Expr.Sqrt(s);

        // Near zero the closed forms lose their digits, so their Taylor series in the squared angle take over.
        const double SmallSquare = 1e-3;
        Expr small = s < SmallSquare;
        Expr first = Expr.Select(small, (1 - s / 12 * (1 - s / 30 * (1 - s / 56))) / 2, (1 - Expr.Cos(angle)) / s);
        Expr second = Expr.Select(small, (1 - s / 20 * (1 - s / 42 * (1 - s / 72))) / 6, (angle - Expr.Sin(angle)) / (s * angle));
        Signal skew = Matrices.Skew(w);
        return Signal.Identity(3) + first * skew + second * Multiply(skew, skew);
    }

    /// <summary>The matrix from the rates of the three angles to the angular velocity.</summary>
    private Signal Rates(Signal q) => _rates(_angles(_robot.ToolPose(q)));
}
