namespace BdHost.Kernel;

/// <summary>The starting step of Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, section II.4.</summary>
internal readonly ref struct FirstStep(OdeSystem system, Tolerance tolerance, Span<double> probe, Span<double> probeRates)
{
    private readonly Span<double> _probe = probe;
    private readonly Span<double> _probeRates = probeRates;

    /// <summary>Guesses a step from the first two derivatives, at the cost of one evaluation.</summary>
    public double Choose(double time, double limit, ReadOnlySpan<double> state, ReadOnlySpan<double> rates, int errorOrder)
    {
        tolerance.Scales?.Foresee(system, time, state, limit - time);
        double size = tolerance.Norm(state, state);
        double speed = tolerance.Norm(rates, state);
        double trial = size > 1e-5 && speed > 1e-5 && double.IsFinite(speed) ? 0.01 * size / speed : 1e-6 * (limit - time);
        trial = Math.Max(trial, StepControl.Shortest(time));
        double euler = Math.Min(trial, limit - time);
        for (int i = 0; i < state.Length; i++)
        {
            _probe[i] = state[i] + euler * rates[i];
        }

        system.Derivatives(Math.Min(time + euler, limit), _probe, _probeRates);
        for (int i = 0; i < state.Length; i++)
        {
            _probeRates[i] -= rates[i];
        }

        // The book's rule takes the unit of time for granted. Here that unit is the longest step that it would allow.
        double longest = 100 * trial;
        double change = longest * Math.Max(speed, longest * tolerance.Norm(_probeRates, state) / euler);
        return double.IsFinite(change) ? longest * Math.Min(1, Math.Pow(0.01 / change, 1.0 / errorOrder)) : trial;
    }
}
