namespace BdHost.Control;

/// <summary>
/// All the roots of a polynomial at once (Aberth, "Iteration methods for finding all zeros of a polynomial simultaneously",
/// 1973). The polynomial is evaluated exactly, so each root is right to its last digits, however far apart or close they lie.
/// </summary>
internal static class Aberth
{
    // A root of multiplicity m gains a digit in about m sweeps.
    private const int MaxSweeps = 2000;
    private const int MaxRoughSweeps = 100;
    private const double RoughEnough = 1e-11;

    // Keeps the first guesses off the axes and out of conjugate pairs, which the iteration could never leave.
    private const double Twist = 0.7;

    /// <param name="polynomial">Its constant term is not zero.</param>
    /// <param name="rough">A cheaper form of its logarithmic derivative, which does most of the work.</param>
    public static Complex[] Roots(ExactPolynomial polynomial, Func<Complex, Complex>? rough = null)
    {
        Complex[] roots = [.. FirstGuesses(polynomial)];
        if (rough is not null)
        {
            Iterate(roots, rough, RoughEnough, MaxRoughSweeps);
        }

        return Iterate(roots, polynomial.LogarithmicDerivative, 2 * Rounding.Epsilon, MaxSweeps)
            ? roots
            : throw new ModelException($"the roots of a polynomial of degree {polynomial.Degree} could not be found");
    }

    /// <summary>
    /// Each edge of the upper hull of the coefficients' logarithms tells how many roots are of what size (Bini, "Numerical
    /// computation of polynomial zeros by means of Aberth's method", 1996).
    /// </summary>
    private static IEnumerable<Complex> FirstGuesses(ExactPolynomial polynomial)
    {
        double[] sizes = [.. Enumerable.Range(0, polynomial.Degree + 1).Select(polynomial.Log2)];
        for (int from = 0; from < polynomial.Degree;)
        {
            double Slope(int power) => (sizes[power] - sizes[from]) / (power - from);
            int to = Enumerable.Range(from + 1, polynomial.Degree - from).MaxBy(Slope);
            double radius = Rounding.RequireFinite(double.Exp2(-Slope(to)));
            for (int i = 0; i < to - from; i++)
            {
                yield return Complex.FromPolarCoordinates(radius, Math.Tau * i / (to - from) + Twist * (from + 1));
            }

            from = to;
        }
    }

    private static bool Iterate(Complex[] roots, Func<Complex, Complex> logarithmicDerivative, double tolerance, int sweeps)
    {
        List<int> moving = [.. Enumerable.Range(0, roots.Length)];
        bool Settles(int index)
        {
            Complex pull = logarithmicDerivative(roots[index]);
            if (!Complex.IsFinite(pull) || tolerance * roots[index].Magnitude * pull.Magnitude > 1)
            {
                roots[index] -= Complex.IsFinite(pull) ? 1 / pull : 0;
                return true;
            }

            Complex push = 0;
            foreach (Complex other in roots)
            {
                push += other == roots[index] ? 0 : 1 / (roots[index] - other);
            }

            Complex step = 1 / (pull - push);
            roots[index] -= Complex.IsFinite(step) ? step : 0;
            return false;
        }

        for (int sweep = 0; sweep < sweeps && moving.Count > 0; sweep++)
        {
            moving.RemoveAll(Settles);
        }

        return moving.Count == 0;
    }
}
