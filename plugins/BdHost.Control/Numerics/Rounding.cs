namespace BdHost.Control;

/// <summary>What counts as rounding. Each is a fraction of some size, so that units make no difference.</summary>
internal static class Rounding
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>What a number may have gathered in the few dozen operations that made it.</summary>
    public const double Accumulated = 32 * Epsilon;

    public static double RequireFinite(double number) => double.IsFinite(number)
        ? number
        : throw new ModelException("a number in the system is not finite, or too large to hold");
}
