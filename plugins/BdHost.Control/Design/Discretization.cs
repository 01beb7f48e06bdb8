using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>Turns a continuous system into a sampled one.</summary>
internal static class Discretization
{
    public static LinearSystem Sample(LinearSystem system, double period, string method, double? prewarpFrequency)
    {
        if (system.Period is { } present)
        {
            throw new ModelException($"the system is already sampled, every {Numerals.Show(present)} s");
        }

        bool isTustin = method is "tustin" or "bilinear";
        if (prewarpFrequency is { } frequency && !(isTustin && frequency > 0 && frequency * period < Math.PI))
        {
            throw new ModelException("prewarp_frequency goes with \"tustin\", and lies between 0 and pi / dt");
        }

        double rate = prewarpFrequency is { } kept ? kept / Math.Tan(kept * period / 2) : 2 / period;
        return (method, system.Form) switch
        {
            ("zoh", SystemForm.Matrices) => LinearSystem.Of(Hold(system.Matrices, period), period),
            ("zoh", _) => LinearSystem.Of(Hold(system.Factors, period), system.Form),
            (_, SystemForm.Matrices) when isTustin => LinearSystem.Of(Tustin(system.Matrices, rate), period),
            _ when isTustin => LinearSystem.Of(Tustin(system.Factors, rate, period), system.Form),
            ("matched", SystemForm.Matrices) => LinearSystem.Of(Matched(system.Factors, period), SystemForm.Factors).AsMatrices(),
            ("matched", _) => LinearSystem.Of(Matched(system.Factors, period), system.Form),
            _ => throw new ModelException($"the method \"{method}\" is none of \"zoh\", \"tustin\" and \"matched\""),
        };
    }

    /// <summary>Puts rate (z - 1) / (z + 1) for s.</summary>
    public static ZeroPoleGain Tustin(ZeroPoleGain system, double rate, double period) =>
        system.Substituted(rate, -rate, 1, 1, period);

    private static StateSpace Hold(StateSpace system, double period)
    {
        (Matrix phi, Matrix gamma) = system.States == 0 ? (system.A, system.B) : Sampling.Hold(system.A, system.B, period);
        return system with { A = phi, B = gamma };
    }

    /// <summary>Each pole p goes to exp(p T), and each factor that the two sides share stays shared.</summary>
    private static ZeroPoleGain Hold(ZeroPoleGain system, double period)
    {
        ZeroPoleGain least = system.Cancelled();
        ZeroPoleGain held = Factoring.Of(Hold(Cascade.Of(least), period), period);
        Complex[] shared = Moved(RootSet.Split(system.Poles, least.Poles).First, period);
        List<Complex> zeros = [.. held.Zeros];
        if (least.Zeros.Contains(0) && RootSet.Nearest(zeros, 1) is var blocking and >= 0)
        {
            // A hold keeps the gain at zero frequency, so what blocks a constant still does.
            zeros[blocking] = 1;
        }

        return new([.. RootSet.Paired(zeros), .. shared], [.. Moved(least.Poles, period), .. shared], held.Gain, period);
    }

    private static StateSpace Tustin(StateSpace system, double rate)
    {
        Matrix identity = Dense.Identity(system.States);
        Matrix inverse = (rate * identity - system.A).TrySolve(identity)
            ?? throw new ModelException($"Tustin's rule cannot sample a pole at {Numerals.Show(rate)}; take another period");
        return new StateSpace(
            identity + 2 * inverse * system.A, 2 * inverse * system.B, rate * system.C * inverse,
            system.D + system.C * inverse * system.B);
    }

    /// <summary>Poles and zeros go to exp(r T), and the gains agree at low frequency, also where there are integrators.</summary>
    private static ZeroPoleGain Matched(ZeroPoleGain system, double period)
    {
        Complex gain = Factors.Ratio(system.Gain, system.Zeros, system.Poles,
            root => root == 0 ? 1 / period : root / (Complex.Exp(root * period) - 1));
        return new ZeroPoleGain(Moved(system.Zeros, period), Moved(system.Poles, period), gain.Real, period);
    }

    private static Complex[] Moved(Complex[] roots, double period) => Array.ConvertAll(roots, root =>
        Complex.FromPolarCoordinates(Rounding.RequireFinite(Math.Exp(root.Real * period)), root.Imaginary * period));
}
