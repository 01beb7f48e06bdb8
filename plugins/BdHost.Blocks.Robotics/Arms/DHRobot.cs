using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>A serial arm. Its methods give numbers for numbers, and equations for signals.</summary>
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
    {
        if (links.Count == 0)
        {
            throw new ModelException("a robot needs at least one link");
        }

        if (links.Any(link => link.IsModified != links[0].IsModified))
        {
            throw new ModelException("standard and modified links cannot be mixed in one robot");
        }

        Links = [.. links];
        Name = name;
        Base = @base ?? new SE3();
        Tool = tool ?? new SE3();
        Gravity = gravity ?? Signal.Vector(0, 0, -9.81);
    }

    /// <summary>The links, from the base outwards.</summary>
    public IReadOnlyList<Link> Links { get; private init; }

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
    public int JointCount => Links.Count;

    internal Signal Zeros => Signal.Zeros(Shape.Vector(JointCount));

    /// <summary>The tool's pose in the world.</summary>
    [Script("fkine", "The tool's pose at joint coordinates q.")]
    public SE3 ToolPose(Signal q) => ToolPose(JointFrames(q));

    /// <summary>The 6×n matrix from joint rates to the tool's linear and angular velocity, in the world's axes.</summary>
    [Script("jacob0", "The Jacobian in the world's axes.")]
    public Signal WorldJacobian(Signal q)
    {
        SE3[] frames = JointFrames(q);
        Signal tip = ToolPose(frames).Translation;
        return Matrices.FromColumns([.. frames.Select((frame, i) => Links[i].IsPrismatic
            ? Signal.Concatenate(frame.R.Column(2), Signal.Vector(0, 0, 0))
            : Signal.Concatenate(Cross(frame.R.Column(2), tip - frame.Translation), frame.R.Column(2)))]);
    }

    /// <summary>The same as <see cref="WorldJacobian"/>, in the tool's axes.</summary>
    [Script("jacobe", "The Jacobian in the tool's axes.")]
    public Signal ToolJacobian(Signal q)
    {
        (Signal world, Signal back) = (WorldJacobian(q), ToolPose(q).R.Transpose());
        return Matrices.Stack(Multiply(back, world[..3, ..]), Multiply(back, world[3.., ..]));
    }

    /// <summary>The force or torque that each joint needs for a motion, with the motors' inertia and friction.</summary>
    [Script("rne", "The joint torques for a motion, friction included.")]
    public Signal InverseDynamics(Signal q, Signal qd, Signal qdd) =>
        new NewtonEuler(this, q).Torques(Joints(qd, "qd"), Joints(qdd, "qdd"), Gravity);

    /// <summary>The force or torque that each joint needs to hold the arm still.</summary>
    [Script("gravload", "The joint torques that hold the arm against gravity.")]
    public Signal GravityLoad(Signal q) => InverseDynamics(q, Zeros, Zeros);

    /// <summary>The inertia matrix, with the motors' inertia on its diagonal.</summary>
    [Script("inertia", "The joint-space inertia matrix.")]
    public Signal Inertia(Signal q) => new NewtonEuler(this, q).Inertia();

    /// <summary>A copy without the kinds of friction that are named true.</summary>
    [Script("nofriction", "A copy without Coulomb friction, and without viscous friction too if asked.")]
    public DHRobot WithoutFriction(bool coulomb = true, bool viscous = false) => this with
    {
        Links = [.. Links.Select(link => link with
        {
            CoulombFriction = coulomb ? 0 : link.CoulombFriction,
            ViscousFriction = viscous ? 0 : link.ViscousFriction,
        })],
    };

    /// <summary>The name and the kinds of the joints, such as <c>Puma 560 (RRRRRR)</c>.</summary>
    public sealed override string ToString() =>
        $"{(Name.Length > 0 ? Name : nameof(DHRobot))} ({string.Concat(Links.Select(link => link.IsPrismatic ? 'P' : 'R'))})";

    internal Signal Joints(Signal value, string name) =>
        value.RequireVector(JointCount, $"{name}, with a number for each joint,");

    internal DHRobot Under(Signal? gravity) => gravity is null ? this : this with { Gravity = gravity };

    /// <summary>
    /// Each joint's frame in that of the joint before, or of the base. A joint's frame has z on its axis and moves with its
    /// link; in these frames the two conventions are one.
    /// </summary>
    internal SE3[] JointSteps(Signal q)
    {
        q = Joints(q, "q");
        return [.. Links.Select((link, i) =>
            (link.IsModified ? link.Normal : i > 0 ? Links[i - 1].Normal : new SE3()) * link.Joint(q[i]))];
    }

    /// <summary>A link's own frame in its joint's frame.</summary>
    internal SE3 LinkFrame(int link) => Links[link].IsModified ? new SE3() : Links[link].Normal;

    /// <summary>Each joint's frame in the world.</summary>
    internal SE3[] JointFrames(Signal q)
    {
        SE3[] frames = JointSteps(q);
        for (int i = 0; i < frames.Length; i++)
        {
            frames[i] = (i == 0 ? Base : frames[i - 1]) * frames[i];
        }

        return frames;
    }

    private SE3 ToolPose(SE3[] frames) => frames[^1] * (LinkFrame(JointCount - 1) * Tool);
}
