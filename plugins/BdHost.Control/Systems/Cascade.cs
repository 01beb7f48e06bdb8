using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>
/// Realises a transfer function as a chain of sections of first and second order, so that its poles stay where they are. Each
/// zero goes with poles near it, and each section has a gain near 1, so that the states are about as large as the input.
/// </summary>
internal static class Cascade
{
    public static StateSpace Of(ZeroPoleGain system)
    {
        if (!system.IsProper)
        {
            string advice = system.Period is null
                ? "give its derivative a filter, as in s / (0.01 * s + 1)"
                : "it would need future inputs";
            throw new ModelException($"the system has more zeros than poles, so it has no state-space form; {advice}");
        }

        // A sampled system is built around z = 1, where fast sampling gathers its poles.
        Complex[] Shifted(Complex[] roots) => Array.ConvertAll(roots, root => root - system.DcPoint);
        Complex[] zeros = Shifted(system.Zeros);
        Complex[] poles = Shifted(system.Poles);
        double[] rates = [.. poles.Concat(zeros).Select(root => root.Magnitude).Where(rate => rate > 0)];
        double slowest = rates.Length > 0 ? rates.Min() : Math.Pow(Math.Abs(system.Gain), 1.0 / (poles.Length - zeros.Length));
        slowest = double.IsNormal(slowest) ? slowest : 1;
        StateSpace chain = StateSpace.OfGain(Dense.Identity(1));
        double gain = system.Gain;
        foreach (Section section in Sections(zeros, poles, slowest))
        {
            double corner = double.Hypot(slowest, section.Poles.Max(pole => pole.Magnitude));
            double unit = Balancing.PowerOfTwoNear(Factors.Ratio(1, [.. section.Poles], [.. section.Zeros],
                root => Math.Max(root.Magnitude, corner)).Magnitude);
            chain = Realise(section, slowest).Times(unit) * chain;
            gain /= unit;
        }

        return chain.Times(gain) with { A = chain.A + system.DcPoint * Dense.Identity(chain.States) };
    }

    private static List<Section> Sections(Complex[] zeros, Complex[] poles, double slowest)
    {
        static Complex[] WithConjugate(Complex root) => root.Imaginary == 0 ? [root] : [root, Complex.Conjugate(root)];
        List<Section> sections =
            [.. poles.Where(pole => pole.Imaginary >= 0).Select(pole => new Section([.. WithConjugate(pole)], []))];
        foreach (Complex zero in zeros.Where(zero => zero.Imaginary >= 0).OrderBy(zero => zero.Imaginary == 0))
        {
            Complex[] group = WithConjugate(zero);
            double Distance(Section section) => (section.Poles[0] - zero).Magnitude
                / Math.Max(Math.Min(section.Poles[0].Magnitude, zero.Magnitude), slowest);
            Section[] open = [.. sections.Where(section => section.Room > 0).OrderBy(Distance)];
            Section? home = Array.Find(open, section => section.Room >= group.Length);
            if (home is null)
            {
                home = open[0];
                home.Poles.AddRange(open[1].Poles);
                sections.Remove(open[1]);
            }

            home.Zeros.AddRange(group);
        }

        return sections;
    }

    private static StateSpace Realise(Section section, double slowest)
    {
        static StateSpace Of(double[,] a, double[,] b, double[,] c, double d) => new(
            Matrix.Build.DenseOfArray(a), Matrix.Build.DenseOfArray(b), Matrix.Build.DenseOfArray(c), Dense.Identity(1) * d);
        Complex Numerator(Complex at) => Factors.Ratio(1, [.. section.Zeros], [], zero => at - zero);
        Complex first = section.Poles[0];
        Complex last = section.Poles[^1];
        double direct = section.Room == 0 ? 1 : 0;
        double rate = Math.Max(first.Magnitude, slowest);
        if (section.Poles.Count == 1)
        {
            return Of(new[,] { { first.Real } }, new[,] { { rate } }, new[,] { { Numerator(first).Real / rate } }, direct);
        }

        // What is left of the numerator when the direct part is taken out is slope (x - last) + Numerator(last).
        double slope = section.Room == 0 ? (first - section.Zeros[0] + (last - section.Zeros[1])).Real : section.Zeros.Count;
        double second = Math.Max(last.Magnitude, slowest);
        double lag = first.Imaginary * first.Imaginary / second;
        return Of(
            new[,] { { first.Real, -lag }, { second, last.Real } }, new[,] { { rate }, { 0 } },
            new[,] { { slope / rate, Numerator(last).Real / rate / second } }, direct);
    }

    private sealed record Section(List<Complex> Poles, List<Complex> Zeros)
    {
        public int Room => Poles.Count - Zeros.Count;
    }
}
