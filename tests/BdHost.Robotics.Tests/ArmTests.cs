using CsCheck;
using static System.Math;
using static BdHost.LinearAlgebra;

namespace BdHost.Robotics.Tests;

public class ArmTests
{
    private const string Pendulum = "arm = DHRobot([RevoluteDH(a=0.5, m=2)], gravity=[9.81, 0, 0])\n";
    private const string Puma = "arm = Puma560().nofriction(viscous=True)\nq0 = np.array([0.2, 0.5, -0.6, 0.4, 0.9, 0.3])\n";

    // The zero pose, but a turn away: a start outside the limits removes them.
    private const string FreePuma = Puma + "free = 2 * pi * np.ones(6)\n";

    private static readonly Signal s_q = Vector(0.2, 0.5, -0.6, 0.4, 0.9, 0.3);
    private static readonly Signal s_qd = Vector(0.3, -0.2, 0.25, 0.4, 0.15, -0.35);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_two_link_arm_obeys_Lagranges_equations(bool modified)
    {
        const double m1 = 2, m2 = 1.5, l1 = 1, l2 = 0.8, g = 9.81;
        Link[] links = modified
            ? [Links.RevoluteMDH() with { Mass = m1, CenterOfMass = Vector(l1, 0, 0) },
                Links.RevoluteMDH(a: l1) with { Mass = m2, CenterOfMass = Vector(l2, 0, 0) }]
            : [Links.RevoluteDH(a: l1) with { Mass = m1 }, Links.RevoluteDH(a: l2) with { Mass = m2 }];
        var arm = new DHRobot(links, @base: SE3.Rx(PI / 2));
        Gen.Double[-3, 3].Array[6].ForAll(
            x =>
            {
                (double h, double k) = (m2 * l1 * l2 * Sin(x[1]), m2 * l1 * l2 * Cos(x[1]));
                (double m22, double outer) = (m2 * l2 * l2, m2 * g * l2 * Cos(x[0] + x[1]));
                Signal inertia = new[,] { { (m1 + m2) * l1 * l1 + m22 + 2 * k, m22 + k }, { m22 + k, m22 } };
                Signal bias =
                    Vector((m1 + m2) * g * l1 * Cos(x[0]) + outer - h * x[3] * (2 * x[2] + x[3]), outer + h * x[2] * x[2]);
                Near(inertia, arm.Inertia(x[..2]));
                Near(Multiply(inertia, x[4..]) + bias, arm.InverseDynamics(x[..2], x[2..4], x[4..]));
            });
    }

    [Fact]
    public void A_mass_that_slides_on_a_turning_rod_feels_the_Coriolis_force()
    {
        var arm = new DHRobot([Links.RevoluteDH(alpha: PI / 2), Links.PrismaticDH() with { Mass = 3 }]);
        (double r, double w, double v) = (0.7, 2, 0.5);
        Near(Vector(3 * (r * r * 0.1 + 2 * r * v * w), 3 * (0.2 - r * w * w)),
            arm.InverseDynamics(Vector(1, r), Vector(w, v), Vector(0.1, 0.2)));
        Near(Vector(2 * 9.81), new DHRobot([Links.PrismaticMDH() with { Mass = 2 }]).GravityLoad(0.3));
    }

    [Fact]
    public void Motors_act_through_their_gears()
    {
        Results results = Run("""
            arm = DHRobot([RevoluteDH(Jm=0.01, G=-10, B=0.02, Tc=[0.3, -0.5])])
            tau = IDYN(arm)
            connect(CONSTANT(0), tau.q)
            connect(TIME() >> FUNCTION(lambda t: t - 0.5), tau.qd)
            connect(CONSTANT(7), tau.qdd)
            watch(tau=tau, viscous=CONSTANT(arm.nofriction().rne(0, 1, 0)))
            watch(none=CONSTANT(arm.nofriction(viscous=True).rne(0, 1, 0)))
            """);
        results.Follows("tau", t => 7 + 2 * (t - 0.5) + (t > 0.5 ? 3 : t < 0.5 ? -5 : 0));
        results.Follows("viscous", _ => 2);
        results.Follows("none", _ => 0);
    }

    [Fact]
    public void The_Puma_has_its_published_pose_and_load()
    {
        Results results = Run("""
            arm = Puma560()
            watch(T=CONSTANT(arm.qz) >> FKINE(arm), g=CONSTANT(arm.nofriction().qn) >> GRAVLOAD(arm))
            """);
        Near(new SE3(0.4318 + 0.0203, -0.15005, 0.67183 + 0.4318), results.At("T", 0));
        Near(Vector(0, 31.6399, 6.0351, 0, 0.0283, 0), results.At("g", 0), 1e-4);
    }

