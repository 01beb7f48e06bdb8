namespace BdHost.Control;

/// <summary>The roots of real polynomials: sorted, and with the complex ones in exactly conjugate pairs.</summary>
internal static class RootSet
{
    // A root of multiplicity m is split by the m-th root of the rounding; wider clusters than this are left as they are.
    private const double WidestCluster = 0.2;

    public static Complex[] Sorted(IEnumerable<Complex> roots) =>
        [.. roots.Select(root => new Complex(root.Real + 0.0, root.Imaginary + 0.0))
            .OrderBy(root => root.Real).ThenBy(root => root.Imaginary)];

    /// <summary>Makes computed roots exactly real, or exactly conjugate, whichever each is nearer to.</summary>
    public static Complex[] Paired(IEnumerable<Complex> roots)
    {
        List<Complex> left = [.. roots.OrderBy(root => Math.Abs(root.Imaginary))];
        List<Complex> paired = [];
        while (left.Count > 0)
        {
            Complex root = left[^1];
            left.RemoveAt(left.Count - 1);
            Complex mirror = Complex.Conjugate(root);
            int partner = Nearest(left, mirror);
            if (partner < 0 || Math.Abs(root.Imaginary) <= Math.Max((left[partner] - mirror).Magnitude, RoundingError(root)))
            {
                paired.Add(root.Real);
                continue;
            }

            Complex mean = (root + Complex.Conjugate(left[partner])) / 2;
            mean = Math.Abs(mean.Real) <= RoundingError(mean) ? new Complex(0, mean.Imaginary) : mean;
            left.RemoveAt(partner);
            paired.AddRange(mean, Complex.Conjugate(mean));
        }

        return Sorted(paired);
    }

    /// <summary>Roots that a user gives, of which a complex one must have its conjugate, to within rounding.</summary>
    public static Complex[] RequirePaired(Complex[] roots, string name)
    {
        const double TypedDigits = 1e-9;
        Complex[] paired = Paired(roots);
        foreach (Complex root in roots)
        {
            if (!Complex.IsFinite(root))
            {
                throw new ModelException($"one of the {name} is not finite");
            }

            if ((paired[Nearest(paired, root)] - root).Magnitude > TypedDigits * root.Magnitude)
            {
                throw new ModelException(
                    $"complex {name} must come in conjugate pairs, but {Numerals.Show(root)} has no partner");
            }
        }

        return paired;
    }

    /// <summary>
    /// Puts back together the repeated roots that rounding has split: those whose polynomial is within rounding of a power.
    /// </summary>
    /// <param name="roots">The roots.</param>
    /// <param name="scale">The size, near a point, of which rounding is a fraction.</param>
    public static Complex[] Merged(Complex[] roots, Func<Complex, double> scale)
    {
        List<Complex> left = [.. roots];
        List<Complex> merged = [];
        while (left.Count > 0)
        {
            Complex seed = left[0];
            Complex[] near = [.. left.OrderBy(root => (root - seed).Magnitude)
                .TakeWhile(root => (root - seed).Magnitude <= WidestCluster * scale(seed))];

            // The largest group of the nearest roots that could be one repeated root. A root by itself always could.
            Complex[] cluster = Enumerable.Range(1, near.Length).Reverse().Select(count => near[..count])
                .First(some => IsOneRoot(some, scale));
            merged.AddRange(Enumerable.Repeat(Mean(cluster), cluster.Length));
            Array.ForEach(cluster, root => left.Remove(root));
        }

        return Paired(merged);
    }

    /// <summary>The roots that two sets share exactly, and what is left of each.</summary>
    public static (Complex[] Shared, Complex[] First, Complex[] Second) Split(Complex[] first, Complex[] second)
    {
        List<Complex> rest = [.. second];
        List<Complex> shared = [];
        List<Complex> onlyFirst = [];
        foreach (Complex root in first)
        {
            if (rest.Remove(root))
            {
                shared.Add(root);
            }
            else
            {
                onlyFirst.Add(root);
            }
        }

        return ([.. shared], [.. onlyFirst], [.. rest]);
    }

    /// <summary>The index of the root nearest to a point, or -1 if there is none.</summary>
    public static int Nearest(IReadOnlyList<Complex> roots, Complex point) =>
        roots.Count == 0 ? -1 : Enumerable.Range(0, roots.Count).MinBy(i => (roots[i] - point).Magnitude);

    private static double RoundingError(Complex root) => Rounding.Accumulated * root.Magnitude;

    private static Complex Mean(Complex[] roots) =>
        roots[0] + roots.Aggregate(Complex.Zero, (sum, root) => sum + (root - roots[0])) / roots.Length;

    private static bool IsOneRoot(Complex[] cluster, Func<Complex, double> scale)
    {
        Complex mean = Mean(cluster);
        if (Array.TrueForAll(cluster, root => root == mean))
        {
            return true;
        }

        var coefficients = new Complex[cluster.Length + 1];
        coefficients[0] = 1;
        foreach (Complex root in cluster)
        {
            for (int k = cluster.Length; k > 0; k--)
            {
                coefficients[k] -= coefficients[k - 1] * (root - mean) / scale(mean);
            }
        }

        // The coefficients of (x + 1)^m add up to 2^m, and each may be rounded.
        return coefficients.Skip(2).All(c => c.Magnitude <= Math.ScaleB(2 * Rounding.Epsilon, cluster.Length));
    }
}
