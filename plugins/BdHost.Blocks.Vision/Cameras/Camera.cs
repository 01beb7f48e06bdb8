namespace BdHost.Blocks.Vision;

/// <summary>
/// A camera, which looks along its own z. Points are the columns of a matrix: 3×N in the world, 2×N in the image.
/// </summary>
public abstract class Camera
{
    private protected Camera(SE3? pose, string? name)
    {
        Pose = pose ?? new SE3();
        Name = name;
    }

    /// <summary>The pose of the camera's frame in the world, where no other is given.</summary>
    [Script("pose", "The pose of the camera in the world.")]
    public SE3 Pose { get; }

    /// <summary>What it is called.</summary>
    [Script("name", "The camera's name, or None.")]
    public string? Name { get; }

    /// <summary>The axes on which its image is drawn.</summary>
    internal abstract Figure EmptyImage();

    /// <summary>The image of world points, seen from a pose or else from the camera's own.</summary>
    [Script("project_point", "The image of the points P, seen from a pose or else from the camera's own.")]
    public Signal Project(Signal P, SE3? pose = null)
    {
        Signal seen = (pose ?? Pose).Inverse().Transform(PointSets.Columns(P, 3, "the world points"));
        return PointSets.EachColumn(seen, (point, _) => ImageOf(point[0], point[1], point[2])).Transpose();
    }

    /// <summary>
    /// The 2N×6 matrix from the camera's velocity, in its own axes, to the velocity of each image point in turn.
    /// </summary>
    /// <param name="p">The image points.</param>
    /// <param name="depth">How far away they are: one number, or one for each.</param>
    [Script("visjac_p", "The interaction matrix of the image points p, at one depth or one for each.")]
    public Signal Interaction(Signal p, Signal depth)
    {
        Signal points = PointSets.Columns(p, 2, "the image points");
        int count = points.Shape.Columns;
        Signal depths = depth.Count == 1
            ? Signal.Vector(count, _ => depth.Scalar)
            : depth.RequireVector(count, "depth, unless it is one number for all points,");
        return PointSets.EachColumn(points, (point, i) => InteractionOf(point[0], point[1], depths[i]))
            .Reshape(Shape.Matrix(2 * count, 6));
    }

    /// <summary>The kind of camera, and its name if it has one.</summary>
    public override string ToString() => Name is null ? GetType().Name : $"{GetType().Name} '{Name}'";

    private protected abstract Signal ImageOf(Expr x, Expr y, Expr z);

    private protected abstract Signal InteractionOf(Expr u, Expr v, Expr depth);
}

/// <summary>
/// A camera that sees all round. An image point is a longitude about z and a colatitude from z; depth is range.
/// </summary>
[Script(help: "A camera that sees all round, and gives each point's longitude and colatitude.")]
public sealed class SphericalCamera : Camera
{
    /// <summary>Makes the camera.</summary>
    [Script]
    public SphericalCamera(SE3? pose = null, string? name = null) : base(pose, name)
    {
    }

    internal override Figure EmptyImage() =>
        new() { XLabel = "longitude (rad)", YLabel = "colatitude (rad)", XRange = (-Math.PI, Math.PI), YRange = (Math.PI, 0) };

    private protected override Signal ImageOf(Expr x, Expr y, Expr z) =>
        Signal.Vector(Expr.Atan2(y, x), Expr.Atan2(Expr.Sqrt(x * x + y * y), z));

    private protected override Signal InteractionOf(Expr u, Expr v, Expr depth)
    {
        Expr su = Expr.Sin(u);
        Expr cu = Expr.Cos(u);
        Expr sv = Expr.Sin(v);
        Expr cv = Expr.Cos(v);
        return Signal.Matrix(
            [su / (depth * sv), -cu / (depth * sv), 0, cu * cv / sv, su * cv / sv, -1],
            [-cu * cv / depth, -su * cv / depth, sv / depth, su, -cu, 0]);
    }
}
