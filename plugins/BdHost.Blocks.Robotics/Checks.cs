namespace BdHost.Blocks.Robotics;

internal static class Checks
{
    /// <summary>
    /// Refuses a bad parameter: at once if it is constant, and otherwise in each run, since a param may change it.
    /// </summary>
    public static void Check(this BlockBuilder block, Expr condition, string message)
    {
        if (!condition.TryGetConstant(out double holds))
        {
            block.Require(() => condition, message);
        }
        else if (holds == 0)
        {
            throw new ModelException(message);
        }
    }

    public static Expr IsPositive(this Expr value) => value > 0 & value < double.PositiveInfinity;

    public static Signal VectorOrZeros(this Signal? value, int length, string name) =>
        value?.RequireVector(length, name) ?? Signal.Zeros(Shape.Vector(length));
}
