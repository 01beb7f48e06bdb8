using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Spatial;

/// <summary>
/// Rotation matrices as plain arrays. Near the identity, series stand in for quotients, so that derivatives stay finite.
/// A quaternion is [w, x, y, z], of any length.
/// </summary>
internal static class Rotations
{
    private const double SmallSquare = 1e-6;

    public static Signal Planar(Expr angle)
    {
        (Expr sine, Expr cosine) = SinCos(angle);
        return Signal.Matrix([cosine, 0 - sine], [sine, cosine]);
    }

    public static Signal About(int axis, Expr angle)
    {
        Signal planar = Planar(angle);
        return Signal.Matrix(3, 3, (i, j) =>
            i == axis || j == axis ? (i == j ? 1 : 0) : planar[(i - axis + 2) % 3, (j - axis + 2) % 3]);
    }

    /// <summary>
    /// The angle of the point (x, y). Adding zero makes a constant half turn +π, whatever the sign of its zero.
    /// </summary>
    public static Expr Angle(Expr y, Expr x) => Expr.Atan2(y + 0, x);

    /// <summary>
    /// The rotation whose z axis is along <paramref name="a"/>, and whose y axis is nearest to <paramref name="o"/>.
    /// </summary>
    public static Signal FromAxes(Signal o, Signal a)
    {
        Signal z = Unit(a, "the approach vector is zero");
        Signal x = Unit(Cross(o, a), "the orientation and approach vectors are parallel");
        return Signal.Concatenate(x, Cross(z, x), z).Reshape(Shape.Matrix(3, 3)).Transpose();
    }

    public static Signal Unit(Signal vector, string ifZero)
    {
        Expr length = Norm(vector);
        return length.TryGetConstant(out double value) && value == 0 ? throw new ModelException(ifZero) : vector * (1 / length);
    }

    public static Signal Exp(Signal rotationVector)
    {
        Expr square = Multiply(rotationVector, rotationVector).Scalar;
        Expr angle = Expr.Sqrt(square);

        // Near zero, the Taylor series of cos(angle / 2) and sin(angle / 2) / angle, whose slopes stay finite.
        Expr small = square < SmallSquare;
        Expr cosine = Expr.Select(small, 1 - square / 8 + square * square / 384, Expr.Cos(angle / 2));
        Expr scale = Expr.Select(small, 0.5 - square / 48 + square * square / 3840, Expr.Sin(angle / 2) / angle);
        return FromQuaternion(Signal.Concatenate(cosine, scale * rotationVector));
    }

    public static Signal Log(Signal rotation)
    {
        Signal q = ToQuaternion(rotation);
        Expr square = Multiply(q[1..], q[1..]).Scalar;
        Expr length = Expr.Sqrt(square);
        Expr ratio = square / (q[0] * q[0]);
        Expr series = (1 - ratio / 3 + ratio * ratio / 5) / q[0];
        return 2 * Expr.Select(square < SmallSquare, series, Expr.Atan2(length, q[0]) / length) * q[1..];
    }

    public static Signal FromQuaternion(Signal q)
    {
        Expr w = q[0];
        Expr x = q[1];
        Expr y = q[2];
        Expr z = q[3];
        return Signal.Identity(3) + 2 / Multiply(q, q).Scalar * Signal.Matrix(
            [-(y * y + z * z), x * y - w * z, x * z + w * y],
            [x * y + w * z, -(x * x + z * z), y * z - w * x],
            [x * z - w * y, y * z + w * x, -(x * x + y * y)]);
    }

    /// <summary>
    /// A quaternion with w ≥ 0 and a length from 2 to 4. Each row of 4qqᵀ is a multiple of q, and the one with the largest
    /// diagonal is accurate (Shepperd, Quaternion from rotation matrix, 1978).
    /// </summary>
    public static Signal ToQuaternion(Signal r)
    {
        Expr wx = r[2, 1] - r[1, 2];
        Expr wy = r[0, 2] - r[2, 0];
        Expr wz = r[1, 0] - r[0, 1];
        Expr xy = r[0, 1] + r[1, 0];
        Expr yz = r[1, 2] + r[2, 1];
        Expr xz = r[0, 2] + r[2, 0];
        Signal[] rows =
        [
            Signal.Vector(1 + r[0, 0] + r[1, 1] + r[2, 2], wx, wy, wz),
            Signal.Vector(wx, 1 + r[0, 0] - r[1, 1] - r[2, 2], xy, xz),
            Signal.Vector(wy, xy, 1 - r[0, 0] + r[1, 1] - r[2, 2], yz),
            Signal.Vector(wz, xz, yz, 1 - r[0, 0] - r[1, 1] + r[2, 2]),
        ];
        Signal best = rows[0];
        Expr largest = rows[0][0];
        for (int i = 1; i < rows.Length; i++)
        {
            best = Signal.Select(rows[i][i] > largest, rows[i], best);
            largest = Expr.Max(largest, rows[i][i]);
        }

        return Expr.Select(best[0] < 0, -1, 1) * best;
    }

    // Constant right angles give exact zeros and ones, so that the terms which they multiply drop out of the equations.
    private static (Expr Sine, Expr Cosine) SinCos(Expr angle)
    {
        Expr sine = Expr.Sin(angle);
        Expr cosine = Expr.Cos(angle);

        // In a huge angle, rounding alone would be enough to pass for a multiple of a right angle.
        const double MaxAngle = 100;
        const double RoundingShare = 1e-15;
        bool isRight = angle.TryGetConstant(out double value) && Math.Abs(value) is > 1 and < MaxAngle
            && Math.Abs(Math.Sin(2 * value)) < RoundingShare * Math.Abs(value);
        return isRight ? (Expr.Round(sine) + 0, Expr.Round(cosine) + 0) : (sine, cosine);
    }
}
