using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>Adds to <c>np</c>. As in NumPy, a result is real where it can be.</summary>
[ScriptModule("numpy", "Roots and fits of polynomials.")]
internal sealed class PolynomialModule : ScriptModule
{
    private const int MaxDegree = 400;

    [Script("roots", "The roots of a polynomial with real coefficients, the highest power first.")]
    public static object Roots(Signal p) => p.Shape.Rank == 1 && p.Count <= MaxDegree + 1
        ? RealIfAll(Factors.OfCoefficients(p.ToArray()).Roots)
        : throw new ModelException($"expected a list of at most {MaxDegree + 1} coefficients, but got {p.Describe()}");

    [Script("poly", "The coefficients of the polynomial with these roots, or of a matrix's characteristic polynomial.")]
    public static object Polynomial(object seq_of_zeros)
    {
        bool isMatrix = seq_of_zeros is Signal { Shape.Rank: 2 } or (List<object?> and [List<object?>, ..]);
        Complex[] roots = isMatrix
            ? Factoring.Poles(LinalgModule.Square(Signal.From(seq_of_zeros)), null)
            : Arguments.Complexes(seq_of_zeros, "the roots");
        Complex[] coefficients = [1, .. new Complex[roots.Length]];
        foreach (Complex root in roots)
        {
            for (int k = roots.Length; k > 0; k--)
            {
                coefficients[k] -= coefficients[k - 1] * root;
            }
        }

        bool isPaired = RootSet.Split(roots, Array.ConvertAll(roots, Complex.Conjugate)).First.Length == 0;
        return isPaired ? Array.ConvertAll(coefficients, coefficient => coefficient.Real) : coefficients;
    }

    [Script("polyfit", "The polynomial of a degree that fits points best, the highest power first.")]
    public double[] Fit(double[] x, double[] y, int deg, double[]? w = null)
    {
        if (x.Length == 0 || y.Length != x.Length || (w ?? x).Length != x.Length || deg is < 0 or > MaxDegree)
        {
            throw new ModelException($"polyfit needs as many y, and w, as x, and a degree from 0 to {MaxDegree}");
        }

        Matrix powers = Dense.Of(x.Length, deg + 1, (i, j) => Math.Pow(x[i], deg - j) * (w?[i] ?? 1));
        Vector units = Vector.Build.Dense(deg + 1, j => Balancing.PowerOfTwoNear(powers.Column(j).InfinityNorm()));
        (Matrix best, int rank, _) = LinalgModule.LeastSquares(
            powers.MapIndexed((_, j, value) => value / units[j]), Dense.Of(x.Length, 1, (i, _) => y[i] * (w?[i] ?? 1)), null);
        if (rank <= deg)
        {
            Script.Warn($"polyfit: the points settle only {rank} of the {deg + 1} coefficients; lower the degree, or centre x");
        }

        return [.. best.Column(0).PointwiseDivide(units)];
    }

    public static object RealIfAll(Complex[] values) =>
        Array.TrueForAll(values, value => value.Imaginary == 0) ? Array.ConvertAll(values, value => value.Real) : values;
}
