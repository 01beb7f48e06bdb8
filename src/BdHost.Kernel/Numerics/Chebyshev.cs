using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// The eight Chebyshev points of the second kind, which fill one SIMD register, and the polynomial through values at them
/// (Trefethen, Approximation Theory and Approximation Practice, 2013). Its variable runs from -1 to 1 over an interval.
/// </summary>
internal static class Chebyshev
{
    public const int Count = 8;
    private const int Degree = Count - 1;

    private static readonly double[] s_shares = Table(Count, j => (1 - double.CosPi((double)j / Degree)) / 2);

    // Row j holds what the value at point j adds to each coefficient: of the Chebyshev polynomials, and of the powers.
    private static readonly double[] s_toSeries = Table(Count * Count, entry => SeriesWeight(entry / Count, entry % Count));
    private static readonly double[] s_toPowers = Table(Count * Count, entry => PowerWeight(entry / Count, entry % Count));

    /// <summary>How far through an interval each point is.</summary>
    public static ReadOnlySpan<double> Shares => s_shares;

    public static double Point(int index, double from, double to) => index == Degree ? to : from + s_shares[index] * (to - from);

    /// <summary>The coefficients of the Chebyshev polynomials. Each of those keeps within -1 and 1.</summary>
    public static void ToSeries(ReadOnlySpan<double> values, Span<double> series) => Transform(s_toSeries, values, series);

    /// <summary>The coefficients of the powers, from the constant up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToPowers(ReadOnlySpan<double> values, Span<double> powers) => Transform(s_toPowers, values, powers);

    /// <summary>The size of the two highest coefficients of a series: an estimate of its error.</summary>
    public static double Tail(ReadOnlySpan<double> series) => Math.Abs(series[Degree]) + Math.Abs(series[Degree - 1]);

    /// <summary>
    /// <see cref="Tail"/>, from the powers: the highest two of those come from the highest two polynomials alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TailOfPowers(ReadOnlySpan<double> powers) =>
        Math.Abs(powers[Degree]) / (1 << (Degree - 1)) + Math.Abs(powers[Degree - 1]) / (1 << (Degree - 2));

    /// <summary>The most that a series can differ from its first coefficient.</summary>
    public static double Spread(ReadOnlySpan<double> series)
    {
        double spread = 0;
        foreach (double coefficient in series[1..Count])
        {
            spread += Math.Abs(coefficient);
        }

        return spread;
    }

    /// <summary>The mean of a series over its interval, which is the rule of Clenshaw and Curtis.</summary>
    public static double Mean(ReadOnlySpan<double> series) => series[0] - series[2] / 3 - series[4] / 15 - series[6] / 35;

    /// <summary>By Estrin's scheme, whose products do not wait on one another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ValueOfPowers(ReadOnlySpan<double> powers, double x)
    {
        powers = powers[..Count];
        double square = x * x;
        double high = powers[4] + powers[5] * x + (powers[6] + powers[7] * x) * square;
        return powers[0] + (powers[1] * x + (powers[2] + powers[3] * x) * square + high * (square * square));
    }

    public static double SlopeOfPowers(ReadOnlySpan<double> powers, double x)
    {
        double slope = 0;
        for (int power = Degree; power > 0; power--)
        {
            slope = slope * x + power * powers[power];
        }

        return slope;
    }

    /// <summary>
    /// The points are symmetric, so even coefficients come from the sums of opposite values, and odd ones from their differences.
    /// One register holds a sum and a difference. Sums count from the first value, so that a constant comes back exactly.
    /// </summary>
    private static void Transform(ReadOnlySpan<double> weights, ReadOnlySpan<double> values, Span<double> coefficients)
    {
        values = values[..Count];
        weights = weights[..(Count * Count)];
        coefficients = coefficients[..Count];
        double first = values[0];
        Vector128<double> a = Fold(values[0], values[7], first);
        Vector128<double> b = Fold(values[1], values[6], first);
        Vector128<double> c = Fold(values[2], values[5], first);
        Vector128<double> d = Fold(values[3], values[4], first);
        ref double table = ref MemoryMarshal.GetReference(weights);
        for (nuint k = 0; k < Count; k += 2)
        {
            Vector128<double> pair = a * Vector128.LoadUnsafe(ref table, k) + b * Vector128.LoadUnsafe(ref table, Count + k)
                + (c * Vector128.LoadUnsafe(ref table, 2 * Count + k) + d * Vector128.LoadUnsafe(ref table, 3 * Count + k));
            pair.StoreUnsafe(ref coefficients[0], k);
        }

        coefficients[0] += first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Fold(double value, double opposite, double origin) =>
        Vector128.Create(value - origin + (opposite - origin), value - opposite);

    private static double[] Table(int count, Func<int, double> entry)
    {
        var table = new double[count];
        for (int i = 0; i < count; i++)
        {
            table[i] = entry(i);
        }

        return table;
    }

    /// <summary>What the value at a point adds to a coefficient of Bernstein's form.</summary>
    public static double BernsteinWeight(int point, int index)
    {
        // The coefficient is the polynomial's blossom at as many ones as its index, and minus ones for the rest. For a power of
        // the variable that is a mean of products of those.
        double weight = 0;
        for (int power = 0; power < Count; power++)
        {
            for (int minusOnes = 0; minusOnes <= power; minusOnes++)
            {
                double ways = Bernstein.Binomial(Degree - index, minusOnes) * Bernstein.Binomial(index, power - minusOnes);
                double signedWays = minusOnes % 2 == 0 ? ways : -ways;
                weight += s_toPowers[point * Count + power] * signedWays / Bernstein.Binomial(Degree, power);
            }
        }

        return weight;
    }

    /// <summary>What the value at a point adds to the coefficient of a Chebyshev polynomial.</summary>
    public static double SeriesWeight(int point, int order) =>
        (point is 0 or Degree ? 1 : 2) * (order is 0 or Degree ? 0.5 : 1) / Degree
        * double.CosPi((double)order * (Degree - point) / Degree);

    private static double PowerWeight(int point, int power)
    {
        double weight = 0;
        for (int order = power; order < Count; order++)
        {
            weight += SeriesWeight(point, order) * PowerIn(order, power);
        }

        return weight;
    }

    /// <summary>The coefficient of a power in a Chebyshev polynomial, by their recurrence.</summary>
    private static double PowerIn(int order, int power) => power < 0 || power > order ? 0
        : order < 2 ? (power == order ? 1 : 0)
        : 2 * PowerIn(order - 1, power - 1) - PowerIn(order - 2, power);
}
