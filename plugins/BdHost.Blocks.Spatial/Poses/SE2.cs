namespace BdHost.Blocks.Spatial;

/// <summary>A rigid motion in the plane.</summary>
[Script(help: "A pose in the plane: SE2(), SE2(x, y, theta=0), SE2([x, y, theta]) or SE2(matrix).")]
public sealed class SE2 : PlanarPose
{
    /// <summary>The identity.</summary>
    [Script]
    public SE2() : this(Identity(3).Elements)
    {
    }

    /// <summary>The frame at (x, y), turned anticlockwise by an angle.</summary>
    [Script]
    public SE2(Expr x, Expr y, Expr theta = default, AngleUnit unit = AngleUnit.Rad)
        : this(At(Vector(x, y, theta), unit).Elements)
    {
    }

    /// <summary>The pose for <c>[x, y, theta]</c>, <c>[x, y]</c>, a homogeneous matrix or a rotation.</summary>
    [Script]
    public SE2(Signal x, AngleUnit unit = AngleUnit.Rad) : this((x.Resolved switch
    {
        SO2 rotation => Homogeneous(rotation.R, rotation.Translation),
        { IsArray: true, Count: 2 } => At(Concatenate(x, 0), unit),
        { IsArray: true, Count: < 4 } => At(x.RequireVector(3, "[x, y, theta]"), unit),
        _ => Checked(x, 2, 3),
    }).Elements)
    {
    }

    private SE2(ReadOnlySpan<Expr> elements) : base(3, elements)
    {
    }

    /// <summary>The composition.</summary>
    public static SE2 operator *(SE2 a, SE2 b) => (SE2)a.Compose(b);

    /// <inheritdoc/>
    [Script("inv", "The inverse.")]
    public override SE2 Inverse() => (SE2)Invert();

    /// <summary>The vector <c>[x, y, theta]</c>.</summary>
    [Script("xyt", "The vector [x, y, theta].")]
    public Signal ToXyt() => Concatenate(Translation, Theta());

    /// <summary>The same motion in space, turning about z, at a height.</summary>
    [Script("SE3", "The same motion in space, turning about z, at height z.")]
    public SE3 ToSE3(Expr z = default) =>
        SE3.Of(Matrix([this[0, 0], this[0, 1], 0], [this[1, 0], this[1, 1], 0], [0, 0, 1]), Concatenate(Translation, z));

    /// <inheritdoc/>
    public override Signal WithElements(ReadOnlySpan<Expr> elements) => new SE2(elements);

    private static Signal At(Signal xyt, AngleUnit unit) => Homogeneous(Rotations.Planar(unit.ToRadians(xyt[2])), xyt[..2]);
}
