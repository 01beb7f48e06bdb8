namespace BdHost.Blocks.Spatial;

/// <summary>A rotation in space.</summary>
[Script(help: "A rotation in space: SO3(), SO3(matrix), or such as SO3.Rx(theta) and SO3.RPY(angles).")]
public sealed class SO3 : SpatialPose
{
    /// <summary>The identity.</summary>
    [Script]
    public SO3() : this(Identity(3).Elements)
    {
    }

    /// <summary>The rotation with the given matrix, or that of a pose.</summary>
    [Script]
    public SO3(Signal matrix) : this((matrix.Resolved is SpatialPose pose ? pose.R : Checked(matrix, 3, 3)).Elements)
    {
    }

    private SO3(ReadOnlySpan<Expr> elements) : base(3, elements)
    {
    }

    /// <summary>The composition.</summary>
    public static SO3 operator *(SO3 a, SO3 b) => (SO3)a.Compose(b);

    /// <summary>A right-handed rotation about x.</summary>
    [Script(help: "A right-handed rotation about x.")]
    public static SO3 Rx(Expr theta, AngleUnit unit = AngleUnit.Rad) => Of(Rotations.About(0, unit.ToRadians(theta)));

    /// <summary>A right-handed rotation about y.</summary>
    [Script(help: "A right-handed rotation about y.")]
    public static SO3 Ry(Expr theta, AngleUnit unit = AngleUnit.Rad) => Of(Rotations.About(1, unit.ToRadians(theta)));

    /// <summary>A right-handed rotation about z.</summary>
    [Script(help: "A right-handed rotation about z.")]
    public static SO3 Rz(Expr theta, AngleUnit unit = AngleUnit.Rad) => Of(Rotations.About(2, unit.ToRadians(theta)));

    /// <summary>The rotation for the angles [roll, pitch, yaw].</summary>
    [Script("RPY", "The rotation for the angles [roll, pitch, yaw].")]
    public static SO3 Rpy(Signal angles, AngleUnit unit = AngleUnit.Rad, RpyOrder order = RpyOrder.Zyx) =>
        Of(EulerAngles.FromRpy(Radians(angles, unit), order));

    /// <summary>The rotation for roll, pitch and yaw.</summary>
    [Script("RPY", "The rotation for roll, pitch and yaw.")]
    public static SO3 Rpy(Expr roll, Expr pitch, Expr yaw, AngleUnit unit = AngleUnit.Rad, RpyOrder order = RpyOrder.Zyx) =>
        Rpy(Vector(roll, pitch, yaw), unit, order);

    /// <summary>The rotation for three Euler angles, about z, y and z.</summary>
    [Script("Eul", "The rotation for three Euler angles, about z, y and z.")]
    public static SO3 Euler(Signal angles, AngleUnit unit = AngleUnit.Rad) => Of(EulerAngles.FromZyz(Radians(angles, unit)));

    /// <summary>The rotation Rz(phi) Ry(theta) Rz(psi).</summary>
    [Script("Eul", "The rotation Rz(phi) Ry(theta) Rz(psi).")]
    public static SO3 Euler(Expr phi, Expr theta, Expr psi, AngleUnit unit = AngleUnit.Rad) =>
        Euler(Vector(phi, theta, psi), unit);

    /// <summary>A rotation by theta about v, which may have any length but zero.</summary>
    [Script("AngVec", "A rotation by theta about v, which may have any length but zero.")]
    public static SO3 AngleAxis(Expr theta, Signal v, AngleUnit unit = AngleUnit.Rad)
    {
        // No turn needs no axis, so AngVec(norm(w), w) holds as w passes through zero.
        Signal axis = v.RequireVector(3, "the axis");
        Expr isStill = !theta & !LinearAlgebra.Norm(axis);
        return RotationVector(isStill.TryGetConstant(out double still) && still != 0
            ? axis
            : Signal.Select(isStill, axis, unit.ToRadians(theta) * Rotations.Unit(axis, "the axis is zero")));
    }

    /// <summary>A rotation about w, by its length.</summary>
    [Script("EulerVec", "A rotation about w, by its length.")]
    public static SO3 RotationVector(Signal w) => Of(Rotations.Exp(w.RequireVector(3, "the rotation vector")));

    /// <summary>The rotation whose z axis is along a, and whose y axis is nearest to o.</summary>
    [Script("OA", "The rotation whose z axis is along a, and whose y axis is nearest to o.")]
    public static SO3 FromAxes(Signal o, Signal a) => Of(Rotations.FromAxes(o.RequireVector(3, "o"), a.RequireVector(3, "a")));

    /// <inheritdoc/>
    [Script("inv", "The inverse.")]
    public override SO3 Inverse() => (SO3)Invert();

    /// <inheritdoc/>
    public override Signal WithElements(ReadOnlySpan<Expr> elements) => new SO3(elements);

    private static SO3 Of(Signal rotation) => new(rotation.Elements);

    private static Signal Radians(Signal angles, AngleUnit unit) =>
        angles.RequireVector(3, "the angles").Map(angle => unit.ToRadians(angle));
}
