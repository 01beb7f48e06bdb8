namespace BdHost.Blocks.Spatial;

/// <summary>The unit of an angle.</summary>
public enum AngleUnit
{
    /// <summary>Radians.</summary>
    Rad,

    /// <summary>Degrees.</summary>
    Deg,
}

internal static class AngleUnits
{
    public static Expr ToRadians(this AngleUnit unit, Expr angle) => unit == AngleUnit.Deg ? angle * (Math.PI / 180) : angle;

    public static Expr FromRadians(this AngleUnit unit, Expr angle) => unit == AngleUnit.Deg ? angle * (180 / Math.PI) : angle;
}
