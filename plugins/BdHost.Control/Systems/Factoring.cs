using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Control;

/// <summary>Finds the poles, zeros and gain of a state-space system with one input and one output.</summary>
internal static class Factoring
{
    // An exact determinant takes a time that grows as the fifth power of the order, or the fourth if the matrix is sparse.
    // Above this order orthogonal reductions are tried first, and their factors kept if they give the matrices' response.
    private const int MaxExactOrder = 24;
    private const double MaxExactProducts = 5e7;
    private const double Agreement = 1e-9;
    private const int ProbeFrequencies = 4;
    private const int Trials = 3;

    // A change of coordinates leaves this much in each element. A sampled system gets less, as its digits lie far below the 1s.
    private const double Noise = 8 * Rounding.Accumulated;

    public static ZeroPoleGain Of(StateSpace system, double? period)
    {
        double dcPoint = period is null ? 0 : 1;
        system = Reachability.Connected(system, out Matrix apart);
        Complex[] hidden = Poles(apart, period);
        (Factors above, Factors below) = (system.States > MaxExactOrder ? ByReduction(system, period) : null)
            ?? Exactly(system, dcPoint);
        return new ZeroPoleGain([.. above.Roots, .. hidden], [.. below.Roots, .. hidden], above.Gain, period);
    }

    public static Complex[] Poles(Matrix a, double? period)
    {
        double dcPoint = period is null ? 0 : 1;
        static StateSpace WithoutPorts(Matrix block) =>
            new(block, Dense.Zeros(block.RowCount, 1), Dense.Zeros(1, block.RowCount), Dense.Zeros(1, 1));
        return RootSet.Sorted(Reachability.DiagonalBlocks(a).SelectMany(block => block.RowCount switch
        {
            1 => [block[0, 0]],
            <= MaxExactOrder => Exactly(WithoutPorts(block), dcPoint).Below.Roots,
            _ => TransmissionZeros.Eigenvalues(block, dcPoint),
        }));
    }

    /// <summary>
    /// Factors the exact polynomials, without the coefficients that are only rounding in the matrices. Those would give zeros
    /// near infinity, and move integrators. They are found by perturbing the matrices at random in their last digits, which
    /// changes them by as much as their size (Vignes, "A stochastic arithmetic for reliable scientific computation", 1993).
    /// </summary>
    private static (Factors Above, Factors Below) Exactly(StateSpace system, double dcPoint)
    {
        (ExactPolynomial Above, ExactPolynomial Below) Polynomials(StateSpace some)
        {
            (ExactPolynomial numerator, ExactPolynomial denominator) = CharacteristicPolynomial.Of(some);
            return (numerator.About(dcPoint), denominator.About(dcPoint));
        }

        Factors Reliable(ExactPolynomial exact, IEnumerable<ExactPolynomial> others)
        {
            ExactPolynomial[] changes = [.. others.Select(other => other - exact)];
            Factors found = Factors.Of(exact, power => changes.Any(change => change.Log2(power) >= exact.Log2(power)), dcPoint);
            return found with { Roots = RootSet.Merged(found.Roots, root => (root - dcPoint).Magnitude) };
        }

        var random = new Random(Seed: 1);
        double noise = dcPoint == 0 ? Noise : Rounding.Accumulated;
        double Nudged(double value) => value * (1 + noise * (1 + random.NextDouble()) * (2 * random.Next(2) - 1));
        Matrix all = system.Joined();
        (ExactPolynomial above, ExactPolynomial below) = Polynomials(system);
        (ExactPolynomial Above, ExactPolynomial Below)[] trials = [.. Enumerable.Range(0, Trials).Select(_ =>
            Polynomials(system.WithJoined(Dense.Of(all.RowCount, all.ColumnCount, (i, j) => Nudged(all[i, j])))))];
        Factors poles = Reliable(below, trials.Select(trial => trial.Below));
        return (WithoutFarZeros(Reliable(above, trials.Select(trial => trial.Above)), poles, dcPoint), poles);
    }

    /// <summary>
    /// An element that should be zero, but holds rounding, gives zeros so far out that they change nothing within reach of the
    /// poles.
    /// </summary>
    private static Factors WithoutFarZeros(Factors zeros, Factors poles, double dcPoint)
    {
        double reach = poles.Roots.Select(pole => (pole - dcPoint).Magnitude).DefaultIfEmpty().Max();
        Complex[] outward = [.. zeros.Roots.OrderBy(zero => (zero - dcPoint).Magnitude)];
        for (int kept = 0; kept < outward.Length && reach > 0; kept++)
        {
            var far =
                ExactPolynomial.OfRoots(1, outward[kept..].Select(zero => reach / (zero - dcPoint)).Where(Complex.IsFinite));
            if (far.Degree == outward.Length - kept && far.Descending().Skip(1).All(c => Math.Abs(c) <= Rounding.Accumulated))
            {
                return new Factors(Factors.Ratio(zeros.Gain, outward[kept..], [], zero => dcPoint - zero).Real, outward[..kept]);
            }
        }

        return zeros;
    }

    /// <summary>Null if the factors are not accurate, as those of a long chain, whose far end barely moves, may not be.</summary>
    private static (Factors Above, Factors Below)? ByReduction(StateSpace system, double? period)
    {
        double dcPoint = period is null ? 0 : 1;
        Factors above = TransmissionZeros.Of(system, dcPoint);
        Complex[] poles = Poles(system.A, period);
        double[] sizes = [.. poles.Select(pole => (pole - dcPoint).Magnitude).Where(size => size > 0).DefaultIfEmpty(1)];
        Matrix<Complex> a = system.A.ToComplex();
        Matrix<Complex> identity = Dense.Identity(system.States).ToComplex();
        bool AgreesAt(int probe)
        {
            double distance = sizes.Min() * Math.Pow(sizes.Max() / sizes.Min(), (double)probe / ProbeFrequencies);
            Complex point = dcPoint + Complex.FromPolarCoordinates(distance, 1);
            Complex value =
                (system.C.ToComplex() * (point * identity - a).LU().Solve(system.B.ToComplex()))[0, 0] + system.D[0, 0];
            Complex factored = Factors.Ratio(above.Gain, above.Roots, poles, root => point - root);
            return (factored - value).Magnitude <= Agreement * value.Magnitude;
        }

        if (Enumerable.Range(0, ProbeFrequencies).All(AgreesAt))
        {
            return (above, new Factors(1, poles));
        }

        double products = Math.Pow(system.States, 2) * system.A.Enumerate().Count(element => element != 0);
        return products <= MaxExactProducts
            ? null
            : throw new ModelException(
                $"the zeros of this system of {system.States} states cannot be found accurately; reduce its order");
    }
}