    [Fact]
    public void Jacobians_agree_with_differences_of_the_pose()
    {
        var arm = new DHRobot(
            [Links.RevoluteMDH(0.3, 0.1, 0.4), Links.PrismaticMDH(0.2, 0.3, -1, 0.5), Links.RevoluteMDH(0.1, 0.2, 2, 0.3)],
            @base: new SE3(1, 2, 3) * SE3.Rx(0.4), tool: SE3.Ty(0.2) * SE3.Ry(1));
        (Signal q, Signal qd) = (s_q[..3], s_qd[..3]);
        Signal Twist(SE3 motion) => Signal.Concatenate(motion.Translation, motion.ToRotationVector());
        Signal own = Slope(h => Twist(arm.ToolPose(q).Inverse() * arm.ToolPose(q + h * qd)));
        Signal turn = arm.ToolPose(q).R;
        Near(own, Multiply(arm.ToolJacobian(q), qd));
        Near(Signal.Concatenate(Multiply(turn, own[..3]), Multiply(turn, own[3..])), Multiply(arm.WorldJacobian(q), qd));
    }

    [Theory]
    [InlineData("rpy/xyz")]
    [InlineData("rpy/zyx")]
    [InlineData("eul")]
    [InlineData("exp")]
    public void Task_space_rates_are_the_derivatives_of_the_coordinates(string representation)
    {
        Results results = Run(
            Puma + $"""
            robot = FDYN_X(arm, q0, gravcomp=True, representation="{representation}")
            connect(CONSTANT([5, 10, -5, 0.1, 0.2, -0.1]), robot)
            J = robot.q >> JACOBIAN(arm, representation="{representation}")
            watch(x=robot.x, xd=robot.xd, xdd=robot.xdd, v=robot.xdd >> INTEGRATOR(x0=np.zeros(6)))
            watch(moved=robot.xd >> INTEGRATOR(x0=np.zeros(6)), viaJ=J * robot.qd)
            """,
            end: 0.3, dt: 0.3);
        Assert.InRange(Norm(results.At("moved", ^1)).ToDouble(), 0.05, 2);
        Near((Signal)results.At("x", ^1) - results.At("x", 0), results.At("moved", ^1), 1e-8);
        Near(results.At("xd", ^1), results.At("v", ^1), 1e-8);
        Near(results.At("xd", ^1), results.At("viaJ", ^1));
    }

    [Fact]
    public void Task_space_inertia_and_gravity_explain_the_first_acceleration()
    {
        Results results = Run(
            Puma + """
            robot = CONSTANT([1, 2, 3, 0.1, 0.2, 0.3]) >> FDYN_X(arm, q0)
            watch(wrench=(robot.q >> INERTIA_X(arm)) * robot.xdd + (robot.q >> GRAVLOAD_X(arm)))
            """,
            end: 0.01);
        Near(Vector(1, 2, 3, 0.1, 0.2, 0.3), results.At("wrench", 0));
    }

    [Fact]
    public void A_falling_Puma_turns_the_work_of_gravity_into_kinetic_energy()
    {
        Results results = Run(Puma + """
            robot = CONSTANT(np.zeros(6)) >> FDYN(arm, q0)
            watch(kinetic=0.5 * (robot.qd * ((robot.q >> INERTIA(arm)) * robot.qd)))
            watch(work=-(robot.qd * (robot.q >> GRAVLOAD(arm))) >> INTEGRATOR())
            """);
        Assert.True(results["kinetic"].Max() > 10);
        Near(results["kinetic"].ToArray(), results["work"].ToArray(), 1e-7);
    }

    [Fact]
    public void A_pendulum_linearises_to_its_natural_frequency()
    {
        Diagram diagram = Load(Pendulum + "tau = CONSTANT(0)\nrobot = FDYN(arm)\nconnect(tau, robot)");
        LinearModel linear = diagram.Linearize([diagram["tau"]], [diagram["robot"]["q"]]);
        Near(new[,] { { 0, 1 }, { -9.81 / 0.5, 0 } }, linear.A);
        Near(Vector(0, 1 / (2 * 0.25)), linear.B);
    }

