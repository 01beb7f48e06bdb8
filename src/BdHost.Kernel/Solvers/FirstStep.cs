namespace BdHost.Kernel;

/// <summary>The starting step of Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, section II.4.</summary>
internal readonly ref struct FirstStep(OdeSystem system, Tolerance tolerance, Span<double> probe, Span<double> probeRates)
{
    // The book's values. The trial step changes the state by this share, and the chosen step aims at this error, in tolerances.
    private const double TrialChange = 0.01;
    private const double TargetError = 0.01;
    private const double MaxGrowthFromTrial = 100;

    // A state or a rate below this, in tolerances, gives no time scale. The trial is then this share of the time that is left.
    private const double NegligibleNorm = 1e-5;
    private const double FallbackShare = 1e-6;

    private readonly Span<double> _probe = probe;
    private readonly Span<double> _probeRates = probeRates;

    /// <summary>Guesses a step from the first two derivatives, at the cost of one evaluation.</summary>
    public double Choose(double time, double limit, ReadOnlySpan<double> state, ReadOnlySpan<double> rates, int errorOrder)
    {
        tolerance.Scales?.PredictSizes(system, time, state, limit - time);
        double size = tolerance.Norm(state, state);
        double speed = tolerance.Norm(rates, state);
        bool hasTimeScale = size > NegligibleNorm && speed > NegligibleNorm && double.IsFinite(speed);
        double trial = hasTimeScale ? TrialChange * size / speed : FallbackShare * (limit - time);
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
        double longest = MaxGrowthFromTrial * trial;
        double change = longest * Math.Max(speed, longest * tolerance.Norm(_probeRates, state) / euler);
        return double.IsFinite(change) ? longest * Math.Min(1, Math.Pow(TargetError / change, 1.0 / errorOrder)) : trial;
    }
}
