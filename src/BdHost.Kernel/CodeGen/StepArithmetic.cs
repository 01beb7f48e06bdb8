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

    private static bool HasFusedInstruction => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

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
        _ => Expr.Of(node),
    };

    /// <summary>sin(x + shift * pi), reduced as by Cody and Waite, with fused products (Boldo, Daumas and Li, 2009).</summary>
    private static Expr Sine(Expr x, double shift)
    {
        Expr turns = Expr.Round(MultiplyAdd(1 / Math.PI, x, shift)), multiple = turns - shift;
        Expr rest = MultiplyAdd(-PiLast, multiple, MultiplyAdd(-PiRest, multiple, MultiplyAdd(-Math.PI, multiple, x)));

        Expr sign = MultiplyAdd(4, Expr.Floor(0.5 * turns), MultiplyAdd(-2, turns, 1));

        // The Taylor series, whose first omitted term is below 2e-18, summed by Estrin's scheme.
        var terms = new Expr[SeriesTerms];
        double coefficient = 1;
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = coefficient /= -(2 * k + 2) * (2 * k + 3);
        }

        Expr square = rest * rest, signed = sign * rest;
        for (Expr power = square; terms.Length > 1; power *= power)
        {
            terms = [.. terms.Chunk(2).Select(pair => pair.Length == 2 ? MultiplyAdd(pair[1], power, pair[0]) : pair[0])];
        }

        // Past 1e15 the argument no longer resolves a period, and any value in range will do.
        return Expr.Select(Expr.Abs(x) < 1e15, MultiplyAdd(signed * square, terms[0], signed), x - x);
    }
}