    [Fact]
    public void A_links_mass_follows_a_param_without_a_new_compile()
    {
        Model model = Load(
            "m = param(1)\nwatch(g=CONSTANT(0) >> GRAVLOAD(DHRobot([RevoluteDH(a=2, m=m)]), gravity=[0, -10, 0]))").Compile();
        Near(60, model.Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["m"] = 3 } }).At("g", 0));
    }

    [Fact]
    public void Damping_is_added_to_the_Jacobian_before_it_is_inverted_and_transposed()
    {
        Results results = Run(Puma + """
            watch(damped=CONSTANT(q0) >> JACOBIAN(arm, inverse=True, damping=0.1, transpose=True))
            watch(pseudo=CONSTANT(q0) >> JACOBIAN(arm, frame="e", pinv=True))
            """);
        Signal Square(string name) => Vector(results.At(name, 0)).Reshape(Shape.Matrix(6, 6));
        Near(Signal.Identity(6),
            Multiply(Square("damped").Transpose(), new Puma560().WorldJacobian(s_q) + 0.1 * Signal.Identity(6)));
        Near(Signal.Identity(6), Multiply(Square("pseudo"), new Puma560().ToolJacobian(s_q)));
    }

    [Fact]
    public void Inverse_kinematics_reaches_poses_all_over_the_workspace_from_a_singular_start()
    {
        Results results = Run(
            FreePuma + """
            goal = TIME() >> FUNCTION(lambda t: 3 * np.sin(np.array([1, 2.3, 3.7, 5.1, 7.3, 9.7]) * t)) >> FKINE(arm)
            watch(goal=goal, reached=goal >> IKINE(arm, free, useprevious=False) >> FKINE(arm))
            """,
            end: 200, dt: 1);
        results.Follows("reached", t => results.At("goal", (int)t), 1e-10);
    }

    [Fact]
    public void Inverse_kinematics_reaches_poses_with_the_elbow_all_but_folded()
    {
        Results results = Run(
            FreePuma + """
            def joints(t):
                return np.array([t, 2 * t, 1.6178 + 0.002 * math.sin(3 * t), 1 + t, 1, -t])
            goal = TIME() >> FUNCTION(joints) >> FKINE(arm)
            watch(goal=goal, reached=goal >> IKINE(arm, free, useprevious=False) >> FKINE(arm))
            """,
            end: 8, dt: 1);
        results.Follows("reached", t => results.At("goal", (int)t), 1e-10);
    }

    [Fact]
    public void Inverse_kinematics_follows_its_last_answer_past_a_full_turn() => Run(
        """
        arm = DHRobot([RevoluteDH(a=1), RevoluteDH(a=1)])
        goal = CIRCLEPATH(radius=math.sqrt(2), frequency=1, unit="rad", pose=SE3())
        watch(q=goal >> IKINE(arm, q0=[-1, 1], args={"mask": [1, 1, 0, 0, 0, 0]}))
        """,
        end: 8).Follows("q", t => Vector(t - PI / 4, PI / 2));

    [Fact]
    public void Inverse_kinematics_linearises_to_the_inverse_Jacobian()
    {
        Diagram diagram =
            Load(Puma + "d = CONSTANT(np.zeros(6))\nq = IKINE(arm, q0)\nd >> DELTA2TR() >> POSE_PREMUL(arm.fkine(q0)) >> q");
        Near(Inverse(new Puma560().ToolJacobian(s_q)), diagram.Linearize([diagram["d"]], [diagram["q"]]).D);
    }

    [Theory]
    [InlineData("CONSTANT(SE3(3, 0, 0))", "IKINE(arm, name='culprit')", "out of reach")]
    [InlineData("CONSTANT([1, 2, 3])", "FKINE(arm, name='culprit')", "must be a vector of 6, but is a vector of 3")]
    [InlineData("CONSTANT(arm.qz)", "JACOBIAN(arm, inverse=True, name='culprit')", "Jacobian is singular")]
    [InlineData("CONSTANT([0.3, 0.2, 0.1, 0.7, 0, 0.4])", "JACOBIAN(arm, inverse=True, name='culprit')", "Jacobian is singular")]
    [InlineData("CONSTANT([0.3, 0.2, 0.1, 0.7, 0, 0.4])", "GRAVLOAD_X(arm, name='culprit')", "Jacobian is singular")]
    [InlineData("CONSTANT(arm.qn)", "INERTIA_X(arm, name='culprit')", "gimbal lock")]
    [InlineData("CONSTANT(1)", "FDYN(DHRobot([RevoluteDH(a=1)]), name='culprit')", "inertia matrix is singular")]
    [InlineData("CONSTANT(0)", "JACOBIAN(DHRobot([RevoluteDH()]), inverse=True, name='culprit')", "use pinv")]
    public void A_failure_names_the_block_and_the_cause(string source, string block, string cause)
    {
        string message = Failure($"{Puma}watch(y=({source} >> {block})[0])");
        Assert.Contains("culprit", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("DHRobot([RevoluteDH(), RevoluteMDH()])", "cannot be mixed")]
    [InlineData("DHRobot([])", "at least one link")]
    [InlineData("RevoluteDH(mass=1)", "no parameter 'mass'")]
    [InlineData("RevoluteDH(m=-1)", "cannot be negative")]
    [InlineData("RevoluteDH(I=[[1, 2, 0], [0, 1, 0], [0, 0, 1]])", "symmetric")]
    public void A_bad_robot_is_refused(string expression, string cause) => Assert.Contains(cause, Failure($"x = {expression}"));
}
