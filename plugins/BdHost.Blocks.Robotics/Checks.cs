namespace BdHost.Blocks.Robotics;

internal static class Checks
{
    public static Expr IsPositive(this Expr value) => value > 0 & value < double.PositiveInfinity;

    public static Signal VectorOrZeros(this Signal? value, int length, string name) =>
        value?.RequireVector(length, name) ?? Signal.Zeros(Shape.Vector(length));
}
