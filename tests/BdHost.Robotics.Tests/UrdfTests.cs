using System.Text;
using CsCheck;
using static System.Math;
using static BdHost.LinearAlgebra;

namespace BdHost.Robotics.Tests;

public class UrdfTests
{
    private const string Ends = "<link name='a'/><link name='b'/>";
    private const string Hinge = "<joint name='j' type='continuous'><parent link='a'/><child link='b'/>";

    // Every kind of joint, on two branches, in an order that is not depth first. One mimic has its leader on the other branch,
    // and one mimics that mimic.
    private static readonly string s_tree = string.Join(
        '\n',
        Joint("slide", "prismatic", "upper", "rod", "<origin xyz='0.1 0 0.3' rpy='0.3 -0.4 0.5'/><axis xyz='0 3 4'/>"),
        Joint("yaw", "continuous", "stand", "upper", "<axis xyz='0 0 -2'/><dynamics damping='0.3' friction='0.4'/>"),
        Joint("wave", "revolute", "stand", "flag", "<origin rpy='0.2 0 0'/><axis xyz='1 1 0'/><limit lower='-1' upper='2'/>"),
        Joint("flap", "revolute", "rod", "flap", "<origin xyz='0.2 0 0'/><mimic joint='wave' multiplier='-1.5' offset='0.25'/>"
            + "<dynamics damping='0.2' friction='0.1'/>"),
        Joint("tab", "prismatic", "flap", "tab", "<axis xyz='0 1 0'/><mimic joint='flap' multiplier='0.2' offset='0.1'/>"),
        Joint("tip", "fixed", "tab", "tip", "<origin xyz='0.15 0 0' rpy='0 1 0'/><axis xyz='0 0 0'/><mimic joint='none'/>"),
        Joint("mount", "fixed", "world", "stand", "<origin xyz='0.5 -0.2 0.1' rpy='0.1 0.2 -0.7'/>"),
        string.Concat(Bodies.Append("stand").Select(Body)));

    private static string[] Bodies => ["upper", "rod", "flag", "flap", "tab", "tip"];

    [Fact]
    public void Coordinates_are_depth_first_and_leave_out_mimics()
    {
        UrdfRobot robot = Robot(s_tree);
        Assert.Equal(["yaw", "slide", "wave"], robot.JointNames);
        Assert.Equal(
            [double.NegativeInfinity, double.NegativeInfinity, -1, double.PositiveInfinity, double.PositiveInfinity, 2],
            robot.JointLimits.ToArray());
    }

    [Fact]
    public void The_pose_is_the_product_of_origins_and_joint_motions()
    {
        (double yaw, double slide, double wave) = (0.7, 0.2, -0.6);
        double flap = -1.5 * wave + 0.25;
        SE3 expected = SE3.Tz(2) * new SE3(0.5, -0.2, 0.1) * SE3.Rz(-0.7) * SE3.Ry(0.2) * SE3.Rx(0.1) * SE3.Rz(-yaw)
            * new SE3(0.1, 0, 0.3) * SE3.Rpy(0.3, -0.4, 0.5) * new SE3(0, 0.6 * slide, 0.8 * slide)
            * SE3.Tx(0.2) * SE3.Rx(flap) * SE3.Ty(0.2 * flap + 0.1) * SE3.Tx(0.15) * SE3.Ry(1) * SE3.Tz(0.1);
        Near(expected, (Robot(s_tree, "tip") with { Base = SE3.Tz(2), Tool = SE3.Tz(0.1) }).ToolPose(Vector(yaw, slide, wave)));
    }

