using System.Diagnostics;

namespace BdHost;

/// <summary>What each operation means on plain numbers: the one definition behind folding and interpreting.</summary>
internal static class Arithmetic
{
    public static double Apply(Op op, double a, double b, double c) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Negate => -a,
        Op.Abs => Math.Abs(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Floor => Math.Floor(a),
        Op.Round => Math.Round(a),
        Op.Less => a < b ? 1 : 0,
        Op.LessOrEqual => a <= b ? 1 : 0,
        Op.Equal => a == b ? 1 : 0,
        Op.Select => a != 0 ? b : c,
        Op.MultiplyAdd => Math.FusedMultiplyAdd(a, b, c),
        Op.PowerOfTwo => Math.Pow(2, a),
        Op.Mod => Mod(a, b),
        Op.Pow => Math.Pow(a, b),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Atan2 => Math.Atan2(a, b),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Asinh => Math.Asinh(a),
        Op.Acosh => Math.Acosh(a),
        Op.Atanh => Math.Atanh(a),
        Op.Located => a,
        Op.TimeDerivative => throw new ModelException("a derivative by time has a value only inside a running diagram"),
        _ => throw new UnreachableException($"{op} is not arithmetic"),
    };

    /// <summary>The remainder with the sign of the divisor, as in Python.</summary>
    public static double Mod(double a, double b)
    {
        double remainder = a % b;
        return remainder != 0 && remainder < 0 != b < 0 ? remainder + b : remainder;
    }

    public static double Lookup(double index, double[] table) =>
        double.IsNaN(index) ? index : table[(int)Math.Clamp(index, 0, table.Length - 1)];
}
