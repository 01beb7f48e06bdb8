namespace BdHost.Blocks.Linalg;

/// <summary>The singular values of a matrix, largest first.</summary>
internal static class Spectrum
{
    public static Expr[] Of(Signal a) => a is { IsArray: true, Shape.Rank: 2, Count: > 0 }
        ? [.. LinearAlgebra.SingularValues(a).Elements]
        : throw new ModelException($"expected a matrix, but got {a.Describe()}");

    /// <summary>The ratio of the extreme singular values, which is infinite for a singular matrix.</summary>
    public static Expr Condition(Signal a)
    {
        Expr[] values = Of(a);
        return Expr.Select(!values[^1], double.PositiveInfinity, values[0] / values[^1]);
    }
}
