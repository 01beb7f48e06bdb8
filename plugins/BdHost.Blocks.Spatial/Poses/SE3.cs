namespace BdHost.Blocks.Spatial;

/// <summary>A rigid motion in space.</summary>
[Script(help: "A pose in space: SE3(), SE3(x, y, z), SE3([x, y, z]), SE3(matrix), or such as SE3.Rx(theta).")]
public sealed class SE3 : SpatialPose
{
    /// <summary>The identity.</summary>
    [Script]
    public SE3() : this(Identity(4).Elements)
    {
    }

    /// <summary>A translation.</summary>
    [Script]
    public SE3(Expr x, Expr y, Expr z) : this(Vector(x, y, z))
    {
    }

    /// <summary>The pose for a translation <c>[x, y, z]</c>, a homogeneous matrix or a rotation.</summary>
    [Script]
    public SE3(Signal x) : this((x.Resolved switch
    {
        SpatialPose pose => Homogeneous(pose.R, pose.Translation),
        SE2 planar => planar.ToSE3(),
        { IsArray: true } when x.Shape.Rows == 1 || x.Shape.Columns == 1 =>
            Homogeneous(Identity(3), x.RequireVector(3, "a translation")),
        _ => Checked(x, 3, 4),
    }).Elements)
    {
    }

    private SE3(ReadOnlySpan<Expr> elements) : base(4, elements)
    {
    }

    /// <summary>The composition.</summary>
    public static SE3 operator *(SE3 a, SE3 b) => (SE3)a.Compose(b);

    /// <summary>A translation.</summary>
    [Script(help: "A translation.")]
    public static SE3 Trans(Expr x, Expr y, Expr z) => new(x, y, z);

    /// <summary>A translation by a vector.</summary>
    [Script(help: "A translation by a vector.")]
    public static SE3 Trans(Signal x) => new(x.RequireVector(3, "a translation"));

    /// <summary>A translation along x.</summary>
    [Script(help: "A translation along x.")]
    public static SE3 Tx(Expr d) => new(d, 0, 0);

    /// <summary>A translation along y.</summary>
    [Script(help: "A translation along y.")]
    public static SE3 Ty(Expr d) => new(0, d, 0);

    /// <summary>A translation along z.</summary>
    [Script(help: "A translation along z.")]
    public static SE3 Tz(Expr d) => new(0, 0, d);

    /// <summary>The pose with a rotation, given as a matrix or a pose, and a translation.</summary>
    [Script(help: "The pose with rotation R and translation t.")]
    public static SE3 Rt(Signal R, Signal? t = null) =>
        Of(new SO3(R).R, t?.RequireVector(3, "the translation") ?? Vector(0, 0, 0));

    /// <summary>A right-handed rotation about x.</summary>
    [Script(help: "A right-handed rotation about x.")]
    public static SE3 Rx(Expr theta, AngleUnit unit = AngleUnit.Rad) => new(SO3.Rx(theta, unit));

    /// <summary>A right-handed rotation about y.</summary>
    [Script(help: "A right-handed rotation about y.")]
    public static SE3 Ry(Expr theta, AngleUnit unit = AngleUnit.Rad) => new(SO3.Ry(theta, unit));

    /// <summary>A right-handed rotation about z.</summary>
    [Script(help: "A right-handed rotation about z.")]
    public static SE3 Rz(Expr theta, AngleUnit unit = AngleUnit.Rad) => new(SO3.Rz(theta, unit));

    /// <summary>The rotation for the angles [roll, pitch, yaw].</summary>
    [Script("RPY", "The rotation for the angles [roll, pitch, yaw].")]
    public static SE3 Rpy(Signal angles, AngleUnit unit = AngleUnit.Rad, RpyOrder order = RpyOrder.Zyx) =>
        new(SO3.Rpy(angles, unit, order));

    /// <summary>The rotation for roll, pitch and yaw.</summary>
    [Script("RPY", "The rotation for roll, pitch and yaw.")]
    public static SE3 Rpy(Expr roll, Expr pitch, Expr yaw, AngleUnit unit = AngleUnit.Rad, RpyOrder order = RpyOrder.Zyx) =>
        new(SO3.Rpy(roll, pitch, yaw, unit, order));

    /// <summary>The rotation for three Euler angles, about z, y and z.</summary>
    [Script("Eul", "The rotation for three Euler angles, about z, y and z.")]
    public static SE3 Euler(Signal angles, AngleUnit unit = AngleUnit.Rad) => new(SO3.Euler(angles, unit));

    /// <summary>The rotation Rz(phi) Ry(theta) Rz(psi).</summary>
    [Script("Eul", "The rotation Rz(phi) Ry(theta) Rz(psi).")]
    public static SE3 Euler(Expr phi, Expr theta, Expr psi, AngleUnit unit = AngleUnit.Rad) =>
        new(SO3.Euler(phi, theta, psi, unit));

    /// <summary>A rotation by theta about v, which may have any length but zero.</summary>
    [Script("AngVec", "A rotation by theta about v, which may have any length but zero.")]
    public static SE3 AngleAxis(Expr theta, Signal v, AngleUnit unit = AngleUnit.Rad) => new(SO3.AngleAxis(theta, v, unit));

    /// <summary>A rotation about w, by its length.</summary>
    [Script("EulerVec", "A rotation about w, by its length.")]
    public static SE3 RotationVector(Signal w) => new(SO3.RotationVector(w));

    /// <summary>The rotation whose z axis is along a, and whose y axis is nearest to o.</summary>
    [Script("OA", "The rotation whose z axis is along a, and whose y axis is nearest to o.")]
    public static SE3 FromAxes(Signal o, Signal a) => new(SO3.FromAxes(o, a));

    /// <summary>
    /// The pose for a small motion, translation first. Its rotation is I + [w] made orthonormal, and not the exponential.
    /// </summary>
    [Script(help: "The pose for a small motion [dx, dy, dz, wx, wy, wz], to first order.")]
    public static SE3 Delta(Signal d)
    {
        d = d.RequireVector(6, "a small motion");
        return Of(Rotations.FromAxes(Vector(-d[5], 1, d[3]), Vector(d[4], -d[3], 1)), d[..3]);
    }

    /// <inheritdoc/>
    [Script("inv", "The inverse.")]
    public override SE3 Inverse() => (SE3)Invert();

    /// <summary>The same pose, rid of the drift from orthonormality that a long chain of products gathers.</summary>
    [Script("norm", "The same pose, with its rotation made orthonormal again.")]
    public SE3 Normalize() => Of(Rotations.FromAxes(Vector(3, i => this[i, 1]), Vector(3, i => this[i, 2])), Translation);

    /// <inheritdoc/>
    public override Signal WithElements(ReadOnlySpan<Expr> elements) => new SE3(elements);

    internal static SE3 Of(Signal rotation, Signal translation) => new(Homogeneous(rotation, translation).Elements);
}
