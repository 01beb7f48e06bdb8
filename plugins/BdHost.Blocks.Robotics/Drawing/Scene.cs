using System.Numerics;

namespace BdHost.Blocks.Robotics;

/// <summary>How a scene in space is put on the page.</summary>
public enum SceneProjection
{
    /// <summary>Parallel lines stay parallel.</summary>
    Ortho,

    /// <summary>What is farther is smaller.</summary>
    Perspective,
}

/// <summary>A box of space with z up, seen from above one corner, with a grid on its floor and its two far walls.</summary>
internal sealed partial class Scene
{
    private const int CellsAlongDiagonal = 14;
    private const float EyeDistanceInDiagonals = 1.5f;

    // A point that is outside the box by this share of a cell, as by rounding, adds no cell.
    private const float Overhang = 1e-3f;

    private static readonly CurveStyle s_grid = new() { Color = "#d9dde3", Width = 1 };
    private static readonly CurveStyle s_floor = new() { Color = "#f1f3f6", Width = 1, Filled = true };
    private static readonly Vector3 s_towardsEye = Vector3.Normalize(new Vector3(0.5f, -0.87f, 0.45f));
    private static readonly Vector3 s_right = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, s_towardsEye));
    private static readonly Vector3 s_up = Vector3.Cross(s_towardsEye, s_right);

    private readonly Vector3 _low;
    private readonly Vector3 _high;
    private readonly float _spacing;
    private readonly SceneProjection _projection;

    /// <summary>The smallest box on the grid that holds the points which are finite.</summary>
    public Scene(ReadOnlySpan<Vector3> points, SceneProjection projection = SceneProjection.Ortho)
    {
        (Vector3 low, Vector3 high) = Bounds(points);
        _spacing = RoundSpacing(SizeOrOne(Vector3.Distance(low, high)) / CellsAlongDiagonal);
        _low = _spacing * Vector3.Round(low / _spacing + new Vector3(Overhang), MidpointRounding.ToNegativeInfinity);
        _high = _spacing * Vector3.Round(high / _spacing - new Vector3(Overhang), MidpointRounding.ToPositiveInfinity);
        _high = Vector3.Max(_high, _low + new Vector3(_spacing));
        _projection = projection;
    }

    public float Floor => _low.Z;

    /// <summary>The size of what is drawn; or for a single point, which has none, one unit.</summary>
    public static float SizeOrOne(float size) => size > 0 ? size : 1;

    /// <summary>The least and the greatest coordinates of the points which are finite; the origin if none is.</summary>
    public static (Vector3 Low, Vector3 High) Bounds(ReadOnlySpan<Vector3> points)
    {
        Vector3 low = Vector3.PositiveInfinity;
        Vector3 high = Vector3.NegativeInfinity;
        foreach (Vector3 point in points)
        {
            if (float.IsFinite(point.LengthSquared()))
            {
                low = Vector3.Min(low, point);
                high = Vector3.Max(high, point);
            }
        }

        return low.X <= high.X ? (low, high) : default;
    }

    /// <summary>One point of a recording whose elements are the coordinates of one point after another.</summary>
    public static Vector3 Point(Recording recording, int sample, int point)
    {
        float Coordinate(int axis) => (float)recording.Element(3 * point + axis)[sample];
        return new Vector3(Coordinate(0), Coordinate(1), Coordinate(2));
    }

    /// <summary>All the points of one sample.</summary>
    public static Vector3[] Points(Recording recording, int sample)
    {
        var points = new Vector3[recording.Shape.Count / 3];
        for (int point = 0; point < points.Length; point++)
        {
            points[point] = Point(recording, sample, point);
        }

        return points;
    }

    /// <summary>All the samples of one point.</summary>
    public static Vector3[] Trail(Recording recording, int point)
    {
        var trail = new Vector3[recording.Times.Count];
        for (int sample = 0; sample < trail.Length; sample++)
        {
            trail[sample] = Point(recording, sample, point);
        }

        return trail;
    }

    /// <summary>The line through the points. A point of NaN leaves a gap.</summary>
    public Curve Line(ReadOnlySpan<Vector3> points, CurveStyle style)
    {
        double[] across = new double[points.Length];
        double[] up = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            Vector2 place = Project(points[i]);
            across[i] = place.X;
            up[i] = place.Y;
        }

        return new Curve(across, up) { Style = style };
    }

    /// <summary>The line's shadow on the floor, which shows how high and how far away it is.</summary>
    public Curve Shadow(Vector3[] points, double width) =>
        Line(Array.ConvertAll(points, point => point with { Z = Floor }), new CurveStyle { Color = "#b4bac4", Width = width });

    public Figure Figure(IEnumerable<Curve> curves, IEnumerable<Frame> frames)
    {
        Vector3[] floor = [_low, _low with { X = _high.X }, _high with { Z = Floor }, _low with { Y = _high.Y }, _low];
        Vector2[] corners = [.. floor.Concat(floor.Select(corner => corner with { Z = _high.Z })).Select(Project)];
        Vector2 least = corners.Aggregate(Vector2.Min);
        Vector2 most = corners.Aggregate(Vector2.Max);
        float margin = 0.03f * Vector2.Distance(least, most);
        return new Figure
        {
            ShowAxes = false,
            ShowGrid = false,
            EqualScales = true,
            XRange = (least.X - margin, most.X + margin),
            YRange = (least.Y - margin, most.Y + margin),
            LegendLocation = "upper right",
            Curves = [Line(floor, s_floor), Line(Grid(), s_grid), AxisLines(), .. curves],
            Annotations = AxisTexts(),
            Frames = [.. frames],
        };
    }

    private static float RoundSpacing(float rough)
    {
        float decade = MathF.Pow(10, MathF.Floor(MathF.Log10(rough)));
        return decade * (rough / decade) switch { < 1.5f => 1, < 3.5f => 2, < 7.5f => 5, _ => 10 };
    }

    /// <summary>How far a displacement reaches across the page and up it, without perspective.</summary>
    private static Vector2 Flatten(Vector3 offset) => new(Vector3.Dot(offset, s_right), Vector3.Dot(offset, s_up));

    private Vector2 Project(Vector3 point)
    {
        // A point keeps its place whatever the box, so that the paths of two runs can be laid over each other.
        if (_projection == SceneProjection.Ortho)
        {
            return Flatten(point);
        }

        Vector3 middle = (_low + _high) / 2;
        Vector3 offset = point - middle;
        float distance = EyeDistanceInDiagonals * Vector3.Distance(_low, _high);
        float depth = distance - Vector3.Dot(offset, s_towardsEye);
        return Flatten(middle) + (depth > 0 ? distance / depth : float.NaN) * Flatten(offset);
    }

    private Vector3[] Grid() =>
    [
        .. Ticks(0).SelectMany(x => Stroke(new(x, _low.Y, Floor), new(x, _high.Y, Floor), new(x, _high.Y, _high.Z))),
        .. Ticks(1).SelectMany(y => Stroke(new(_high.X, y, Floor), new(_low.X, y, Floor), new(_low.X, y, _high.Z))),
        .. Ticks(2).SelectMany(z => Stroke(new(_low.X, _low.Y, z), new(_low.X, _high.Y, z), new(_high.X, _high.Y, z))),
    ];

    private static Vector3[] Stroke(Vector3 from, Vector3 corner, Vector3 to) => [from, corner, to, new(float.NaN)];

    private IEnumerable<float> Ticks(int axis) =>
        Enumerable.Range(0, 1 + (int)MathF.Round((_high[axis] - _low[axis]) / _spacing)).Select(i => _low[axis] + i * _spacing);
}

/// <summary>What the robotics pictures have in common.</summary>
internal static class Look
{
    public const int Frames = 200;
    public const string Body = "#e8833a";
    public const string Dark = "#30363d";

    public static CurveStyle Trail { get; } = new() { Color = "#1f6fd0", Width = 2 };
}
