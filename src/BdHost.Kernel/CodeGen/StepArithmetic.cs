using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace BdHost.Kernel;

/// <summary>
/// Arithmetic for the inside of a solver's step, where a last bit is far below the tolerance but waiting is the whole cost.
/// Everything that users see, and every switch, rounds as it is written.
/// </summary>
internal static class StepArithmetic
{
    // What is left of pi after the nearest double, and after the next.
    private const double PiRest = 1.2246467991473532e-16;
    private const double PiLast = -2.9947698097183397e-33;
    private const int SeriesTerms = 10;

    // The logarithm of 2 as the nearest double and the rest, and the terms that bring the exponential's series below rounding.
    private const double Log2 = 0.6931471805599453;
    private const double Log2Rest = 2.3190468138462996e-17;
    private const int ExponentialTerms = 12;

    // Beyond these the exponential is zero or infinite, and the hyperbolic tangent is 1.
    private const double MaxExponent = 750;
    private const double FlatTangent = 20;
    private const int MaxPower = 8;

    public static bool HasFusedInstruction => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    public static Expr MultiplyAdd(Expr a, Expr b, Expr c) =>
        HasFusedInstruction && !c.Is(0) ? Simplifier.MultiplyAdd(a, b, c) : a * b + c;

    /// <summary>
    /// Spells a sine or cosine out, within two units in the last place. Unlike a call into the C library, that saves no
    /// registers, overlaps with other work, and runs in lanes.
    /// </summary>
    public static Expr Inline(Node node) => node.Op switch
    {
        Op.Sin when HasFusedInstruction => Sine(node.Operands[0], 0),
        Op.Cos when HasFusedInstruction => Sine(node.Operands[0], 0.5),
        Op.Pow when node.Operands[1].Node is null => Power(node.Operands[0], node.Operands[1].Constant) ?? Expr.Of(node),
        _ => Expr.Of(node),
    };

    public static bool HasSeries(Op op) => HasFusedInstruction && op is Op.Sin or Op.Cos or Op.Exp or Op.Tanh;

    /// <summary>A function that <see cref="HasSeries"/>, spelled out for a loop, within four units in the last place.</summary>
    public static Expr Series(Op op, Expr x) => op switch
    {
        Op.Exp => Exponential(x),
        Op.Tanh => HyperbolicTangent(x),
        _ => Sine(x, op == Op.Sin ? 0 : 0.5),
    };

    /// <summary>A small power in halves or quarters, as products and square roots; null for any other.</summary>
    public static Expr? Power(Expr x, double exponent)
    {
        double size = Math.Abs(exponent);
        if (!double.IsInteger(4 * size) || double.IsInteger(size) || size > MaxPower)
        {
            return null;
        }

        Expr root = Expr.Sqrt(x);
        Expr power = Expr.Pow(x, Math.Floor(size)) * (size % 1 >= 0.5 ? root : 1) * (size % 0.5 > 0 ? Expr.Sqrt(root) : 1);
        return exponent > 0 ? power : 1 / power;
    }

    private static Expr Exponential(Expr x)
    {
        // A NaN passes both comparisons, and two factors reach the numbers that are too small to be normal.
        Expr bounded = Expr.Select(x < -MaxExponent, -MaxExponent, Expr.Select(x > MaxExponent, MaxExponent, x));
        (Expr doublings, Expr excess) = SplitExponential(bounded);
        Expr half = Expr.Floor(0.5 * doublings);
        return (1 + excess) * Simplifier.Unary(Op.PowerOfTwo, half) * Simplifier.Unary(Op.PowerOfTwo, doublings - half);
    }

    /// <summary>From exp(2 |x|) - 1, found without cancellation so that tiny arguments keep their digits.</summary>
    private static Expr HyperbolicTangent(Expr x)
    {
        Expr size = Expr.Abs(x);
        (Expr doublings, Expr excess) = SplitExponential(2 * Expr.Select(size > FlatTangent, FlatTangent, size));
        Expr scale = Simplifier.Unary(Op.PowerOfTwo, doublings);
        Expr growth = MultiplyAdd(scale, excess, scale - 1);
        Expr tangent = growth / (growth + 2);
        return Expr.Select(x < 0, -tangent, tangent);
    }

    /// <summary>exp(x) as 2^doublings (1 + excess), with the excess from its Taylor series.</summary>
    private static (Expr Doublings, Expr Excess) SplitExponential(Expr x)
    {
        Expr doublings = Expr.Round(1 / Log2 * x);
        Expr rest = MultiplyAdd(-Log2Rest, doublings, MultiplyAdd(-Log2, doublings, x));
        var terms = new Expr[ExponentialTerms];
        double coefficient = 1;
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = coefficient /= k + 2;
        }

        return (doublings, MultiplyAdd(rest * rest, Polynomial(terms, rest), rest));
    }

    /// <summary>By Estrin's scheme, whose steps wait less on one another than Horner's. The constant term comes first.</summary>
    private static Expr Polynomial(Expr[] terms, Expr x)
    {
        for (Expr power = x; terms.Length > 1; power *= power)
        {
            terms = [.. terms.Chunk(2).Select(pair => pair.Length == 2 ? MultiplyAdd(pair[1], power, pair[0]) : pair[0])];
        }

        return terms[0];
    }

    /// <summary>sin(x + shift * pi), reduced as by Cody and Waite, with fused products (Boldo, Daumas and Li, 2009).</summary>
    private static Expr Sine(Expr x, double shift)
    {
        Expr turns = Expr.Round(MultiplyAdd(1 / Math.PI, x, shift));
        Expr multiple = turns - shift;
        Expr rest = MultiplyAdd(-PiLast, multiple, MultiplyAdd(-PiRest, multiple, MultiplyAdd(-Math.PI, multiple, x)));

        Expr sign = MultiplyAdd(4, Expr.Floor(0.5 * turns), MultiplyAdd(-2, turns, 1));

        // The Taylor series, whose first omitted term is below 2e-18.
        var terms = new Expr[SeriesTerms];
        double coefficient = 1;
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = coefficient /= -(2 * k + 2) * (2 * k + 3);
        }

        Expr square = rest * rest;
        Expr signed = sign * rest;

        // Past 1e15 the argument no longer resolves a period, and any value in range will do.
        return Expr.Select(Expr.Abs(x) < 1e15, MultiplyAdd(signed * square, Polynomial(terms, square), signed), x - x);
    }
}
