using CsCheck;
using static System.Math;

namespace BdHost.Robotics.Tests;

public class PoseTests
{
    private static readonly Gen<double[]> s_angles = Gen.Double[-3.1, 3.1].Array[3];

    [Fact]
    public void Rotations_are_right_handed_and_right_angles_are_exact()
    {
        Near(Vector(0, 0, 1), SO3.Rx(PI / 2) * Vector(0, 1, 0), 0);
        Near(Vector(1, 0, 0), SO3.Ry(90, AngleUnit.Deg) * Vector(0, 0, 1), 0);
        Near(Vector(Cos(0.3), Sin(0.3), 0), SO3.Rz(0.3) * Vector(1, 0, 0));
        Near(Vector(1, 3), new SE2(1, 2, PI / 2) * Vector(1, 0), 0);
        Near(Vector(0, 1, 0), SO3.AngleAxis(Tau / 3, Vector(2, 2, 2)) * Vector(1, 0, 0));
    }

    [Fact]
    public void No_turn_needs_no_axis()
    {
        Expr angle = Expr.Symbol();
        Signal moved = SO3.AngleAxis(angle, Signal.Vector(0, 0, angle)) * Vector(1, 0, 0);
        Near(Vector(1, 0, 0), Symbolic.Substitute(moved, angle, 0.0));
        Near(Vector(Cos(0.3), Sin(0.3), 0), Symbolic.Substitute(moved, angle, 0.3));
        Near(new SO3(), SO3.AngleAxis(0, Vector(0, 0, 0)));
    }

    [Fact]
    public void Roll_is_first_in_the_list_and_last_in_the_product()
    {
        Signal angles = Vector(0.1, 0.2, 0.3);
        Near(SO3.Rz(0.3) * SO3.Ry(0.2) * SO3.Rx(0.1), SO3.Rpy(angles));
        Near(SO3.Rx(0.3) * SO3.Ry(0.2) * SO3.Rz(0.1), SO3.Rpy(angles, order: RpyOrder.Xyz));
        Near(SO3.Ry(0.3) * SO3.Rx(0.2) * SO3.Rz(0.1), SO3.Rpy(angles, order: RpyOrder.Yxz));
        Near(SO3.Rz(0.1) * SO3.Ry(0.2) * SO3.Rz(0.3), SO3.Euler(angles));
    }

    [Fact]
    public void Every_set_of_angles_gives_its_rotation_back() => s_angles.ForAll(
        angles =>
        {
            var rotation = SO3.Rpy(angles);
            Assert.All(Enum.GetValues<RpyOrder>(), order =>
                Near(rotation, SO3.Rpy(rotation.ToRpy(order: order), order: order), 1e-7));
            Near(rotation, SO3.Euler(rotation.ToEuler()), 1e-7);
            Near(rotation, SO3.RotationVector(rotation.ToRotationVector()), 1e-12);
        });

