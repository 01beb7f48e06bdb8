namespace BdHost.Kernel;

/// <summary>
/// Polynomials in Bernstein's form, whose variable is the share of an interval. Such a polynomial lies between its least and
/// greatest coefficient, and has no more zeros than its coefficients have changes of sign (Farouki, 2012).
/// </summary>
internal static class Bernstein
{
    private const int MaxCoefficients = Chebyshev.Count;
    private const int MaxIterations = 40;

    /// <summary>A zero very near the start is not settled until it changes by less than this share of itself.</summary>
    private const double SettledShare = 1e-3;

    /// <summary>Pascal's triangle, with a row for each degree.</summary>
    private static readonly double[] s_binomials =
    [
        1, 0, 0, 0, 0, 0, 0, 0,
        1, 1, 0, 0, 0, 0, 0, 0,
        1, 2, 1, 0, 0, 0, 0, 0,
        1, 3, 3, 1, 0, 0, 0, 0,
        1, 4, 6, 4, 1, 0, 0, 0,
        1, 5, 10, 10, 5, 1, 0, 0,
        1, 6, 15, 20, 15, 6, 1, 0,
        1, 7, 21, 35, 35, 21, 7, 1,
    ];

    public static double Binomial(int all, int chosen) => s_binomials[all * MaxCoefficients + chosen];

    /// <summary>The value at a share of the interval, by Horner's rule.</summary>
    public static double ValueAt(ReadOnlySpan<double> coefficients, double share)
    {
        ReadOnlySpan<double> binomials = s_binomials.AsSpan((coefficients.Length - 1) * MaxCoefficients, coefficients.Length);
        double sum = coefficients[0];
        double power = 1;
        for (int k = 1; k < coefficients.Length; k++)
        {
            power *= share;
            sum = sum * (1 - share) + binomials[k] * coefficients[k] * power;
        }

        return sum;
    }

    /// <summary>Replaces the coefficients by those of the powers, from the constant up, which are scaled differences.</summary>
    public static void ToPowers(Span<double> coefficients)
    {
        ReadOnlySpan<double> binomials = s_binomials.AsSpan((coefficients.Length - 1) * MaxCoefficients, coefficients.Length);
        for (int order = 1; order < coefficients.Length; order++)
        {
            double previous = coefficients[order - 1];
            for (int k = order; k < coefficients.Length; k++)
            {
                double present = coefficients[k];
                coefficients[k] = present - previous;
                previous = present;
            }

            coefficients[order - 1] *= binomials[order - 1];
        }
    }

    /// <summary>
    /// Finds where a polynomial that rises through zero just once does so, and roughly its slope there. It is Halley's method,
    /// from where the polygon of the coefficients meets zero, and falls back on halving.
    /// </summary>
    /// <param name="coefficients">They are overwritten.</param>
    /// <param name="firstPositive">The first of them that is above zero.</param>
    /// <param name="accuracy">The error that is allowed in the share.</param>
    public static (double Share, double Slope) RisingZero(Span<double> coefficients, int firstPositive, double accuracy)
    {
        int degree = coefficients.Length - 1;
        double rise = coefficients[firstPositive] - coefficients[firstPositive - 1];
        double share = (firstPositive * rise - coefficients[firstPositive]) / (degree * rise);
        ToPowers(coefficients);

        double low = 0;
        double high = 1;
        for (int iteration = 1; ; iteration++)
        {
            double value = coefficients[degree];
            double slope = 0;
            double halfCurvature = 0;
            for (int power = degree - 1; power >= 0; power--)
            {
                halfCurvature = halfCurvature * share + slope;
                slope = slope * share + value;
                value = value * share + coefficients[power];
            }

            double change = value * slope / (value * halfCurvature - slope * slope);
            double next = share + change;
            bool isInside = next >= low && next <= high && slope > 0;

            // The method cubes its error, and the change is about the error that it has just removed.
            double size = Math.Abs(change);
            if (isInside && size * size * size <= accuracy && size <= SettledShare * share)
            {
                return (next, slope);
            }

            (low, high) = value > 0 ? (low, share) : (share, high);
            share = isInside && next >= low && next <= high ? next : (low + high) / 2;
            if (iteration == MaxIterations)
            {
                return (share, slope);
            }
        }
    }
}
