namespace BdHost.Blocks.Core;

/// <summary>Checks on parameters that leave a param free to change without a new compile.</summary>
internal static class Checks
{
    public static void CheckPositive(this BlockBuilder block, Expr value, string name) =>
        block.Check((value > 0) & (value < double.PositiveInfinity), $"{name} must be a finite number above zero");

    public static void CheckOrder(this BlockBuilder block, Signal low, Signal high, string message) =>
        block.Check(Signal.Zip(low, high, (a, b) => a <= b).All(), message);

    public static bool IsZero(this Expr value) => value.TryGetConstant(out double constant) && constant == 0;

    /// <summary>Whether every element is true.</summary>
    public static Expr All(this Signal truths) => truths.Elements.ToArray().Aggregate((Expr)1, (all, truth) => all & truth);

    /// <summary>Whether any element is true.</summary>
    public static Expr Any(this Signal truths) => truths.Elements.ToArray().Aggregate((Expr)0, (any, truth) => any | truth);
}
