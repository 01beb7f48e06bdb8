using static BdHost.Blocks.Spatial.Rotations;

namespace BdHost.Blocks.Spatial;

/// <summary>The axes of yaw, pitch and roll, in the order in which their rotations are multiplied.</summary>
public enum RpyOrder
{
    /// <summary><c>Rz(yaw) Ry(pitch) Rx(roll)</c>, for vehicles.</summary>
    Zyx,

    /// <summary><c>Rx(yaw) Ry(pitch) Rz(roll)</c>, for grippers.</summary>
    Xyz,

    /// <summary><c>Ry(yaw) Rx(pitch) Rz(roll)</c>, for cameras.</summary>
    Yxz,
}

/// <summary>Rotation matrices to and from three angles.</summary>
internal static class EulerAngles
{
    // Nearer than this to gimbal lock, rounding would decide how the turn is shared between the first and last angles.
    private const double Locked = 1e-9;

    public static Signal FromRpy(Signal angles, RpyOrder order)
    {
        (int yaw, int pitch, int roll) = Axes(order);
        return Product(About(yaw, angles[2]), About(pitch, angles[1]), About(roll, angles[0]));
    }

    public static Signal FromZyz(Signal angles) => Product(About(2, angles[0]), About(1, angles[1]), About(2, angles[2]));

    public static Signal ToRpy(Signal r, RpyOrder order)
    {
        (int a, int b, int c) = Axes(order);
        double parity = b == (a + 1) % 3 ? 1 : -1;
        (Expr locked, Expr cosine) = Length(r[a, a], r[a, b]);
        return Signal.Vector(
            Expr.Select(locked, 0, Angle(-parity * r[a, b], r[a, a])),
            Angle(parity * r[a, c], cosine),
            Expr.Select(locked, Angle(parity * r[c, b], r[b, b]), Angle(-parity * r[b, c], r[c, c])));
    }

    public static Signal ToZyz(Signal r)
    {
        (Expr locked, Expr sine) = Length(r[0, 2], r[1, 2]);
        return Signal.Vector(
            Expr.Select(locked, 0, Angle(r[1, 2], r[0, 2])),
            Angle(sine, r[2, 2]),
            Expr.Select(locked, Angle(r[1, 0], r[1, 1]), Angle(r[2, 1], -r[2, 0])));
    }

    private static (Expr IsZero, Expr Value) Length(Expr x, Expr y)
    {
        Expr length = Expr.Sqrt(x * x + y * y);
        Expr isZero = length < Locked;
        return (isZero, Expr.Select(isZero, 0, length));
    }

    private static (int Yaw, int Pitch, int Roll) Axes(RpyOrder order) => order switch
    {
        RpyOrder.Xyz => (0, 1, 2),
        RpyOrder.Yxz => (1, 0, 2),
        _ => (2, 1, 0),
    };

    private static Signal Product(Signal a, Signal b, Signal c) => LinearAlgebra.Multiply(LinearAlgebra.Multiply(a, b), c);
}
