using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>
/// A serial arm; and, as <see cref="UrdfRobot"/>, any tree of joints. Its methods give numbers for numbers, and equations for
/// signals.
/// </summary>
[Script(help: "A serial arm, from a list of links in standard or modified Denavit-Hartenberg form.")]
public record DHRobot
{
    /// <summary>Makes an arm.</summary>
    /// <param name="links">From the base outwards, all in one convention.</param>
    /// <param name="name">What to call it in pictures.</param>
    /// <param name="base">The pose of the base in the world.</param>
    /// <param name="tool">The pose of the tool in the last link's frame.</param>
    /// <param name="gravity">The acceleration of free fall in the world's frame; by default 9.81 down z.</param>
    [Script]
    public DHRobot(IReadOnlyList<Link> links, string name = "", SE3? @base = null, SE3? tool = null, Signal? gravity = null)
        : this(TreeOf(links), name, @base, tool, gravity) => Links = [.. links];

    private protected DHRobot(JointTree tree, string name, SE3? @base, SE3? tool, Signal? gravity)
    {
        Tree = tree;
        Name = name;
        Base = @base ?? new SE3();
        Tool = tool ?? new SE3();
        const double EarthGravity = 9.81;
        Gravity = gravity ?? Signal.Vector(0, 0, -EarthGravity);
    }

    /// <summary>The Denavit-Hartenberg links, from the base outwards. A robot from a file has none.</summary>
    public IReadOnlyList<Link> Links { get; private init; } = [];

    /// <summary>What it is called in pictures.</summary>
    [Script("name", "The robot's name.")]
    public string Name { get; init; }

    /// <summary>The pose of the base in the world.</summary>
    [Script("base", "The pose of the base in the world.")]
    public SE3 Base { get; init; }

    /// <summary>The pose of the tool, which has no mass, in the last link's frame.</summary>
    [Script("tool", "The pose of the tool in the last link's frame.")]
    public SE3 Tool { get; init; }

    /// <summary>The acceleration of free fall, in the world's frame.</summary>
    [Script("gravity", "The acceleration of free fall, in the world's frame.")]
    public Signal Gravity { get; init => field = value.RequireVector(3, "gravity"); }

    /// <summary>The number of joints.</summary>
    [Script("n", "The number of joints.")]
    public int JointCount => Tree.Coordinates.Count;

    /// <summary>The name of the joint behind each element of q.</summary>
    public IReadOnlyList<string> JointNames => [.. Tree.Coordinates.Select(coordinate => coordinate.Name)];

    /// <summary>The 2×n matrix of the joints' lower and upper limits, which are infinite where there are none.</summary>
    [Script("qlim", "The joints' limits: a row of the lower and a row of the upper, infinite where there are none.")]
    public Signal JointLimits => Matrices.FromColumns([.. Tree.Coordinates.Select(coordinate =>
        coordinate.Limits ?? Signal.Vector(double.NegativeInfinity, double.PositiveInfinity))]);

    [Script("joint_names", "The name of the joint behind each element of q.")]
    internal List<object?> JointNameList => [.. JointNames];

    internal JointTree Tree { get; private init; }

    internal Signal Zeros => Signal.Zeros(Shape.Vector(JointCount));

    /// <summary>The sum of the fixed lengths from the base to the tool, against which other lengths are judged.</summary>
    internal Expr Size => Tree.PathToBase(Tree.RequiredEnd.Joint).Select(i => Tree.Joints[i]).Aggregate(
        Norm((Tree.RequiredEnd.Pose * Tool).Translation),
        (sum, joint) => sum + Norm(joint.Origin.Translation) + (joint.IsPrismatic ? Expr.Abs(joint.Offset) : 0));

    /// <summary>The tool's pose in the world.</summary>
    [Script("fkine", "The tool's pose at joint coordinates q.")]
    public SE3 ToolPose(Signal q) => ToolPose(JointFrames(q));

