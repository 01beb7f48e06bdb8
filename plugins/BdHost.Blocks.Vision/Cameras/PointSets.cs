namespace BdHost.Blocks.Vision;

/// <summary>Sets of points, as the columns of a matrix.</summary>
[ScriptGlobals]
public static class PointSets
{
    /// <summary>
    /// A grid centred on the origin of the plane z = 0, with y changing fastest; a 2 by 2 one goes round its square.
    /// </summary>
    /// <param name="n">The number of points along each side, or a pair for x and y; by default 2.</param>
    /// <param name="side">The length of each side, or a pair; by default 1.</param>
    /// <param name="pose">Where to move the grid.</param>
    [Script("mkgrid", "A flat grid of n by n points, with sides of a given length, moved to a pose.")]
    public static Signal Grid(Signal? n = null, Signal? side = null, SE3? pose = null)
    {
        double[] counts = Pair(n ?? 2, "n").ToArray();
        if (!counts.All(count => count >= 1 && double.IsInteger(count)) || 3 * counts[0] * counts[1] > Shape.MaxCount)
        {
            throw new ModelException($"n must be whole numbers from 1 up, which make at most {Shape.MaxCount / 3} points");
        }

        int across = (int)counts[0];
        int along = (int)counts[1];
        Signal sides = Pair(side ?? 1, "side");
        static double Place(int index, int count) => count == 1 ? 0 : (double)index / (count - 1) - 0.5;
        int Row(int point) => (across, along) == (2, 2) && point >= 2 ? 3 - point : point % along;
        return (pose ?? new SE3()).Transform(Signal.Matrix(3, across * along, (axis, point) => axis switch
        {
            0 => sides[0] * Place(point / along, across),
            1 => sides[1] * Place(Row(point), along),
            _ => 0,
        }));
    }

    internal static Signal Pair(Signal value, string name) =>
        value.Count == 1 ? Signal.Vector(value.Scalar, value.Scalar) : value.RequireVector(
            2, $"{name}, unless it is one number,");

    /// <summary>Points as a matrix; a lone vector is one column.</summary>
    internal static Signal Columns(Signal points, int rows, string name) =>
        points is { IsArray: true, Count: > 0 } && points.Shape.Rows == rows
        ? points.Reshape(Shape.Matrix(rows, points.Shape.Columns))
        : throw new ModelException($"{name} must be the columns of a matrix with {rows} rows, but are {points.Describe()}");

    internal static Signal Column(Signal points, int column) => Signal.Vector(points.Shape.Rows, row => points[row, column]);

    /// <summary>A matrix with a row for each point, from the point and its number.</summary>
    internal static Signal EachColumn(Signal points, Func<Signal, int, Signal> row)
    {
        int count = points.Shape.Columns;
        var all = Signal.Concatenate(Enumerable.Range(0, count).Select(i => row(Column(points, i), i)));
        return all.Reshape(Shape.Matrix(count, all.Count / count));
    }
}
