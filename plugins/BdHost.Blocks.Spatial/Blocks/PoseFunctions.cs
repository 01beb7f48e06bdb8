namespace BdHost.Blocks.Spatial;

[Block("POSE_INVERSE", "The inverse of a pose.", Category = "Poses", Example = "POSE_INVERSE()",
    Details = "The input is an SO2, SE2, SO3 or SE3, and the output is of the same type.")]
public sealed class PoseInverse : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input pose = block.Input();
        block.Output(() => pose.Value.As<Pose>("a pose").Inverse());
    }
}

[Block("POSE_PREMUL", "Multiplies a pose on the left by a fixed one.", Category = "Poses", Example = "POSE_PREMUL(SE3.Tz(1))",
    Details = "y = pose * u: a motion in the world's frame. Both poses must be of one type.")]
public sealed class PosePremultiply : Block
{
    [Parameter("pose", "The fixed pose.")]
    public required Pose Pose { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input input = block.Input();
        block.Output(() => Pose * input.Value.As<Pose>(Pose.Describe()));
    }
}

[Block("POSE_POSTMUL", "Multiplies a pose on the right by a fixed one.", Category = "Poses", Example = "POSE_POSTMUL(SE3.Tz(1))",
    Details = "y = u * pose: a motion in the input's own frame. Both poses must be of one type.")]
public sealed class PosePostmultiply : Block
{
    [Parameter("pose", "The fixed pose.")]
    public required Pose Pose { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input input = block.Input();
        block.Output(() => input.Value.As<Pose>(Pose.Describe()) * Pose);
    }
}

[Block("TRANSFORM_VECTOR", "Moves a point by a pose.", Category = "Poses", Example = "TRANSFORM_VECTOR()",
    Details = "y = R p + t. The point is a vector, or a matrix with a point in each column.")]
public sealed class TransformVector : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input pose = block.Input("pose");
        Input point = block.Input("p");
        block.Output(() => pose.Value.As<Pose>("a pose on port 0").Transform(point.Value));
    }
}
