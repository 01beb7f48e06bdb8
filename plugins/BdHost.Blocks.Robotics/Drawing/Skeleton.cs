using System.Numerics;

namespace BdHost.Blocks.Robotics;

/// <summary>
/// A robot as points and the lines between them. Recording the points, and not q, lets a picture follow params.
/// </summary>
internal sealed class Skeleton
{
    private const int Gap = -1;

    private readonly DHRobot _robot;
    private readonly List<(int Joint, Signal Position)> _corners = [];
    private readonly List<int> _seats = [];

    // The corners in the order in which the pen visits them, with a gap wherever it is lifted.
    private readonly List<int> _strokes = [0];

    public Skeleton(DHRobot robot)
    {
        _robot = robot;
        JointTree tree = robot.Tree;
        Signal origin = Signal.Vector(0, 0, 0);
        _corners.Add((JointTree.Base, origin));
        Dictionary<int, int> origins = new() { [JointTree.Base] = 0 };
        foreach ((int i, Joint joint) in tree.Joints.Index())
        {
            _seats.Add(LineTo(origins[joint.Parent], joint.Parent, joint.Seat));
            origins[i] = LineTo(_seats[i], i, origin);
        }

        foreach ((_, Mount tip) in tree.Tips)
        {
            LineTo(origins[tip.Joint], tip.Joint, FarEnd(tip));
        }

        if (tree.End is { } end)
        {
            int flange = LineTo(origins[end.Joint], end.Joint, end.Pose.Translation);
            Tool = LineTo(flange, end.Joint, (end.Pose * robot.Tool).Translation);
        }
    }

    /// <summary>Which point is the tool, if there is one. Its three axes follow it.</summary>
    public int? Tool { get; }

    public int PointCount => _corners.Count + (Tool is null ? 0 : 3);

    /// <summary>The coordinates of one point after another, from the base's.</summary>
    public Signal Points(Signal q)
    {
        SE3[] frames = _robot.JointFrames(q);
        return Signal.Concatenate(
        [
            .. _corners.Select(corner => _robot.FrameOf(corner.Joint, frames).Transform(corner.Position)),
            Tool is null ? Signal.Vector() : _robot.ToolPose(q).R.Transpose(),
        ]);
    }

    /// <summary>One line through all the links, with NaN where it jumps to another branch.</summary>
    public Vector3[] Bones(Vector3[] points) => Pick(points, _strokes);

    public Vector3[] Joints(Vector3[] points) => Pick(points, _seats);

    private static Vector3[] Pick(Vector3[] points, List<int> chosen)
    {
        var picked = new Vector3[chosen.Count];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = chosen[i] == Gap ? Vector3.NaN : points[chosen[i]];
        }

        return picked;
    }

    /// <summary>A last link has its frame at its joint, and would not be seen; so it is drawn to its centre of mass.</summary>
    private Signal FarEnd(Mount tip)
    {
        RigidBody body = _robot.Tree.Joints[tip.Joint].Body;
        return Signal.Select(
            !LinearAlgebra.Norm(tip.Pose.Translation) & body.Mass > 0, body.FirstMoment / body.Mass, tip.Pose.Translation);
    }

    private int LineTo(int from, int joint, Signal position)
    {
        if (_strokes[^1] != from)
        {
            _strokes.AddRange(Gap, from);
        }

        _strokes.Add(_corners.Count);
        _corners.Add((joint, position));
        return _strokes[^1];
    }
}
