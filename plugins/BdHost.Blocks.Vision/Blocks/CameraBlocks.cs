namespace BdHost.Blocks.Vision;

[Block("CAMERA", "The image of world points, seen by a camera at a pose.", Category = "Vision",
    Example = "CAMERA(CentralCamera.Default())",
    Details = "P is 3 by N, pose is the camera's SE3 in the world, and p is 2 by N. A point behind a central camera gives NaN.")]
public sealed class CameraView : Block
{
    [Parameter("camera", "A CentralCamera or a SphericalCamera.")]
    public required Camera Camera { get; init; }

    [Parameter("args", "Ignored.")]
    internal object? Options { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input points = block.Input("P");
        Input pose = block.Input("pose");
        block.Output("p", () =>
            Camera.Project(points.Value, pose.Value.As<SE3>("the points on port 0 and an SE3 pose on port 1")));
    }
}

[Block("VISJAC_P", "The interaction matrix of image points.", Category = "Vision",
    Example = "VISJAC_P(CentralCamera.Default(), depth=2)",
    Details = "p is 2 by N, and J is 2N by 6. J takes the camera's velocity, in its own axes, to [u0', v0', u1', v1', ...].")]
public sealed class InteractionMatrix : Block
{
    [Parameter("camera", "A CentralCamera or a SphericalCamera.")]
    public required Camera Camera { get; init; }

    [Parameter("depth", "The depth of the points, or their range for a spherical camera: one number, or one for each.")]
    public Signal Depth { get; init; } = 1;

    [Parameter("depthest", "Ignored.")]
    internal bool EstimatesDepth { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input points = block.Input("p");
        block.Output("J", () => Camera.Interaction(points.Value, Depth));
    }
}
