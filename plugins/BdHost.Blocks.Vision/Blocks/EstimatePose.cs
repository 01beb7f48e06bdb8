namespace BdHost.Blocks.Vision;

/// <summary>The frame in which an estimated pose is given.</summary>
public enum PoseFrame
{
    /// <summary>The world's, given the camera's own pose.</summary>
    World,

    /// <summary>The camera's.</summary>
    Camera,
}

[Block("ESTPOSE_P", "The pose of a known object, from the image of its points.", Category = "Vision",
    Example = "ESTPOSE_P(CentralCamera.Default(), mkgrid(2, 0.5))",
    Details = "It finds the pose T, in front of the camera, for which T * P projects nearest to the input in least squares.")]
public sealed class EstimatePose : Block
{
    private static readonly string[] s_methods = ["iterative", "epnp", "p3p", "ap3p", "ippe", "ippe-square"];

    [Parameter("camera", "A CentralCamera.")]
    public required CentralCamera Camera { get; init; }

    [Parameter("P", "The object's points in its own frame, 3 by N: at least four, which may be in a plane but not on a line.")]
    public required Signal Points { get; init; }

    [Parameter("frame", "\"camera\" for T itself, or \"world\" for camera.pose * T.")]
    public PoseFrame Frame { get; init; }

    [Parameter("method",
        "\"iterative\", \"epnp\", \"p3p\", \"ap3p\", \"ippe\" or \"ippe-square\". All give the least-squares answer.")]
    public string Method { get; init; } = "iterative";

    protected override void Define(BlockBuilder block)
    {
        if (!s_methods.Contains(Method))
        {
            throw new ModelException($"the method \"{Method}\" is none of {string.Join(", ", s_methods)}");
        }

        var target = new Target(PointSets.Columns(Points, 3, "the points P").ToArray());
        Input input = block.Input("p");
        block.Output("pose", () =>
        {
            Signal image = input.Value;
            if (!image.IsArray || image.Shape != Shape.Matrix(2, target.Count))
            {
                throw new ModelException($"the input must be a 2x{target.Count} matrix, to match P, but is {image.Describe()}");
            }

            var identity = new SE3();
            Expr[] found = new PoseSearch(Camera, target).Apply(image.Elements, identity.Count);
            SE3 seen = target.FromStandard(identity.WithElements(found));
            return Frame == PoseFrame.World ? Camera.Pose * seen : seen;
        });
    }
}