    [Fact]
    public void A_trees_dynamics_follow_from_the_energy_of_its_links()
    {
        DHRobot robot = Robot(s_tree).WithoutFriction(viscous: true);
        UrdfRobot[] centers =
            [.. Bodies.Select(link => Robot(s_tree, link) with { Tool = new SE3(0.05, 0.02, 0.1) * SE3.Rx(0.7) })];
        Signal tensor = new[,] { { 0.06, 0.004, -0.007 }, { 0.004, 0.045, 0.002 }, { -0.007, 0.002, 0.03 } };
        double Potential(Signal q) => centers.Sum(link => 2 * 9.81 * link.ToolPose(q).Translation[2].ToDouble());
        double Kinetic(Signal q, Signal qd) => centers.Sum(link =>
        {
            Signal twist = Slope(h => Twist(link.ToolPose(q).Inverse() * link.ToolPose(q + h * qd)));
            Near(twist, Multiply(link.ToolJacobian(q), qd), 1e-7);
            return (Multiply(twist[..3], twist[..3]) + Multiply(twist[3..], Multiply(tensor, twist[3..])) / 2).Scalar.ToDouble();
        });
        Gen.Double[-1, 1].Array[9].ForAll(
            x =>
            {
                (Signal q, Signal qd, Signal qdd) = (x[..3], x[3..6], x[6..]);
                Signal Gradient(Func<Signal, Signal> f) =>
                    Signal.Vector(3, i => Slope(h => f(q + h * Signal.Identity(3)[(3 * i)..(3 * i + 3)]))[0]);
                Signal Energy(Signal at) => Multiply(qd, Multiply(robot.Inertia(at), qd)) / 2;
                Near(Kinetic(q, qd), Energy(q), 1e-7);
                Signal momentumRate = Slope(h => Multiply(robot.Inertia(q + h * qd), qd + h * qdd));
                Near(momentumRate - Gradient(at => Energy(at) - Potential(at)), robot.InverseDynamics(q, qd, qdd), 1e-6);
            });
    }

    [Fact]
    public void A_mimics_friction_reaches_its_leader_through_the_multiplier()
    {
        UrdfRobot robot = Robot(s_tree);
        (Signal q, Signal qd) = (Vector(0.1, 0.2, 0.3), Vector(2, 1, -3));
        Signal Losses(DHRobot lossy) =>
            lossy.InverseDynamics(q, qd, q) - robot.WithoutFriction(viscous: true).InverseDynamics(q, qd, q);
        Near(Vector(0.3 * 2 + 0.4, 0, -1.5 * (0.2 * 4.5 + 0.1)), Losses(robot));
        Near(Vector(0.3 * 2, 0, -1.5 * 0.2 * 4.5), Losses(robot.WithoutFriction()));
    }

    [Fact]
    public void A_joint_that_mimics_a_fixed_one_stays_at_its_offset()
    {
        UrdfRobot robot = Robot(Ends + Hinge + "</joint><link name='c'/><link name='d'/>" + Joint("lock", "fixed", "b", "c", "")
            + Joint("k", "revolute", "c", "d", "<axis xyz='0 1 0'/><mimic joint='lock' offset='0.4'/>"));
        Near(SE3.Rx(0.3) * SE3.Ry(0.4), robot.ToolPose(0.3));
    }

    [Fact]
    public void With_several_tips_only_the_kinematics_need_an_end() =>
        Assert.Contains(
            "end=; they are tip, flag", Assert.Throws<ModelException>(() => Robot(s_tree).ToolPose(Vector(0, 0, 0))).Message);

    [Theory]
    [InlineData("\n <?xml version='0.0'?><!-- a -- b ${c} -->", "<origin xyz='0, 1.0, 2E0'/>", "")]
    [InlineData("<!DOCTYPE robot SYSTEM 'absent.dtd'>", "<origin xyz=' -0.0\n+1\t2. '/><acme:extra k='${x}'/>", "<junk")]
    [InlineData("", "<origin xyz='0 1 2' quat_xyzw='0 0 0 1'/><dynamics D='1' K='7'/><limit/>", "")]
    public void What_real_files_do_is_read(string before, string inside, string after)
    {
        var file = new TextFile(
            "r.urdf", $"{before}<robot>{Ends}{Hinge}{inside}</joint><gazebo><joint name='j'/></gazebo></robot>{after}");
        Near(new SE3(0, 1, 2) * SE3.Rx(0.3), new UrdfRobot(file).ToolPose(0.3));
    }

    [Fact]
    public void An_origin_may_be_a_quaternion() => Near(
        SE3.Rz(PI / 2), Robot(Ends + Hinge + "<origin quat_xyzw='0 0 1 1'/></joint>").ToolPose(0));

