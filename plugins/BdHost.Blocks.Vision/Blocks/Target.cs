using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Vision;

/// <summary>
/// A known object in standard form: centred and of unit size, so that estimating its pose is equally easy in any units.
/// </summary>
internal sealed class Target
{
    private readonly Signal _center;
    private readonly Expr _size;

    /// <param name="coordinates">The 3×N points, row by row.</param>
    public Target(double[] coordinates)
    {
        Count = coordinates.Length / 3;
        Signal given = ((Signal)coordinates).Reshape(Shape.Matrix(3, Count));
        if (Enumerable.Range(0, Count).DistinctBy(i =>
            (coordinates[i], coordinates[Count + i], coordinates[2 * Count + i])).Count() < 4)
        {
            throw new ModelException("P needs at least four different points");
        }

        _center = Multiply(given, Signal.Vector(Count, _ => 1.0 / Count));
        Signal centered = SE3.Trans(-_center).Transform(given);
        _size = Norm(centered) / Math.Sqrt(Count);
        Points = centered / _size;
        int first = Farthest(Norm);
        int second = Farthest(point => Norm(point - this[first]));
        Expr Area(Signal point) => Norm(Cross(point - this[first], this[second] - this[first]));
        Triangle = [first, second, Farthest(Area)];

        // The points have been scaled to a size of one, so a triangle smaller than this is a line but for rounding.
        const double MinArea = 1e-9;
        if (!(Area(this[Triangle[2]]).ToDouble() > MinArea))
        {
            throw new ModelException(
                "the points P must be finite and not all on one line, about which the object could turn unseen");
        }
    }

    public int Count { get; }

    public Signal Points { get; }

    /// <summary>Three points that are well spread.</summary>
    public int[] Triangle { get; }

    public Signal this[int point] => PointSets.Column(Points, point);

    /// <summary>The pose of the object as it was given, from that of its standard form, which has the same image.</summary>
    public SE3 FromStandard(Signal pose) => SE3.Rt(pose, _size * ((SE3)pose).Translation) * SE3.Trans(-_center);

    private int Farthest(Func<Signal, Expr> distance) => Enumerable.Range(0, Count).MaxBy(i => distance(this[i]).ToDouble());
}
