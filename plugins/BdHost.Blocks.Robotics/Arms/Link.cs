namespace BdHost.Blocks.Robotics;

/// <summary>
/// A joint and the body that it moves, in Denavit-Hartenberg form. Mass properties are in the link's frame, which is the one
/// at the end of its own transform.
/// </summary>
public sealed record Link
{
    /// <summary>Whether the joint slides along z; otherwise it turns about z.</summary>
    public bool IsPrismatic { get; init; }

    /// <summary>Whether <see cref="A"/> and <see cref="Alpha"/> come before the joint, as in Craig's convention.</summary>
    public bool IsModified { get; init; }

    /// <summary>The angle about z; for a revolute joint, that at q = 0.</summary>
    public Expr Theta { get; init; }

    /// <summary>The distance along z; for a prismatic joint, that at q = 0.</summary>
    public Expr D { get; init; }

    /// <summary>The distance along x.</summary>
    public Expr A { get; init; }

    /// <summary>The angle about x.</summary>
    public Expr Alpha { get; init; }

    /// <summary>The joint's range, <c>[low, high]</c>. Inverse kinematics keeps to it; the dynamics do not.</summary>
    [Script("qlim", "The joint's range, [low, high], or None.")]
    public Signal? Limits { get; init => field = value?.RequireVector(2, "qlim"); }

    /// <summary>The mass.</summary>
    public Expr Mass
    {
        get;
        init =>
            field = value.TryGetConstant(out double m) && m < 0 ? throw new ModelException("a mass cannot be negative") : value;
    }

    /// <summary>The centre of mass.</summary>
    public Signal CenterOfMass { get; init => field = value.RequireVector(3, "r"); } = Signal.Vector(0, 0, 0);

    /// <summary>The inertia about the centre of mass: a matrix, <c>[xx, yy, zz]</c> or <c>[xx, yy, zz, xy, yz, xz]</c>.</summary>
    public Signal Inertia { get; init => field = Matrices.InertiaTensor(value, "I"); } = Signal.Zeros(Shape.Matrix(3, 3));

    /// <summary>The inertia of the motor's rotor.</summary>
    public Expr MotorInertia { get; init; }

    /// <summary>The gear ratio. While it is zero, the motor's inertia and friction have no effect.</summary>
    public Expr GearRatio { get; init; }

    /// <summary>The viscous friction at the motor.</summary>
    public Expr ViscousFriction { get; init; }

    /// <summary>The Coulomb friction at the motor, <c>[forward, backward]</c>. A scalar x stands for <c>[x, -x]</c>.</summary>
    public Signal CoulombFriction
    {
        get;
        init => field = value.Count == 1 ? Signal.Vector(value.Scalar, -value.Scalar) : value.RequireVector(2, "Tc");
    } = Signal.Vector(0, 0);

    /// <summary>The part of the link's transform that is along and about x.</summary>
    internal SE3 Normal => SE3.Tx(A) * SE3.Rx(Alpha);

    /// <summary>The link's own frame in that of its joint.</summary>
    internal SE3 Frame => IsModified ? new SE3() : Normal;

    /// <param name="index">The link's place in the arm.</param>
    /// <param name="before">The transform from the previous joint's frame to this joint's axis.</param>
    internal Joint ToJoint(int index, SE3 before)
    {
        SE3 origin = before * (IsPrismatic ? SE3.Rz(Theta) : SE3.Tz(D));
        return new Joint(index - 1, origin, IsPrismatic, index)
        {
            Offset = IsPrismatic ? D : Theta,
            Body = RigidBody.AtOrigin(Mass, Inertia).MovedBy(Frame * SE3.Trans(CenterOfMass)),
            Seat = before.Translation,
        };
    }

    internal Coordinate ToCoordinate(string name) => new(name, IsPrismatic, Limits)
    {
        MotorInertia = GearRatio * GearRatio * MotorInertia,
        ViscousFriction = GearRatio * GearRatio * ViscousFriction,
        CoulombFriction = Expr.Abs(GearRatio) * CoulombFriction,
    };
}
