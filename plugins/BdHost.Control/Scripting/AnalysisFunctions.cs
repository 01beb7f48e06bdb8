namespace BdHost.Control;

/// <summary>The functions that give a system's figures.</summary>
[ScriptGlobals]
internal static class AnalysisFunctions
{
    [Script("poles", "The poles of a system, sorted by real and then imaginary part.")]
    public static Complex[] Poles(object G) => LinearSystem.From(G).Poles();

    [Script("zeros", "The zeros of a system, sorted by real and then imaginary part.")]
    public static Complex[] Zeros(object G) => G is LinearSystem or IReadOnlyDictionary<string, object?>
        ? LinearSystem.From(G).Zeros()
        : throw new ModelException("zeros(G) gives the zeros of a system; for an array of them, write np.zeros");

    [Script("dcgain", "The gain of a system at zero frequency.")]
    public static Signal DcGain(object G) => LinearSystem.From(G).DcGain();

    [Script("damp", "The (natural frequencies, damping ratios, poles) of a system.")]
    public static (double[] Frequencies, double[] Ratios, Complex[] Poles) Damping(object G)
    {
        LinearSystem system = LinearSystem.From(G);
        Complex[] poles = system.Poles();
        Complex[] rates = Array.ConvertAll(poles, pole =>
            system.Period is not { } period ? pole : pole == 0 ? double.NegativeInfinity : Complex.Log(pole) / period);
        static double Ratio(Complex rate) => Math.Sin(Math.Atan2(-rate.Real, Math.Abs(rate.Imaginary))) + 0.0;
        return (Array.ConvertAll(rates, Complex.Abs), Array.ConvertAll(rates, Ratio), poles);
    }

    [Script("margin", "The (gm, pm, wcg, wcp) of an open loop: the gain margin as a ratio, the phase margin in degrees, "
        + "and their frequencies in rad/s.")]
    public static (double Gain, double Phase, double PhaseCrossover, double GainCrossover) Margin(object G)
    {
        Margins margins = Margins.Of(LinearSystem.From(G).Factors);
        return (margins.Gain, margins.Phase, margins.PhaseCrossover, margins.GainCrossover);
    }

    [Script("bandwidth", "The first frequency, in rad/s, at which the gain is 3 dB below that at zero frequency.")]
    public static double Bandwidth(object G, double dbdrop = -3) => dbdrop < 0
        ? Margins.Bandwidth(LinearSystem.From(G).Factors, dbdrop)
        : throw new ModelException("dbdrop must be negative");

    [Script("frequency_response", "The (magnitude, phase, omega) at frequencies in rad/s. The phase is in radians, unwrapped.")]
    public static (double[] Magnitude, double[] Phase, double[] Omega) Response(object G, Signal? omega = null)
    {
        ZeroPoleGain system = LinearSystem.From(G).Factors;
        double[] at = omega is null ? FrequencyGrid.For([system]) : Arguments.Frequencies(omega);
        var response = new FrequencyResponse(system);
        return (Array.ConvertAll(at, frequency => response.At(frequency).Magnitude), response.Phases(at), at);
    }

    [Script("step_info", "A dict of the step response's RiseTime, SettlingTime, Overshoot, Peak, PeakTime and more.")]
    public static OrderedDictionary<string, object?> StepInfo(
        object G, double SettlingTimeThreshold = 0.02, double[]? RiseTimeLimits = null) =>
        StepFigures.Of(LinearSystem.From(G).Factors, SettlingTimeThreshold, RiseTimeLimits ?? [0.1, 0.9]);

    [Script("step_response", "The (t, y) of the response to a unit step, until the time T or at the times T.")]
    public static (double[] Times, double[] Values) Step(object G, Signal? T = null) =>
        StepResponse.Of(LinearSystem.From(G).Factors, T);
}
