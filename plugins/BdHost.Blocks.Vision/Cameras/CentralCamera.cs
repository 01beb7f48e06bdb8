namespace BdHost.Blocks.Vision;

/// <summary>A pinhole camera with no distortion. Nothing is clipped to the image, and a point behind it gives NaN.</summary>
[Script(help: "A pinhole camera: CentralCamera(f=1, rho=1, imagesize=None, pp=None, pose=None), or CentralCamera.Default().")]
public sealed class CentralCamera : Camera
{
    private readonly Signal _focal;
    private readonly Signal _center;
    private readonly Signal? _size;

    /// <summary>Makes the camera. Each of the first four is a number, or a pair for u and v.</summary>
    /// <param name="f">The focal length; by default 1.</param>
    /// <param name="rho">The size of a pixel; by default 1.</param>
    /// <param name="imagesize">The size of the image, in pixels.</param>
    /// <param name="pp">The principal point; by default the middle of the image, or zero if that has no size.</param>
    /// <param name="pose">The camera's pose in the world.</param>
    /// <param name="name">What it is called.</param>
    [Script]
    public CentralCamera(
        Signal? f = null, Signal? rho = null, Signal? imagesize = null, Signal? pp = null, SE3? pose = null, string? name = null)
        : base(pose, name)
    {
        _focal = PositivePair(f ?? 1, "f") / PositivePair(rho ?? 1, "rho");
        _size = imagesize is null ? null : PositivePair(imagesize, "imagesize");
        _center = PointSets.Pair(pp ?? (_size ?? 0) / 2, "pp");
    }

    /// <summary>The matrix of intrinsic parameters.</summary>
    [Script(help: "The matrix of intrinsic parameters.")]
    public Signal K => Signal.Matrix([_focal[0], 0, _center[0]], [0, _focal[1], _center[1]], [0, 0, 1]);

    /// <summary>The size of the image, in pixels, if it has one.</summary>
    [Script("imagesize", "The size of the image in pixels, or None.")]
    public Signal? ImageSize => _size;

    /// <summary>The principal point, in pixels.</summary>
    [Script("pp", "The principal point, in pixels.")]
    public Signal PrincipalPoint => _center;

    /// <summary>A camera with an 8 mm lens and 1000 by 1000 pixels of 10 µm, except for what is given.</summary>
    [Script(help: "A camera with f=0.008, rho=1e-5, imagesize=1000 and pp=500, except for what is given.")]
    public static CentralCamera Default(
        Signal? f = null, Signal? rho = null, Signal? imagesize = null, Signal? pp = null,
        SE3? pose = null, string? name = null) =>
        new(f ?? 0.008, rho ?? 1e-5, imagesize ?? 1000, pp ?? 500, pose, name);

    internal override Figure EmptyImage()
    {
        double[]? size = _size?.ToArray();
        return new Figure
        {
            XLabel = "u (pixels)",
            YLabel = "v (pixels)",
            EqualScales = true,
            XRange = size is null ? null : (0, size[0]),
            YRange = size is null ? null : (size[1], 0),
            Curves = size is null ? [] :
            [
                new Curve([0, size[0], size[0], 0, 0], [0, 0, size[1], size[1], 0])
                {
                    Style = new CurveStyle { Color = "#e6d98a", Opacity = 0.25, Width = 1, Filled = true },
                },
            ],
        };
    }

    /// <summary>The point at unit depth that appears at a pixel.</summary>
    internal Signal Ray(Expr u, Expr v) => Signal.Vector((u - _center[0]) / _focal[0], (v - _center[1]) / _focal[1], 1);

    private protected override Signal ImageOf(Expr x, Expr y, Expr z)
    {
        Expr unseen = Unseen.Instance.Apply([], 1)[0];
        return (_center + _focal * Signal.Vector(x / z, y / z)).Map(pixel => Expr.Select(z < 0, unseen, pixel));
    }

    private protected override Signal InteractionOf(Expr u, Expr v, Expr depth)
    {
        Signal ray = Ray(u, v);
        Expr x = ray[0];
        Expr y = ray[1];
        return _focal.Reshape(Shape.Matrix(2, 1)) * Signal.Matrix(
            [-1 / depth, 0, x / depth, x * y, -(1 + x * x), y],
            [0, -1 / depth, y / depth, 1 + y * y, -x * y, -x]);
    }

    private static Signal PositivePair(Signal value, string name)
    {
        Signal pair = PointSets.Pair(value, name);
        return (pair[0] > 0 & pair[1] > 0).TryGetConstant(out double holds) && holds == 0
            ? throw new ModelException($"{name} must be above zero")
            : pair;
    }

    /// <summary>A NaN that says why, should it ever end a run.</summary>
    private sealed class Unseen : OpaqueFunction
    {
        public static Unseen Instance { get; } = new();

        public override string FailureReason => "a point is behind the camera";

        public override void Evaluate(OpaqueCall arguments) => arguments.Outputs[0] = double.NaN;
    }
}
