using System.Numerics;

namespace BdHost.Blocks.Robotics;

[Block("ARMPLOT", "Draws an arm, and the path of its tool.", Category = "Arms", Example = "ARMPLOT(Puma560())",
    Details = "The tool's x, y and z axes are red, green and blue. A faint arm shows where the motion began.")]
public sealed class ArmPlot : ArmBlock
{
    private static readonly string[] s_axisColors = ["#d62728", "#2ca02c", "#1f3fd0"];

    [Parameter("q0", "The joint coordinates of the faint arm; by default the first input.")]
    public Signal? Q0 { get; init; }

    [Parameter("backend", "Ignored.")]
    internal string? Backend { get; init; }

    /// <summary>The base, both ends of each link's offset along its joint, and the tool.</summary>
    private int Corners => 2 * Robot.JointCount + 3;

    protected override void Define(BlockBuilder block)
    {
        Input q = block.Input("q");
        Signal? start = Q0 is null ? null : Robot.Joints(Q0, "q0");
        block.Display(() => Signal.Concatenate(Skeleton(q.Value), start is null ? Signal.Vector() : Skeleton(start)), Draw);
    }

    /// <summary>The corners, and then the tool's axes. Recording these, and not q, lets the picture follow params.</summary>
    private Signal Skeleton(Signal q)
    {
        SE3[] frames = Robot.JointFrames(q);
        SE3 tool = Robot.ToolPose(q);
        List<Signal> points = [Robot.Base.Translation];
        for (int i = 0; i < frames.Length; i++)
        {
            points.Add((frames[i] * Robot.Links[i].Joint(q[i]).Inverse()).Translation);
            points.Add(frames[i].Translation);
        }

        Signal flange = (frames[^1] * Robot.LinkFrame(frames.Length - 1)).Translation;
        return Signal.Concatenate([.. points, flange, tool.Translation, tool.R.Transpose()]);
    }

    private Figure Draw(Recording recording)
    {
        IReadOnlyList<int> samples = recording.EvenlySpaced(Look.Frames);
        Vector3[] ghost = Scene.Points(recording, 0)[^(Corners + 3)..^3];
        Vector3[] trail =
            [.. Enumerable.Range(0, recording.Times.Count).Select(sample => Scene.Point(recording, sample, Corners - 1))];
        Vector3[] all = [.. samples.SelectMany(sample => Scene.Points(recording, sample)[..Corners]), .. ghost, .. trail];
        float reach = all.Select(point => Vector3.Distance(point, ghost[0])).Where(float.IsFinite).Append(1e-3f).Max();
        var margin = new Vector3(0.2f * reach, 0.2f * reach, 0);
        var scene =
            new Scene(all.SelectMany(point => new[] { point - margin, point + margin + new Vector3(0, 0, 0.1f * reach) }));
        return scene.Figure(
            [
                scene.Shadow(trail, 1),
                scene.Line(ghost, new CurveStyle { Color = Look.Body, Width = 7, Opacity = 0.25 }),
                scene.Line(trail, Look.Trail) with { Label = "tool path" },
            ],
            samples.Select(sample =>
                new Frame(recording.Times[sample], [.. Arm(scene, Scene.Points(recording, sample), 0.1f * reach)])));
    }

    private IEnumerable<Curve> Arm(Scene scene, Vector3[] skeleton, float axisLength)
    {
        (Vector3[] corners, Vector3[] axes) = (skeleton[..Corners], skeleton[Corners..(Corners + 3)]);
        var joints = new CurveStyle { Color = Look.Dark, Line = LinePattern.None, Marker = Marker.Circle, MarkerSize = 13 };
        yield return scene.Shadow(corners, 6);
        yield return scene.Line([corners[0]], joints with { Marker = Marker.Square, MarkerSize = 22 });
        yield return scene.Line(corners, new CurveStyle { Color = Look.Body, Width = 9 });
        yield return scene.Line(corners[..^2].Where((_, i) => i % 2 == 1), joints);
        for (int i = 0; i < axes.Length; i++)
        {
            yield return scene.Line(
                [corners[^1], corners[^1] + axisLength * axes[i]], new CurveStyle { Color = s_axisColors[i], Width = 3 });
        }
    }
}
