using System.Numerics;

namespace BdHost.Blocks.Robotics;

[Block("ARMPLOT", "Draws an arm, and the path of its tool.", Category = "Arms", Example = "ARMPLOT(Puma560())",
    Details = "The tool's x, y and z axes are red, green and blue. A faint arm shows where the motion began.")]
public sealed class ArmPlot : ArmBlock
{
    // As shares of the arm's reach: the floor that is shown beyond the arm, and the length of the tool's axes.
    private const float RoomAround = 0.2f;
    private const float AxisLength = 0.1f;

    private static readonly string[] s_axisColors = ["#d62728", "#2ca02c", "#1f3fd0"];

    [Parameter("q0", "The joint coordinates of the faint arm; by default the first input.")]
    public Signal? Q0 { get; init; }

    [Parameter("backend", "Ignored.")]
    internal string? Backend { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Input q = block.Input("q");
        Signal? start = Q0 is null ? null : Robot.Joints(Q0, "q0");
        var skeleton = new Skeleton(Robot);
        block.Display(
            () => Signal.Concatenate(skeleton.Points(q.Value), start is null ? Signal.Vector() : skeleton.Points(start)),
            recording => Draw(skeleton, recording));
    }

    private static Figure Draw(Skeleton skeleton, Recording recording)
    {
        IReadOnlyList<int> samples = recording.EvenlySpaced(Look.Frames);
        Vector3[] ghost = Scene.Points(recording, 0)[^skeleton.PointCount..];
        Vector3[] trail = skeleton.Tool is { } tool ? Scene.Trail(recording, tool) : [];
        List<Vector3> all = [.. skeleton.Bones(ghost), .. trail];
        foreach (int sample in samples)
        {
            all.AddRange(skeleton.Bones(Scene.Points(recording, sample)));
        }

        float reach = Reach(all, from: ghost[0]);
        (Vector3 low, Vector3 high) = Scene.Bounds([.. all]);
        var room = new Vector3(RoomAround * reach, RoomAround * reach, 0);
        var scene = new Scene([low - room, high + room + AxisLength * reach * Vector3.UnitZ]);
        Curve faint = scene.Line(skeleton.Bones(ghost), new CurveStyle { Color = Look.Body, Width = 7, Opacity = 0.25 });
        return scene.Figure(
            trail.Length == 0
                ? [faint]
                : [scene.Shadow(trail, 1), faint, scene.Line(trail, Look.Trail) with { Label = "tool path" }],
            samples.Select(sample => new Frame(
                recording.Times[sample], [.. Arm(scene, skeleton, Scene.Points(recording, sample), AxisLength * reach)])));
    }

    private static float Reach(List<Vector3> points, Vector3 from)
    {
        float farthest = 0;
        foreach (Vector3 point in points)
        {
            float distance = Vector3.Distance(point, from);
            farthest = float.IsFinite(distance) ? Math.Max(farthest, distance) : farthest;
        }

        return Scene.SizeOrOne(farthest);
    }

    private static IEnumerable<Curve> Arm(Scene scene, Skeleton skeleton, Vector3[] points, float axisLength)
    {
        var joints = new CurveStyle { Color = Look.Dark, Line = LinePattern.None, Marker = Marker.Circle, MarkerSize = 13 };
        yield return scene.Shadow(skeleton.Bones(points), 6);
        yield return scene.Line([points[0]], joints with { Marker = Marker.Square, MarkerSize = 22 });
        yield return scene.Line(skeleton.Bones(points), new CurveStyle { Color = Look.Body, Width = 9 });
        yield return scene.Line(skeleton.Joints(points), joints);
        for (int i = 0; skeleton.Tool is { } tool && i < s_axisColors.Length; i++)
        {
            yield return scene.Line(
                [points[tool], points[tool] + axisLength * points[tool + 1 + i]],
                new CurveStyle { Color = s_axisColors[i], Width = 3 });
        }
    }
}