    [Theory]
    [InlineData("</joint>\n<joint name='k' type='fixed'><parent link='b'/><child link='b'/></joint>", "closed loops")]
    [InlineData("</joint>\n<joint name='k' type='fixed'><parent link='b'/><child link='a'/></joint>", "closed loops", 1)]
    [InlineData(
        "</joint><link name='c'/>\n<joint name='k' type='fixed'><parent link='c'/><child link='c'/></joint>", "carry itself")]
    [InlineData("</joint>\n<loop_joint/>", "closed loops")]
    [InlineData("</joint>\n<joint name='free' type='floating'/>", "'free' is of the type floating")]
    [InlineData("</joint>\n<xacro:include filename='hand.xacro'/>", "xacro")]
    [InlineData("\n<origin xyz='0 0 ${length}'/></joint>", "xacro")]
    [InlineData("\n<origin xyz='0,5 0 1'/></joint>", "3 numbers, with a point for decimals")]
    [InlineData("\n<origin xyz='0 0 1e999'/></joint>", "3 numbers")]
    [InlineData("\n<axis xyz='0 0 0'/></joint>", "axis of joint 'j' is zero")]
    [InlineData("\n<mimic joint='j'/></joint>", "mimics itself")]
    [InlineData("\n<mimic joint='k'/></joint>", "mimics 'k', but no joint")]
    [InlineData("</joint>\n<link name='b'/>", "second link")]
    [InlineData("</joint>\n<link name='c'/>", "one tree")]
    [InlineData("</joint><joint name='k' type='fixed'><parent link='b'/>\n<child link='c'/></joint>", "'c', but no link")]
    [InlineData("</joint><link name='c'><inertial>\n<mass value='-1'/></inertial></link>", "negative")]
    [InlineData("\n</link>", "not well-formed")]
    public void A_fault_is_reported_with_its_line(string rest, string cause, int line = 2)
    {
        ModelException fault = Assert.Throws<ModelException>(() => Robot(Ends + Hinge + rest));
        Assert.Contains(cause, fault.Message);
        Assert.Equal(new SourceLocation("r.urdf", line), fault.Location);
    }

    [Fact]
    public void An_external_entity_is_not_read()
    {
        string part = Path.GetTempFileName();
        try
        {
            File.WriteAllText(part, Ends + Hinge + "</joint>");
            var file = new TextFile("r.urdf", $"<!DOCTYPE robot [<!ENTITY part SYSTEM '{new Uri(part)}'>]><robot>&part;</robot>");
            Assert.Contains("undeclared entity 'part'", Assert.Throws<ModelException>(() => new UrdfRobot(file)).Message);
        }
        finally
        {
            File.Delete(part);
        }
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes_the_reader()
    {
        string[] pieces =
            ["", "<", ">", "'", "/>", "<!--", "<?", "&", "0", "-", "e", " ", ",", "world", "flap", "rod", "fixed", "\u0001"];
        var random = new Random(1);
        int refused = 0;
        const int Trials = 3000;
        for (int trial = 0; trial < Trials; trial++)
        {
            var text = new StringBuilder(s_tree);
            int at = random.Next(text.Length - 8);
            text.Remove(at, random.Next(8)).Insert(at, pieces[random.Next(pieces.Length)]);
            if (Record.Exception(() => Robot(text.ToString())) is { } fault)
            {
                Assert.NotNull(Assert.IsType<ModelException>(fault).Location);
                refused++;
            }
        }

        Assert.InRange(refused, 1, Trials - 1);
    }

    private static Signal Twist(SE3 motion) => Signal.Concatenate(motion.Translation, motion.ToRotationVector());

    private static UrdfRobot Robot(string contents, string? end = null) =>
        new(new TextFile("r.urdf", $"<robot>{contents}</robot>"), end);

    private static string Joint(string name, string type, string parent, string child, string rest) =>
        $"<joint name='{name}' type='{type}'><parent link='{parent}'/><child link='{child}'/>{rest}</joint>";

    private static string Body(string name) => $"""
        <link name='{name}'><inertial><origin xyz='0.05 0.02 0.1' rpy='0.7 0 0'/><mass value='2'/>
        <inertia ixx='0.06' ixy='0.004' ixz='-0.007' iyy='0.045' iyz='0.002' izz='0.03'/></inertial></link>
        """;
}
