using System.Globalization;
using System.Numerics;

namespace BdHost.Blocks.Robotics;

/// <summary>The names and numbers of the axes: x and y along the near edges of the floor, and z up the left edge.</summary>
internal sealed partial class Scene
{
    private const int MaxNumbersOnAxis = 5;
    private const float TickInDiagonals = 0.012f;

    // In pixels from an axis.
    private const float NumberDistance = 9;
    private const float NameDistance = 34;
    private const float HeightNameDistance = 12;

    private static readonly CurveStyle s_axis = new() { Color = "#6b7380", Width = 1 };

    /// <summary>Whether the model's z points down, and so its y the other way too, as a multirotor's do.</summary>
    public bool IsZDown { get; init; }

    private float TickLength => TickInDiagonals * Vector3.Distance(_low, _high);

    private Vector3 NearCorner => _low with { X = _high.X };

    /// <summary>Each axis: a point on it, and the way in which its ticks point.</summary>
    private (Vector3 Start, Vector3 Outwards)[] Axes => [(_low, -Vector3.UnitY), (NearCorner, Vector3.UnitX), (_low, -s_right)];

    private Curve AxisLines()
    {
        List<Vector3> points = [_low with { Z = _high.Z }, _low, NearCorner, _high with { Z = Floor }];
        foreach ((Vector3 point, Vector3 outwards, _) in Numbers())
        {
            points.AddRange(Vector3.NaN, point, point + TickLength * outwards);
        }

        return Line([.. points], s_axis);
    }

    /// <summary>The names come first, since of two texts that would overlap the later is left out.</summary>
    private Annotation[] AxisTexts() =>
    [
        Text("x (m)", (_low + NearCorner) / 2, Axes[0].Outwards, NameDistance),
        Text("y (m)", (NearCorner + _high with { Z = Floor }) / 2, Axes[1].Outwards, NameDistance),
        Text("z (m)", _low with { Z = _high.Z }, Vector3.UnitZ, HeightNameDistance),
        .. Numbers().Select(number => Text(number.Text, number.Point, number.Outwards, NumberDistance)),
    ];

    /// <summary>A number at every line of the grid, or at every second or fifth where they are many.</summary>
    private IEnumerable<(Vector3 Point, Vector3 Outwards, string Text)> Numbers()
    {
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            float[] ticks = [.. Ticks(axis)];
            int stride = ticks.Length <= MaxNumbersOnAxis ? 1 : ticks.Length <= 2 * MaxNumbersOnAxis ? 2 : 5;
            foreach (float tick in ticks)
            {
                long cells = (long)MathF.Round(tick / _spacing) * (IsZDown && axis > 0 ? -1 : 1);
                if (cells % stride == 0)
                {
                    string text = (cells * (double)_spacing).ToString("G6", CultureInfo.InvariantCulture).Replace('-', '−');
                    yield return (Axes[axis].Start.WithElement(axis, tick), Axes[axis].Outwards, text);
                }
            }
        }
    }

    private Annotation Text(string text, Vector3 point, Vector3 direction, float distance)
    {
        Vector2 place = Project(point);
        Vector2 offset = distance * Vector2.Normalize(Flatten(direction));
        return new Annotation(place.X, place.Y, text) { Offset = (offset.X, offset.Y) };
    }
}
