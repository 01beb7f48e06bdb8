namespace BdHost.Blocks.Robotics;

/// <summary>What all of a robot's mathematics works on, whether it was given by Denavit-Hartenberg links or by a file.</summary>
/// <param name="Joints">The joints that move, each after its parent.</param>
/// <param name="Coordinates">The elements of q. There are fewer than joints where one joint mimics another.</param>
/// <param name="End">The frame to which the tool is fixed; null if a tree has several tips and none was chosen.</param>
internal sealed record JointTree(IReadOnlyList<Joint> Joints, IReadOnlyList<Coordinate> Coordinates, Mount? End)
{
    /// <summary>In the place of a joint's number, the robot's base.</summary>
    public const int Base = -1;

    /// <summary>The named frames that end the branches which move.</summary>
    public IReadOnlyList<(string Name, Mount Mount)> Tips { get; init; } = [];

    public Mount RequiredEnd => End ?? throw new ModelException(
        "the robot has several tips, so give URDF the link to follow as end=; they are "
        + string.Join(", ", Tips.Select(tip => tip.Name)));

    public static JointTree Of(IReadOnlyList<Link> links) => new(
        [.. links.Select((link, i) => link.ToJoint(i, link.IsModified ? link.Normal : i > 0 ? links[i - 1].Frame : new SE3()))],
        [.. links.Select((link, i) => link.ToCoordinate($"q[{i}]"))],
        new Mount(links.Count - 1, links[^1].Frame));

    /// <summary>A joint, its parent, and so on to the base.</summary>
    public IEnumerable<int> PathToBase(int joint)
    {
        for (; joint != Base; joint = Joints[joint].Parent)
        {
            yield return joint;
        }
    }

    /// <summary>Each joint's frame in that of its parent.</summary>
    public SE3[] Steps(Signal q) => [.. Joints.Select(joint => joint.Step(q))];

    /// <summary>Each joint's frame in the world.</summary>
    public SE3[] Frames(SE3 @base, Signal q)
    {
        SE3[] frames = Steps(q);
        for (int i = 0; i < frames.Length; i++)
        {
            frames[i] = (Joints[i].Parent == Base ? @base : frames[Joints[i].Parent]) * frames[i];
        }

        return frames;
    }

    public JointTree WithoutFriction(bool coulomb, bool viscous) => this with
    {
        Coordinates = [.. Coordinates.Select(coordinate => coordinate with
        {
            CoulombFriction = coulomb ? Signal.Vector(0, 0) : coordinate.CoulombFriction,
            ViscousFriction = viscous ? 0 : coordinate.ViscousFriction,
        })],
    };
}

/// <summary>A frame that is fixed in a joint's frame, or in the base's.</summary>
internal sealed record Mount(int Joint, SE3 Pose);

/// <summary>A joint and all that is fixed to it. Its frame has z on its axis, and moves with it.</summary>
/// <param name="Parent">The joint that carries it, or <see cref="JointTree.Base"/>.</param>
/// <param name="Origin">Its frame in its parent's, at position zero.</param>
/// <param name="IsPrismatic">Whether it slides along z; otherwise it turns about z.</param>
/// <param name="Coordinate">The element of q that moves it.</param>
internal sealed record Joint(int Parent, SE3 Origin, bool IsPrismatic, int Coordinate)
{
    /// <summary>Its position is this times its coordinate, plus <see cref="Offset"/>.</summary>
    public Expr Multiplier { get; init; } = 1;

    public Expr Offset { get; init; }

    public RigidBody Body { get; init; } = RigidBody.Massless;

    /// <summary>Where pictures show the joint, in its parent's frame: a point on its axis.</summary>
    public Signal Seat { get; init; } = Origin.Translation;

    public SE3 Step(Signal q)
    {
        Expr position = Multiplier * q[Coordinate] + Offset;
        return Origin * (IsPrismatic ? SE3.Tz(position) : SE3.Rz(position));
    }

    /// <summary>What a load in the joint's frame asks of its coordinate.</summary>
    public Expr Effort(Wrench load) => Multiplier * (IsPrismatic ? load.Force[2] : load.Moment[2]);
}

/// <summary>An element of q, with its limits and the losses of all that it drives.</summary>
internal sealed record Coordinate(string Name, bool IsPrismatic, Signal? Limits)
{
    public Expr MotorInertia { get; init; }

    public Expr ViscousFriction { get; init; }

    /// <summary><c>[forward, backward]</c>, the second negative.</summary>
    public Signal CoulombFriction { get; init; } = Signal.Vector(0, 0);

    /// <summary>What the motor's own inertia and friction take.</summary>
    public Expr MotorLoad(Expr qd, Expr qdd) => MotorInertia * qdd + ViscousFriction * qd
        + Expr.Select(qd > 0, CoulombFriction[0], Expr.Select(qd < 0, CoulombFriction[1], 0));
}
