namespace BdHost.Language;

/// <summary>
/// The error and gamma functions as formulas, so that they can be compiled and differentiated like any other. The numbers of the
/// equations are those of Abramowitz and Stegun, Handbook of Mathematical Functions.
/// </summary>
internal static class SpecialFunctions
{
    private const double SeriesEnd = 2;
    private const int SeriesTerms = 32;
    private const int FractionTerms = 60;
    private const int GammaShift = 12;

    private static readonly double[] s_stirling = [-691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12];

    public static Expr Erf(Expr x) =>
        Expr.Select(Expr.Abs(x) < SeriesEnd, ErfSeries(x), Expr.Sign(x) * (1 - ErfcFraction(Expr.Abs(x))));

    public static Expr Erfc(Expr x) => Expr.Select(x >= SeriesEnd, ErfcFraction(x), 1 - Erf(x));

    public static Expr Gamma(Expr x)
    {
        Expr size = Expr.Exp(LogGamma(x));
        Expr signed = Expr.Select(x < 0 & Expr.Floor(x) % 2, -size, size);
        const int LastBeforeOverflow = 171;
        bool isFactorial = x.TryGetConstant(out double n) && double.IsInteger(n) && n is >= 1 and <= LastBeforeOverflow;
        return isFactorial ? Enumerable.Range(1, (int)n - 1).Aggregate(1.0, (product, k) => product * k) : signed;
    }

    /// <summary>Below one half, by the reflection 6.1.17.</summary>
    public static Expr LogGamma(Expr x)
    {
        Expr right = Stirling(Expr.Max(x, 1 - x));
        return Expr.Select(x < 0.5, Expr.Log(Math.PI / Expr.Abs(Expr.Sin(Math.PI * (x - Expr.Round(x))))) - right, right);
    }

    /// <summary>7.1.6.</summary>
    private static Expr ErfSeries(Expr x)
    {
        Expr square = x * x;
        Expr sum = 1;
        for (int n = SeriesTerms; n > 0; n--)
        {
            sum = 1 + sum * square * (2.0 / (2 * n + 1));
        }

        return 2 / Math.Sqrt(Math.PI) * Expr.Exp(-square) * x * sum;
    }

    /// <summary>7.1.14.</summary>
    private static Expr ErfcFraction(Expr x)
    {
        Expr denominator = x;
        for (int n = FractionTerms; n > 0; n--)
        {
            denominator = x + n / 2.0 / denominator;
        }

        return Expr.Exp(-x * x) / (Math.Sqrt(Math.PI) * denominator);
    }

    /// <summary>6.1.40, after the recurrence 6.1.15 has moved the argument to where the series is exact.</summary>
    private static Expr Stirling(Expr x)
    {
        Expr product = 1;
        Expr z = x + GammaShift;
        Expr series = 0;
        for (int k = 0; k < GammaShift; k++)
        {
            product *= (x + k) / z;
        }

        foreach (double coefficient in s_stirling)
        {
            series = series / (z * z) + coefficient;
        }

        return (x - 0.5) * Expr.Log(z) - z + Math.Log(Math.Tau) / 2 + series / z - Expr.Log(product);
    }
}
