using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Spatial;

[Block("POSEINTEGRATOR", "Integrates a velocity in the moving frame to a pose.", Category = "Poses",
    Example = "POSEINTEGRATOR(x0=SE3.Tz(1))",
    Details = "The input is [v, w], and t' = R v, R' = R [w]. The state is the position and a quaternion, scalar part first, "
        + "so the output is always a true SE3 and no attitude is singular.")]
public sealed class PoseIntegrator : Block
{
    [Parameter("x0", "The pose at the start.")]
    public SE3 X0 { get; init; } = new();

    protected override void Define(BlockBuilder block)
    {
        Input input = block.Input();
        Signal attitude = Rotations.ToQuaternion(X0.R);
        ContinuousState x = block.State("x", Signal.Concatenate(X0.Translation, attitude / Norm(attitude)));
        x.Derivative(() =>
        {
            Signal velocity = input.Value.RequireVector(6, "the velocity");
            Signal q = x.Value[3..];
            Signal w = velocity[3..];
            return Signal.Concatenate(
                Multiply(Rotations.FromQuaternion(q), velocity[..3]),
                -0.5 * Multiply(q[1..], w),
                0.5 * (q[0] * w + Cross(q[1..], w)));
        });
        block.Output(() => SE3.Of(Rotations.FromQuaternion(x.Value[3..]), x.Value[..3]));
    }
}

[Block("POSEINTEGRATOR_S", "Steps a pose by a velocity in the moving frame, at each tick.", Category = "Poses",
    Aliases = ["DPOSEINTEGRATOR"], Example = "POSEINTEGRATOR_S(clock(0.1))",
    Details = "The input is [v, w]. At a tick, x becomes x * SE3.Delta(T u), where T is the period: a first-order step.")]
public sealed class SampledPoseIntegrator : Block
{
    [Parameter("clock", "When it steps.")]
    public required Clock Clock { get; init; }

    [Parameter("x0", "The pose until the first tick.")]
    public SE3 X0 { get; init; } = new();

    protected override void Define(BlockBuilder block)
    {
        Input input = block.Input();
        SampledState x = block.SampledState("x", X0, Clock);
        x.Next(() => ((SE3)x.Value * SE3.Delta(Clock.Period * input.Value.RequireVector(6, "the velocity"))).Normalize());
        block.Output(() => x.Value);
    }
}