    /// <summary>The 6×n matrix from joint rates to the tool's linear and angular velocity, in the world's axes.</summary>
    [Script("jacob0", "The Jacobian in the world's axes.")]
    public Signal WorldJacobian(Signal q)
    {
        SE3[] frames = JointFrames(q);
        Signal tip = ToolPose(frames).Translation;
        Signal[] columns = [.. Enumerable.Repeat(Signal.Zeros(Shape.Vector(6)), JointCount)];
        foreach (int i in Tree.PathToBase(Tree.RequiredEnd.Joint))
        {
            Joint joint = Tree.Joints[i];
            Signal axis = joint.Multiplier * frames[i].R.Column(2);
            columns[joint.Coordinate] += joint.IsPrismatic
                ? Signal.Concatenate(axis, Signal.Vector(0, 0, 0))
                : Signal.Concatenate(Cross(axis, tip - frames[i].Translation), axis);
        }

        return Matrices.FromColumns(columns);
    }

    /// <summary>The same as <see cref="WorldJacobian"/>, in the tool's axes.</summary>
    [Script("jacobe", "The Jacobian in the tool's axes.")]
    public Signal ToolJacobian(Signal q)
    {
        Signal world = WorldJacobian(q);
        Signal back = ToolPose(q).R.Transpose();
        return Matrices.Stack(Multiply(back, world[..3, ..]), Multiply(back, world[3.., ..]));
    }

    /// <summary>The force or torque that each joint needs for a motion, with the motors' inertia and friction.</summary>
    [Script("rne", "The joint torques for a motion, friction included.")]
    public Signal InverseDynamics(Signal q, Signal qd, Signal qdd) =>
        new TreeDynamics(Tree, Joints(q, "q")).Torques(Joints(qd, "qd"), Joints(qdd, "qdd"), Multiply(Gravity, Base.R));

    /// <summary>The force or torque that each joint needs to hold the arm still.</summary>
    [Script("gravload", "The joint torques that hold the arm against gravity.")]
    public Signal GravityLoad(Signal q) => InverseDynamics(q, Zeros, Zeros);

    /// <summary>The inertia matrix, with the motors' inertia on its diagonal.</summary>
    [Script("inertia", "The joint-space inertia matrix.")]
    public Signal Inertia(Signal q) => new TreeDynamics(Tree, Joints(q, "q")).Inertia();

    /// <summary>A copy without the kinds of friction that are named true.</summary>
    [Script("nofriction", "A copy without Coulomb friction, and without viscous friction too if asked.")]
    public DHRobot WithoutFriction(bool coulomb = true, bool viscous = false) => this with
    {
        Tree = Tree.WithoutFriction(coulomb, viscous),
        Links = [.. Links.Select(link => link with
        {
            CoulombFriction = coulomb ? 0 : link.CoulombFriction,
            ViscousFriction = viscous ? 0 : link.ViscousFriction,
        })],
    };

    /// <summary>The name and the kinds of the joints, such as <c>Puma 560 (RRRRRR)</c>.</summary>
    public sealed override string ToString() =>
        $"{(Name.Length > 0 ? Name : Links.Count > 0 ? nameof(DHRobot) : "URDF")} "
        + $"({string.Concat(Tree.Coordinates.Select(coordinate => coordinate.IsPrismatic ? 'P' : 'R'))})";

    internal Signal Joints(Signal value, string name) =>
        value.RequireVector(JointCount, $"{name}, with a number for each joint,");

    internal DHRobot Under(Signal? gravity) => gravity is null ? this : this with { Gravity = gravity };

    /// <summary>Each joint's frame in the world.</summary>
    internal SE3[] JointFrames(Signal q) => Tree.Frames(Base, Joints(q, "q"));

    /// <summary>The frame of a joint or of the base, given those of the joints.</summary>
    internal SE3 FrameOf(int joint, SE3[] frames) => joint == JointTree.Base ? Base : frames[joint];

    private static JointTree TreeOf(IReadOnlyList<Link> links) => links.Count == 0
        ? throw new ModelException("a robot needs at least one link")
        : links.Any(link => link.IsModified != links[0].IsModified)
        ? throw new ModelException("standard and modified links cannot be mixed in one robot")
        : JointTree.Of(links);

    private SE3 ToolPose(SE3[] frames) => FrameOf(Tree.RequiredEnd.Joint, frames) * (Tree.RequiredEnd.Pose * Tool);
}
