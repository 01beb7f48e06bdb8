namespace BdHost.Control;

/// <summary>
/// The coefficients of a transfer function, the highest power first. They may be formulas in params, which factors cannot be, so
/// this is the form in which a controller of low order is tuned or a plant fitted with no new compile.
/// </summary>
internal sealed record Ratio(Expr[] Numerator, Expr[] Denominator)
{
    // Up to this order, rounded coefficients move even a repeated pole less than a solver's tolerance moves the response.
    private const int MaxOrder = 6;

    public Expr[] Numerator { get; } = Trimmed(Numerator);

    public Expr[] Denominator { get; } = Trimmed(Denominator);

    public bool HasParams => Numerator.Concat(Denominator).Any(coefficient => !coefficient.TryGetConstant(out _));

    public bool IsWellConditioned => Math.Max(Numerator.Length, Denominator.Length) <= MaxOrder + 1;

    public static Ratio operator *(Ratio g, Ratio h) => new(Times(g.Numerator, h.Numerator), Times(g.Denominator, h.Denominator));

    public static Ratio operator +(Ratio g, Ratio h) =>
        new(Plus(Times(g.Numerator, h.Denominator), Times(h.Numerator, g.Denominator)), Times(g.Denominator, h.Denominator));

    public Ratio Feedback(Ratio h) =>
        new(Times(Numerator, h.Denominator), Plus(Times(Denominator, h.Denominator), Times(Numerator, h.Numerator)));

    public ZeroPoleGain Factor(double? period)
    {
        Factors Of(Expr[] coefficients) => Factors.OfCoefficients(Signal.Vector(coefficients).ToArray(), period is null ? 0 : 1);
        return ZeroPoleGain.Of(Of(Numerator), Of(Denominator), period);
    }

    /// <summary>The controllable canonical form, or null if the numerator's degree is the higher.</summary>
    public Equations? Realise()
    {
        int order = Denominator.Length - 1;
        if (Numerator.Length > Denominator.Length)
        {
            return null;
        }

        Expr[] above = [.. new Expr[Denominator.Length - Numerator.Length], .. Numerator];
        Expr direct = above[0] / Denominator[0];
        return new Equations(
            Signal.Matrix(order, order, (i, j) => i == 0 ? -Denominator[j + 1] / Denominator[0] : i == j + 1 ? 1 : 0),
            Signal.Matrix(order, 1, (i, _) => i == 0 ? 1 / Denominator[0] : 0),
            Signal.Matrix(1, order, (_, j) => above[j + 1] - direct * Denominator[j + 1]),
            Signal.Matrix([Numerator.Length == Denominator.Length ? direct : 0]));
    }

    private static Expr[] Trimmed(Expr[] coefficients) =>
        [.. coefficients.SkipWhile(coefficient => coefficient.TryGetConstant(out double value) && value == 0).DefaultIfEmpty()];

    private static Expr[] Plus(Expr[] p, Expr[] q) => p.Length < q.Length
        ? Plus(q, p)
        : [.. p.Select((term, i) => i < p.Length - q.Length ? term : term + q[i - (p.Length - q.Length)])];

    private static Expr[] Times(Expr[] p, Expr[] q)
    {
        var product = new Expr[p.Length + q.Length - 1];
        for (int i = 0; i < p.Length; i++)
        {
            for (int j = 0; j < q.Length; j++)
            {
                product[i + j] += p[i] * q[j];
            }
        }

        return product;
    }
}
