namespace BdHost.Kernel;

/// <summary>
/// The nine Chebyshev points of the second kind, and the polynomial through them (Berrut and Trefethen, SIAM Review 46, 2004).
/// </summary>
internal static class Chebyshev
{
    public const int Count = 9;

    private static readonly double[] s_shares =
        [.. Enumerable.Range(0, Count).Select(j => (1 - double.CosPi(j / (Count - 1.0))) / 2)];

    private static readonly double[] s_quadrature = [.. Enumerable.Range(0, Count).Select(QuadratureWeight)];

    public static double Point(int index, double from, double to) =>
        index == Count - 1 ? to : from + s_shares[index] * (to - from);

    /// <summary>The weight of each point's value in the polynomial's, at a share of the way through the interval.</summary>
    public static void Weights(double share, Span<double> weights)
    {
        double sum = 0;
        for (int j = 0; j < Count; j++)
        {
            if (Math.Abs(share - s_shares[j]) < 1e-200)
            {
                weights.Clear();
                weights[j] = 1;
                return;
            }

            sum += weights[j] = Alternating(j) / (share - s_shares[j]);
        }

        foreach (ref double weight in weights)
        {
            weight /= sum;
        }
    }

    /// <summary>
    /// The size of the two highest coefficients of the polynomial through strided values: an estimate of its error.
    /// </summary>
    public static double Tail(ReadOnlySpan<double> values, int stride)
    {
        (double last, double beforeLast) = (0, 0);
        for (int j = 0; j < Count; j++)
        {
            last += Alternating(j) * values[j * stride];
            beforeLast += Alternating(j) * values[j * stride] * (1 - 2 * s_shares[j]);
        }

        return (Math.Abs(last) + 2 * Math.Abs(beforeLast)) / (Count - 1);
    }

    /// <summary>The mean of the polynomial through the values, by the rule of Clenshaw and Curtis.</summary>
    public static double Mean(ReadOnlySpan<double> values) => MatrixProduct.Dot(s_quadrature, values);

    private static double QuadratureWeight(int j)
    {
        const int Degree = Count - 1;
        double sum = 1;
        for (int k = 2; k <= Degree; k += 2)
        {
            sum -= (k == Degree ? 1 : 2) * double.CosPi((double)k * j / Degree) / (k * k - 1);
        }

        return Math.Abs(Alternating(j)) * sum / Degree;
    }

    private static double Alternating(int j) => (j % 2 == 0 ? 1 : -1) * (j is 0 or Count - 1 ? 0.5 : 1);
}
