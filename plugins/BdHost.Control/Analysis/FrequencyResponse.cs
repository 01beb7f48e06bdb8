namespace BdHost.Control;

/// <summary>A system's gain and phase along the frequency axis, factor by factor.</summary>
internal sealed class FrequencyResponse(ZeroPoleGain system)
{
    private readonly ZeroPoleGain _system = system.Cancelled();

    public Complex At(double frequency)
    {
        Complex value = Factors.Ratio(_system.Gain, _system.Zeros, _system.Poles, root => Distance(frequency, root));
        return Complex.IsFinite(value) ? value : double.PositiveInfinity;
    }

    /// <summary>The phases, with no jumps of a turn however far apart the frequencies are. The first is from -pi to pi.</summary>
    public double[] Phases(double[] frequencies)
    {
        double[] phases = Array.ConvertAll(frequencies, Phase);
        double turns = Math.Ceiling(phases[0] / Math.Tau - 0.5);
        return Array.ConvertAll(phases, phase => phase - turns * Math.Tau);
    }

    /// <summary>
    /// The phase as a Bode plot has it: from -pi / 2 for each integrator, and a further -pi for a negative gain.
    /// </summary>
    public double PhaseFromDc(double frequency) =>
        Phase(frequency) - Math.Tau * Math.Round((Phase(0) + (_system.Integrators + 1) * Math.PI / 2) / Math.Tau);

    private double Phase(double frequency) => (_system.Gain < 0 ? Math.PI : 0)
        + _system.Zeros.Sum(zero => Angle(frequency, zero)) - _system.Poles.Sum(pole => Angle(frequency, pole));

    /// <summary>j w - root, or exp(j w T) - root, which is taken about 1 so that a slow root loses no digits.</summary>
    private Complex Distance(double frequency, Complex root) => _system.Period is { } period
        ? new Complex(-2 * Math.Pow(Math.Sin(frequency * period / 2), 2), Math.Sin(frequency * period)) - (root - 1)
        : new Complex(0, frequency) - root;

    /// <summary>The angle of that distance, on a branch that it never leaves. An undamped root counts as barely stable.</summary>
    private double Angle(double frequency, Complex root)
    {
        Complex distance = Distance(frequency, root);
        if (distance == 0)
        {
            return Math.PI / 2;
        }

        if (_system.Period is not { } period)
        {
            return root.Real <= 0 ? distance.Phase : Math.PI + (-distance).Phase;
        }

        double turned = frequency * period;
        return root.Magnitude <= 1 + Rounding.Accumulated
            ? turned + (distance * Complex.FromPolarCoordinates(1, -turned)).Phase
            : (-root).Phase + (distance / -root).Phase;
    }
}
