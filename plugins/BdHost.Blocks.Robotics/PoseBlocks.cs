namespace BdHost.Blocks.Robotics;

[Block("TR2DELTA", "The small motion that takes one pose to another.", Category = "Poses", Example = "TR2DELTA()",
    Details = "With (R, t) = T1.inv() * T2, the output is t and then the axial vector of (R - R')/2. It is in the frame of T1, "
        + "and is right to first order only.")]
public sealed class PoseToDelta : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input from = block.Input("T1");
        Input to = block.Input("T2");
        block.Output("delta", () =>
        {
            SE3 d = from.Value.As<SE3>("an SE3 pose on T1").Inverse() * to.Value.As<SE3>("an SE3 pose on T2");
            return Signal.Concatenate(
                d.Translation, 0.5 * Signal.Vector(d[2, 1] - d[1, 2], d[0, 2] - d[2, 0], d[1, 0] - d[0, 1]));
        });
    }
}

[Block("DELTA2TR", "The pose for a small motion.", Category = "Poses", Example = "DELTA2TR()",
    Details = "The input is a translation and then a small rotation. The output is SE3.Delta of it.")]
public sealed class DeltaToPose : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input delta = block.Input("delta");
        block.Output("T", () => SE3.Delta(delta.Value));
    }
}

[Block("POINT2TR", "A pose at a point, with a fixed rotation.", Category = "Poses", Example = "POINT2TR(SE3.Rx(pi))")]
public sealed class PointToPose : Block
{
    [Parameter("T", "A pose with the rotation to use. Its translation is ignored.")]
    public SpatialPose Orientation { get; init; } = new SE3();

    protected override void Define(BlockBuilder block)
    {
        Input point = block.Input("t");
        block.Output("T", () => SE3.Rt(Orientation, point.Value));
    }
}

[Block("TR2T", "The translation of a pose, as three scalars.", Category = "Poses", Example = "TR2T()", IgnoredParameters = ["T"])]
public sealed class PoseToPoint : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input pose = block.Input("T");
        foreach ((int axis, char name) in "xyz".Index())
        {
            block.Output($"{name}", () => pose.Value.As<SE3>("an SE3 pose").Translation[axis]);
        }
    }
}
