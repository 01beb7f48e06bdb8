namespace BdHost.Blocks.Spatial;

/// <summary>A rotation in the plane.</summary>
[Script(help: "A rotation in the plane: SO2(), SO2(theta) or SO2(matrix).")]
public sealed class SO2 : PlanarPose
{
    /// <summary>The identity.</summary>
    [Script]
    public SO2() : this(Identity(2).Elements)
    {
    }

    /// <summary>An anticlockwise rotation, from its angle or its matrix.</summary>
    [Script]
    public SO2(Signal theta, AngleUnit unit = AngleUnit.Rad)
        : this((theta.Count == 1 ? Rotations.Planar(unit.ToRadians(theta.Scalar)) : Checked(theta, 2, 2)).Elements)
    {
    }

    private SO2(ReadOnlySpan<Expr> elements) : base(2, elements)
    {
    }

    /// <summary>The composition.</summary>
    public static SO2 operator *(SO2 a, SO2 b) => (SO2)a.Compose(b);

    /// <inheritdoc/>
    [Script("inv", "The inverse.")]
    public override SO2 Inverse() => (SO2)Invert();

    /// <inheritdoc/>
    public override Signal WithElements(ReadOnlySpan<Expr> elements) => new SO2(elements);
}
