namespace BdHost.Compat.Bdsim;

[ScriptModule("spatialmath", "The spatial plugin's poses, and polygons.")]
internal sealed class SpatialMathModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames => ["SE2", "SE3", "SO2", "SO3"];

    [Script("Polygon2", "A polygon, from a matrix with a column for each vertex.")]
    public static Polygon CreatePolygon(Signal vertices) => new(vertices);
}

[ScriptModule("spatialmath.base", "Differences of angles. Its plotting functions are skipped.")]
internal sealed class SpatialBaseModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames => ["angdiff"];

    [Script("__getattr__")]
    public Skipped Other(string name) => name.Contains("plot", StringComparison.Ordinal)
        ? new Skipped(Script)
        : throw new ModelException($"spatialmath.base has no '{name}' here; it has angdiff, and SE3 and its kin do the rest");
}

/// <summary>A polygon in the plane, whose vertices may be signals.</summary>
internal sealed class Polygon
{
    private readonly Signal _vertices;

    public Polygon(Signal vertices) => _vertices = vertices.Shape is { Rank: 2, Rows: 2, Columns: >= 3 }
        ? vertices
        : throw new ModelException($"a polygon needs 2 rows, and a column for each of 3 or more vertices, not {vertices.Shape}");

    /// <summary>By the shoelace formula.</summary>
    [Script("area")]
    public Expr Area()
    {
        int count = _vertices.Shape.Columns;
        Expr twice = 0;
        for (int i = 0; i < count; i++)
        {
            int next = (i + 1) % count;
            twice += _vertices[0, i] * _vertices[1, next] - _vertices[0, next] * _vertices[1, i];
        }

        return Expr.Abs(twice) / 2;
    }
}
