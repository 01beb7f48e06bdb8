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
        Vector3[] trail = skeleton.Tool is { } tool
            ? [.. Enumerable.Range(0, recording.Times.Count).Select(sample => Scene.Point(recording, sample, tool))]
            : [];
        Vector3[] all =
        [
            .. samples.SelectMany(sample => skeleton.Bones(Scene.Points(recording, sample))), .. skeleton.Bones(ghost), .. trail,
        ];
        float reach =
            Scene.SizeOrOne(all.Select(point => Vector3.Distance(point, ghost[0])).Where(float.IsFinite).DefaultIfEmpty().Max());
        var margin = new Vector3(0.2f * reach, 0.2f * reach, 0);
        var scene =
            new Scene(all.SelectMany(point => new[] { point - margin, point + margin + new Vector3(0, 0, 0.1f * reach) }));
        Curve faint = scene.Line(skeleton.Bones(ghost), new CurveStyle { Color = Look.Body, Width = 7, Opacity = 0.25 });
        return scene.Figure(
            trail.Length == 0
                ? [faint]
                : [scene.Shadow(trail, 1), faint, scene.Line(trail, Look.Trail) with { Label = "tool path" }],
            samples.Select(sample =>
                new Frame(recording.Times[sample], [.. Arm(scene, skeleton, Scene.Points(recording, sample), 0.1f * reach)])));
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
