using System.Numerics;

namespace BdHost.Language;

/// <summary>
/// Bit operators on signals, as arithmetic. They are exact within the 53 bits of a double, and act on negative numbers in two's
/// complement, as Python does. An operand that is not whole gives NaN, which the run reports.
/// </summary>
internal static class Bits
{
    private const int ExactBits = 53;
    private const int MaxProofDepth = 8;

    /// <summary>
    /// Whether the operands can be whole numbers. Signals have no integer type, so in a trace 6.0 counts as one.
    /// </summary>
    public static bool Accepts(string symbol, object a, object b)
    {
        static bool MayBeWhole(object value) =>
            value is not double real || (Execution.Current.IsTracing && double.IsInteger(real));

        // A square or a cube was surely meant.
        bool isPower = symbol == "^" && b is 2L or 3L && (a is double || (Value.IsUndecided(a) && !IsWhole(Value.ToExpr(a))));
        return MayBeWhole(a) && MayBeWhole(b) && !isPower;
    }

    public static Expr Apply(string symbol, Expr a, Expr b)
    {
        Expr result = symbol switch
        {
            "<<" => Expr.Select(b < 0, double.NaN, a * Expr.Pow(2, b)),
            ">>" => Expr.Select(b < 0, double.NaN, Expr.Floor(a / Expr.Pow(2, b))),
            "&" => And(a, b),
            "|" => a + (b - And(a, b)),
            _ => a - And(a, b) + (b - And(a, b)),
        };
        return IfWhole(a, IfWhole(b, result));
    }

    public static Expr Not(Expr a) => IfWhole(a, -1 - a);

    private static Expr IfWhole(Expr operand, Expr result) =>
        IsWhole(operand) ? result : Expr.Select(Expr.Equal(Expr.Floor(operand), operand), result, double.NaN);

    /// <summary>Whether a number is whole by the way that it is made.</summary>
    private static bool IsWhole(Expr number, int depth = 0) => number.Node is not { } node
        ? double.IsInteger(number.Constant)
        : depth < MaxProofDepth && node.Op switch
        {
            Op.Floor or Op.Round or Op.Less or Op.LessOrEqual or Op.Equal => true,
            Op.Select => IsWhole(node.Operands[1], depth + 1) && IsWhole(node.Operands[2], depth + 1),
            Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Abs or Op.Min or Op.Max or Op.Mod =>
                Array.TrueForAll(node.Operands, operand => IsWhole(operand, depth + 1)),
            _ => false,
        };

    private static Expr And(Expr a, Expr b)
    {
        if (b.TryGetConstant(out double mask))
        {
            return mask >= 0 ? Masked(a, (long)mask) : a - Masked(a, ~(long)mask);
        }

        if (a.TryGetConstant(out _))
        {
            return And(b, a);
        }

        Expr sum = Expr.Select((a < 0) & (b < 0), -Math.ScaleB(1, ExactBits), 0);
        for (int bit = 0; bit < ExactBits; bit++)
        {
            sum += Field(a, bit, 1) * Field(b, bit, 1) * Math.ScaleB(1, bit);
        }

        return sum;
    }

    /// <summary>One term for each run of ones in the mask.</summary>
    private static Expr Masked(Expr value, long mask)
    {
        Expr sum = 0;
        while (mask != 0)
        {
            int lowest = BitOperations.TrailingZeroCount(mask);
            int length = BitOperations.TrailingZeroCount(~(mask >> lowest));
            sum += Field(value, lowest, length) * Math.ScaleB(1, lowest);
            mask &= mask + (1L << lowest);
        }

        return sum;
    }

    private static Expr Field(Expr value, int lowest, int length) =>
        (lowest == 0 ? value : Expr.Floor(value / Math.ScaleB(1, lowest))) % Math.ScaleB(1, length);
}
