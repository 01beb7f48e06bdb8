namespace BdHost.Control;

/// <summary>A real polynomial as its leading coefficient and its roots. With a gain of zero it is zero.</summary>
internal sealed record Factors(double Gain, Complex[] Roots)
{
    public static Factors Zero { get; } = new(0, []);

    /// <summary>From coefficients that were typed or rounded, the highest power first.</summary>
    /// <param name="coefficients">The coefficients.</param>
    /// <param name="dcPoint">
    /// Where an integrator's pole is: 0, or 1 for a sampled system. A root within rounding of it is put there.
    /// </param>
    public static Factors OfCoefficients(double[] coefficients, double dcPoint = 0)
    {
        double[] ascending = [.. Enumerable.Reverse(coefficients).SkipWhile(coefficient => coefficient == 0)];
        ExactPolynomial exact = ExactPolynomial.Of(ascending).About(dcPoint);
        ExactPolynomial sizes = ExactPolynomial.Of(Array.ConvertAll(ascending, Math.Abs)).About(dcPoint);
        Factors found = Of(exact, power => power < exact.Degree && IsBelow(exact, sizes, power, Rounding.Epsilon), dcPoint);
        Complex[] atZero = new Complex[found.Gain == 0 ? 0 : coefficients.Length - ascending.Length];
        return found with { Roots = RootSet.Merged([.. found.Roots, .. atZero], root => root.Magnitude) };
    }

    /// <param name="polynomial">A polynomial in x - origin.</param>
    /// <param name="isRounding">
    /// Whether the coefficient of a power is rounding alone. Such ones are dropped from both ends.
    /// </param>
    /// <param name="origin">What is added to its roots.</param>
    /// <param name="rough">A cheap form of its logarithmic derivative, as a function of x.</param>
    public static Factors Of(
        ExactPolynomial polynomial, Predicate<int> isRounding, double origin, Func<Complex, Complex>? rough = null)
    {
        int[] powers = [.. Enumerable.Range(0, polynomial.Degree + 1)
            .Where(power => double.IsFinite(polynomial.Log2(power)) && !isRounding(power))];
        if (powers.Length == 0)
        {
            return Zero;
        }

        int lowest = powers[0];
        int highest = powers[^1];
        ExactPolynomial rest = polynomial.Terms(lowest, highest).About(-origin);
        int delays = Enumerable.Range(0, rest.Degree + 1).First(power => double.IsFinite(rest.Log2(power)));
        Complex[] roots = RootSet.Paired(Aberth.Roots(
            rest.Terms(delays, rest.Degree), rough is null ? null : x => rough(x) - lowest / (x - origin) - delays / x));
        return new Factors(polynomial[highest], [.. roots, .. new Complex[delays], .. Enumerable.Repeat(origin, lowest)]);
    }

    /// <summary>
    /// The sum of two polynomials. Roots that they share stay exactly as they are. Where the highest terms cancel to within
    /// rounding the degree falls, and where the values at <paramref name="dcPoint"/> do, that is a root.
    /// </summary>
    /// <remarks>Repeated roots that rounding has split are joined again, unless <paramref name="keepsApart"/>.</remarks>
    public static Factors Sum(Factors p, Factors q, double dcPoint = 0, bool keepsApart = false)
    {
        if (p.Gain == 0 || q.Gain == 0)
        {
            return p.Gain == 0 ? q : p;
        }

        (Complex[] shared, Complex[] first, Complex[] second) = RootSet.Split(p.Roots, q.Roots);
        p = p with { Roots = first };
        q = q with { Roots = second };
        ExactPolynomial sum = (p.Expanded() + q.Expanded()).About(dcPoint);
        ExactPolynomial errorBound = p.ErrorBound(dcPoint) + q.ErrorBound(dcPoint);
        Factors found = Of(sum, power => sum.Log2(power) <= errorBound.Log2(power), dcPoint, x => LogarithmicDerivative(p, q, x));
        Complex[] roots = keepsApart
            ? found.Roots
            : RootSet.Merged(found.Roots, root => Math.Abs(dcPoint == 0 ? root.Real : 1 - root.Magnitude));
        return found.Gain == 0 ? Zero : found with { Roots = RootSet.Sorted([.. shared, .. roots]) };
    }

    /// <summary>
    /// The roots of the sum of two polynomials, by Newton's method from as many nearby points. It is far quicker than
    /// <see cref="Sum"/>, and exact enough for a picture. It gives null if any root is not plainly the one nearest to its point.
    /// </summary>
    public static Complex[]? FollowSum(Factors p, Factors q, Complex[] nearby)
    {
        // Roots that stay this near to their own points cannot be the same root.
        const double shareOfGap = 0.3;
        const double tolerance = 1e-10;
        const int maxSteps = 8;

        Complex[] roots = [.. nearby];
        for (int i = 0; i < roots.Length; i++)
        {
            double gap = roots.Length > 1 ? double.PositiveInfinity : 0;
            for (int other = 0; other < roots.Length; other++)
            {
                gap = other == i ? gap : Math.Min(gap, (nearby[other] - nearby[i]).Magnitude);
            }

            Complex step = Complex.Infinity;
            for (int steps = 0; steps < maxSteps && step.Magnitude > tolerance * gap; steps++)
            {
                step = 1 / LogarithmicDerivative(p, q, roots[i]);
                roots[i] -= nearby[i].Imaginary == 0 ? step.Real : step;
            }

            if (!(step.Magnitude <= tolerance * gap && (roots[i] - nearby[i]).Magnitude < shareOfGap * gap))
            {
                return null;
            }
        }

        return roots;
    }

    /// <summary>The product of x - a over that of x - b, taken in turns so that it stays in range.</summary>
    public static Complex Ratio(Complex gain, Complex[] above, Complex[] below, Func<Complex, Complex> distance)
    {
        int up = 0;
        int down = 0;
        while (up < above.Length || down < below.Length)
        {
            bool multiplies = down == below.Length || (up < above.Length && gain.Magnitude < 1);
            gain = multiplies ? gain * distance(above[up++]) : gain / distance(below[down++]);
        }

        return gain;
    }

    public ExactPolynomial Expanded() => ExactPolynomial.OfRoots(Gain, Roots);

    private static bool IsBelow(ExactPolynomial polynomial, ExactPolynomial sizes, int power, double fraction) =>
        polynomial.Log2(power) <= sizes.Log2(power) + Math.Log2(fraction);

    private static Complex LogarithmicDerivative(Factors p, Factors q, Complex x)
    {
        Complex OfOne(Factors one)
        {
            Complex sum = 0;
            foreach (Complex root in one.Roots)
            {
                sum += 1 / (x - root);
            }

            return sum;
        }

        Complex ratio = Ratio(q.Gain / p.Gain, q.Roots, p.Roots, root => x - root);
        return (OfOne(p) + ratio * OfOne(q)) / (1 + ratio);
    }

    /// <summary>How far the rounding of the gain and the roots may move each coefficient about an origin.</summary>
    private ExactPolynomial ErrorBound(double origin)
    {
        // A root that is exactly at the origin was put there.
        double Widened(double distance) =>
            distance == 0 ? 0 : distance * (1 + Rounding.Accumulated) + 2 * Rounding.Epsilon * origin;
        double[] distances = Array.ConvertAll(Roots, root => (root - origin).Magnitude);
        return ExactPolynomial.OfRoots(Math.Abs(Gain) * (1 + Rounding.Accumulated), distances.Select(d => (Complex)(-Widened(d))))
            - ExactPolynomial.OfRoots(Math.Abs(Gain), distances.Select(d => (Complex)(-d)));
    }
}
