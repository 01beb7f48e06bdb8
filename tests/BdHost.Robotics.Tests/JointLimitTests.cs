using static System.FormattableString;
using static System.Math;

namespace BdHost.Robotics.Tests;

public class JointLimitTests
{
    private const string InPlane = "args={'mask': [1, 1, 0, 0, 0, 0]}";

    [Theory]
    [InlineData("[-2.5, 0]", "None", PI / 2, -PI / 2)]
    [InlineData("[0, 2.5]", "None", 0, PI / 2)]
    [InlineData("[3.5, 6]", "None", PI / 2, 3 * PI / 2)]
    [InlineData("[-2.5, 0]", "[0, 1]", 0, PI / 2)]
    public void The_elbow_is_the_one_that_the_limits_allow_unless_q0_frees_it(
        string limits, string q0, double first, double second) =>
        Run($"""
            arm = DHRobot([RevoluteDH(a=1, qlim=[-pi, pi]), RevoluteDH(a=1, qlim={limits})])
            watch(q=CONSTANT(SE3(1, 1, 0)) >> IKINE(arm, q0={q0}, {InPlane}))
            """).Follows("q", _ => Vector(first, second));

    [Fact]
    public void A_pose_past_a_limit_names_the_joint_even_if_only_another_is_used() => Assert.Contains(
        "joint q[1] outside 0 to 0.2",
        Failure("""
            arm = DHRobot([RevoluteDH(qlim=[-1, 1]), PrismaticDH(qlim=[0, 0.2])])
            watch(q=CONSTANT(SE3(0, 0, 5)) >> IKINE(arm) >> FUNCTION(lambda q: q[0]))
            """));

    [Fact]
    public void Spare_joints_take_over_from_one_that_meets_its_limit()
    {
        Results results = Run("""
            arm = DHRobot([PrismaticDH(qlim=[0, 0.2]), PrismaticDH(qlim=[0, 1])])
            watch(q=TIME() >> FUNCTION(lambda t: SE3.Tz(1.2 * t)) >> IKINE(arm))
            """);
        results.Follows("q", t => Vector(Min(0.6 * t, 0.2), 1.2 * t - Min(0.6 * t, 0.2)));
        Assert.True(results["q[0]"].Max() <= 0.2);
    }

    [Fact]
    public void Every_pose_that_a_Puma_has_within_its_limits_is_found_within_them()
    {
        Results results = Run(
            """
            arm = Puma560()
            goal = TIME() >> FUNCTION(lambda t: arm.qlim[1] * np.sin(np.array([1, 2.3, 3.7, 5.1, 7.3, 9.7]) * t)) >> FKINE(arm)
            q = goal >> IKINE(arm, useprevious=False)
            watch(goal=goal, reached=q >> FKINE(arm), share=q >> FUNCTION(lambda q: max(abs(q) / arm.qlim[1])))
            """,
            end: 200, dt: 1);
        results.Follows("reached", t => results.At("goal", (int)t), 1e-9);
        Assert.InRange(results["share"].Max(), 0.9, 1);
    }

    [Theory]
    [InlineData(1e-14)]
    [InlineData(1e-6)]
    [InlineData(1e3)]
    [InlineData(1e14)]
    public void The_unit_of_length_changes_neither_the_answer_nor_what_is_singular(double unit)
    {
        Results results = Run(Invariant($"""
            m = {unit:E0}
            arm = DHRobot([RevoluteDH(d=0.4 * m, alpha=-pi / 2), RevoluteDH(d=0.15 * m, alpha=pi / 2), PrismaticDH(qlim=[0, m]),
                RevoluteDH(alpha=-pi / 2), RevoluteDH(alpha=pi / 2), RevoluteDH(d=0.1 * m)], base=SE3(100 * m, 0, 0))
            units = np.array([1, 1, m, 1, 1, 1])
            q = CONSTANT(arm.fkine(units * np.array([0.3, 0.9, 0.6, 0.4, 0.8, -0.5]))) >> IKINE(arm, q0=0.5 * units)
            one = (q >> JACOBIAN(arm, inverse=True)) * (q >> JACOBIAN(arm))
            watch(q=q >> FUNCTION(lambda q: q / units), trace=one >> FUNCTION(lambda a: np.trace(a)))
            """));
        results.Follows("q", _ => Vector(0.3, 0.9, 0.6, 0.4, 0.8, -0.5));
        results.Follows("trace", _ => 6);
    }
}