    [Theory]
    [InlineData(RpyOrder.Zyx, 1)]
    [InlineData(RpyOrder.Zyx, -1)]
    [InlineData(RpyOrder.Xyz, 1)]
    [InlineData(RpyOrder.Yxz, -1)]
    public void In_gimbal_lock_roll_is_zero(RpyOrder order, int side)
    {
        var rotation = SO3.Rpy(0.4, side * PI / 2, -0.9, order: order);
        Signal angles = rotation.ToRpy(order: order);
        Near(Vector(0, side * PI / 2), angles[..2]);
        Near(rotation, SO3.Rpy(angles, order: order));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    [InlineData(4e-4)]
    [InlineData(2e-3)]
    [InlineData(PI - 1e-9)]
    public void A_rotation_vector_is_accurate_from_nothing_to_a_half_turn(double angle)
    {
        Near(SO3.Ry(angle), SO3.RotationVector(Vector(0, angle, 0)), 1e-15);
        Near(Vector(0, angle, 0), SO3.Ry(angle).ToRotationVector(), 1e-15 * angle);
    }

    [Fact]
    public void Derivatives_at_the_identity_are_finite()
    {
        Signal w = Symbolic.SymbolsLike(Vector(0, 0, 0));
        Signal AtZero(Signal value) => Symbolic.Substitute(Symbolic.Jacobian(value, w), w, Vector(0, 0, 0));
        Near(Signal.Identity(3), AtZero(SO3.RotationVector(w).ToRotationVector()));
        Near(Signal.Identity(3), AtZero(SO3.RotationVector(w).ToRpy()));
    }

    [Fact]
    public void Interpolation_goes_the_shorter_way_round()
    {
        Near(new SE3(1, 0, 0) * SE3.Rz(PI), SE3.Rz(3).Interpolate(new SE3(2, 0, 0) * SE3.Rz(-3), 0.5));
        Near(new SO2(PI), new SO2(3).Interpolate(new SO2(-3), 0.5));
    }

    [Theory]
    [InlineData("SO3(np.diag([1, 1, -1]))", "not a rotation")]
    [InlineData("SO2([[1, 0.1], [0, 1]])", "not a rotation")]
    [InlineData("SE2([[1, 0, 0], [0, 1, 0], [1, 0, 1]])", "last row")]
    [InlineData("SE3([1, 2])", "vector of 3")]
    [InlineData("SE3() * SO3()", "of one type")]
    [InlineData("SE3() * np.array([1, 2])", "vector of 3")]
    [InlineData("SO3.AngVec(1, [0, 0, 0])", "axis is zero")]
    [InlineData("SO3.OA([0, 0, 1], [0, 0, 2])", "parallel")]
    public void What_is_no_pose_is_refused(string expression, string cause) =>
        Assert.Contains(cause, Failure($"x = {expression}"));

    [Fact]
    public void The_pose_blocks_compose_invert_and_move_points()
    {
        Results results = Run("""
            pose = TIME() >> FUNCTION(lambda t: SE2(t, 1, t))
            moved = TRANSFORM_VECTOR()
            connect(pose, moved[0])
            connect(CONSTANT([2, 0]), moved[1])
            xyt = lambda: FUNCTION(lambda T: T.xyt())
            watch(moved=moved, inverse=pose >> POSE_INVERSE() >> xyt(), divided=pose >> PROD("/") >> xyt())
            watch(pre=pose >> POSE_PREMUL(SE2(2, 0)) >> xyt(), post=pose >> POSE_POSTMUL(SE2(2, 0)) >> xyt())
            """);
        results.Follows("moved", t => Vector(t + 2 * Cos(t), 1 + 2 * Sin(t)));
        results.Follows("inverse", t => Vector(-t * Cos(t) - Sin(t), t * Sin(t) - Cos(t), -t));
        Near(results.At("inverse", ^1), results.At("divided", ^1));
        results.Follows("pre", t => Vector(t + 2, 1, t));
        results.Follows("post", t => Vector(t + 2 * Cos(t), 1 + 2 * Sin(t), t));
    }

    [Fact]
    public void The_pose_helpers_are_first_order()
    {
        Results results = Run("""
            delta, parts = TR2DELTA(), TR2T()
            connect(CONSTANT(SE3.Rz(pi / 2)), delta.T1)
            connect(TIME() >> FUNCTION(lambda t: SE3.Ty(t) * SE3.Rz(pi / 2 + t)), delta.T2)
            placed = CONSTANT([1, 2, 3]) >> POINT2TR(SE3.Tx(9) * SE3.Rx(1))
            connect(placed, parts)
            watch(delta=delta, back=delta >> DELTA2TR(), placed=placed, x=parts.x, y=parts.y, z=parts.z)
            """);
        results.Follows("delta", t => Vector(t, 0, 0, 0, 0, Sin(t)));
        results.Follows("back", t => SE3.Tx(t) * SE3.Rz(Atan(Sin(t))));
        results.Follows("placed", _ => new SE3(1, 2, 3) * SE3.Rx(1));
        Near(Vector(1, 2, 3), Vector(results["x"][0], results["y"][0], results["z"][0]));
    }

    [Fact]
    public void A_constant_body_velocity_integrates_to_a_helix() =>
        Run("watch(T=CONSTANT([2, 0, 0.5, 0, 0, 1]) >> POSEINTEGRATOR(x0=SE3.Tx(1) * SE3.Rx(3)))", end: 8, dt: 0.5)
            .Follows("T", t => SE3.Tx(1) * SE3.Rx(3) * new SE3(2 * Sin(t), 2 - 2 * Cos(t), t / 2) * SE3.Rz(t), 1e-7);

    [Theory]
    [InlineData("POSEINTEGRATOR_S")]
    [InlineData("DPOSEINTEGRATOR")]
    public void The_sampled_integrator_turns_by_an_arctangent_at_each_tick(string block) =>
        Run($"watch(T=CONSTANT([0, 0, 1, 0, 0, 2]) >> {block}(clock(0.25)))")
            .Follows("T", t => SE3.Tz(t) * SE3.Rz(4 * t * Atan(0.5)));
}
