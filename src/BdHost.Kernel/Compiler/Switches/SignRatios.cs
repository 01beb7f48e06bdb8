namespace BdHost.Kernel;

/// <summary>
/// Finds a sign that is spelled as a ratio: <c>x / abs(x)</c>, which has no value where a motion sticks, or <c>x / (abs(x) +
/// eps)</c> and <c>x / max(abs(x), eps)</c>, whose slope through zero may be too narrow for a solver to find.
/// </summary>
/// <param name="table">Takes the switches.</param>
/// <param name="frozen">Gives what a value beneath the ratio has become.</param>
internal sealed class SignRatios(SwitchTable table, Func<Expr, Expr> frozen)
{
    private const int MaxProductDepth = 3;

    /// <summary>
    /// A slope that is no wider than this many tolerances of its argument is a jump, to the accuracy of the run.
    /// </summary>
    private const double NarrowestSlope = 10;

    /// <summary>The x of <c>abs(x)</c>, or of <c>sqrt(x * x)</c>.</summary>
    public static Expr? InsideMagnitude(Expr value) => value.Node switch
    {
        { Op: Op.Abs, Operands: [var x] } => x,
        { Op: Op.Sqrt, Operands: [{ Node: { Op: Op.Multiply, Operands: [var x, var again] } }] } when x.IsSameAs(again) => x,
        _ => (Expr?)null,
    };

    /// <summary>A quotient in terms of a switch's mode; null if it holds no such ratio.</summary>
    public Expr? Freeze(Node quotient)
    {
        List<Expr> above = Factors(quotient.Operands[0]);
        List<Expr> below = Factors(quotient.Operands[1]);
        return Cancel(quotient, above, below, magnitudeIsBelow: true) ?? Cancel(quotient, above, below, magnitudeIsBelow: false);
    }

    private static bool IsSmooth(Expr value) => value.DependsOn(Dependence.Smooth);

    private static List<Expr> Factors(Expr value, int depth = 0) => value.Node switch
    {
        { Op: Op.Multiply, Operands: [var a, var b] } when depth < MaxProductDepth =>
            [.. Factors(a, depth + 1), .. Factors(b, depth + 1)],
        { Op: Op.Negate, Operands: [var a] } => [-1, .. Factors(a, depth)],
        _ => [value],
    };

    /// <summary>A magnitude, and the known number that keeps it from zero, if there is one.</summary>
    private static (Expr? Inside, Expr Width) Guarded(Expr value) => value.Node switch
    {
        { Op: Op.Add or Op.Max, Operands: [var magnitude, { IsKnown: true } width] } => (InsideMagnitude(magnitude), width),
        { Op: Op.Add or Op.Max, Operands: [{ IsKnown: true } width, var magnitude] } => (InsideMagnitude(magnitude), width),
        _ => (InsideMagnitude(value), 0),
    };

    private Expr Product(IEnumerable<Expr> factors) => factors.Aggregate((Expr)1, (product, factor) => product * frozen(factor));

    /// <summary>Looks for <c>abs(x)</c> among the factors on one side and a multiple of x on the other, to make a sign.</summary>
    private Expr? Cancel(Node quotient, List<Expr> above, List<Expr> below, bool magnitudeIsBelow)
    {
        (List<Expr> magnitudes, List<Expr> values) = magnitudeIsBelow ? (below, above) : (above, below);
        for (int i = 0; i < magnitudes.Count; i++)
        {
            (Expr? inside, Expr width) = Guarded(magnitudes[i]);
            List<Expr> parts = inside is { } whole && (magnitudeIsBelow || width.Is(0)) ? Factors(whole) : [];
            if (parts.FindAll(IsSmooth) is not [var moving])
            {
                continue;
            }

            Expr x = frozen(moving);
            Expr scale = Expr.Abs(Product(parts.Where(part => !IsSmooth(part))));
            int j = values.FindIndex(value => table.Proportion(frozen(value), x) is not null);
            if (j >= 0 && table.SwitchOn(x, quotient, jumps: true) is { } found)
            {
                Expr asWritten = frozen(quotient.Operands[0]) / frozen(quotient.Operands[1]);

                // Only the constant factors of the two stay in the lists.
                magnitudes[i] = scale;
                values[j] = table.Proportion(frozen(values[j]), x)!.Value;
                Expr sharp = table.SignOf(x, quotient, jumps: true)!.Value * Product(above) / Product(below);
                if (width.Is(0))
                {
                    return sharp;
                }

                found.NeedsResolution = true;
                Expr resolution = scale * Math.Abs(table.Proportion(x, found.Argument) ?? 0) * Expr.Of(found.Resolution);
                return Expr.Select(Expr.Abs(width) < NarrowestSlope * resolution, sharp, asWritten);
            }
        }

        return null;
    }
}
