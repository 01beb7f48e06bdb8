using System.Drawing;
using System.Numerics;

namespace BdHost.Plotting;

/// <summary>A place for the legend within the axes.</summary>
/// <param name="Name">Matplotlib's name for it.</param>
/// <param name="Across">From 0 at the left to 1 at the right.</param>
/// <param name="Down">From 0 at the top to 1 at the bottom.</param>
internal sealed record LegendPlace(string Name, float Across, float Down)
{
    private static readonly LegendPlace[] s_inOrderOfChoice =
    [
        new("upper right", 1, 0), new("upper left", 0, 0), new("lower right", 1, 1), new("lower left", 0, 1),
        new("center right", 1, 0.5f), new("center left", 0, 0.5f), new("upper center", 0.5f, 0), new("lower center", 0.5f, 1),
        new("center", 0.5f, 0.5f),
    ];

    public static LegendPlace? Named(string name) => Array.Find(
        s_inOrderOfChoice, place =>
            place.Name.Equals(name == "right" ? "center right" : name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The first place at an edge where a legend of this size, margins included, hides no line; or null.</summary>
    public static LegendPlace? Clear(SizeF legend, Viewport view, IReadOnlyList<List<Vector2>> lines)
    {
        var room = new SizeF((float)view.Width - legend.Width, (float)view.Height - legend.Height);
        return room.Width < 0 || room.Height < 0 ? null : s_inOrderOfChoice.SkipLast(1).FirstOrDefault(place =>
        {
            var box = new RectangleF(new PointF(place.Across * room.Width, place.Down * room.Height), legend);
            return !lines.Any(line => line.Where((point, i) => Crosses(line[Math.Max(0, i - 1)], point, box)).Any());
        });
    }

    /// <summary>By separating axes: the segment's bounds meet the box, and its line passes within the box's reach.</summary>
    private static bool Crosses(Vector2 from, Vector2 to, RectangleF box)
    {
        var half = new Vector2(box.Width / 2, box.Height / 2);
        Vector2 along = (to - from) / 2;
        Vector2 apart = from + along - (new Vector2(box.X, box.Y) + half);
        Vector2 reach = Vector2.Abs(along);
        return Math.Abs(apart.X) <= half.X + reach.X && Math.Abs(apart.Y) <= half.Y + reach.Y
            && Math.Abs(along.X * apart.Y - along.Y * apart.X) <= half.X * reach.Y + half.Y * reach.X;
    }
}
