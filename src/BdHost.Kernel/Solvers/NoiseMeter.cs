namespace BdHost.Kernel;

/// <summary>Measures how much error the rounding in a model's derivatives puts into each state over a step.</summary>
/// <param name="derivatives">The derivatives.</param>
/// <param name="memory">The run's memory.</param>
internal sealed class NoiseMeter(GraphProgram derivatives, RunMemory memory)
{
    /// <summary>The error that is allowed, as a multiple of the noise that is measured.</summary>
    public const double Margin = 100;

    // Every value is moved by a few units in the last place, a few times.
    private const int Probes = 3;
    private const double Jitter = 4 * StepControl.Epsilon;

    /// <summary>The states whose damping is wanted are probed in this many groups at most.</summary>
    /// <remarks>It is a prime, so that neighbours on a regular grid seldom share a group.</remarks>
    private const int MaxGroups = 61;

    private readonly double[] _point = new double[derivatives.Count];
    private readonly double[] _rates = new double[derivatives.Count];
    private readonly double[] _others = new double[derivatives.Count];
    private readonly InterpretedRoutine _routine = derivatives.Interpret(memory);
    private Func<int, double>? _jitter;
    private int _probe;

    /// <param name="system">The equations as the solver sees them.</param>
    /// <param name="time">Where the step starts.</param>
    /// <param name="state">The states there.</param>
    /// <param name="step">Its length.</param>
    /// <param name="uncertainties">How much of each state is itself noise.</param>
    /// <param name="allowed">The error that each state is allowed already.</param>
    /// <param name="errors">Takes the error to allow in each state.</param>
    public void Measure(
        OdeSystem system, double time, ReadOnlySpan<double> state, double step, ReadOnlySpan<double> uncertainties,
        ReadOnlySpan<double> allowed, Span<double> errors)
    {
        _jitter ??= position => Jitter * Spread(position);
        _routine.Run(time, state, _rates);
        errors.Clear();
        for (_probe = 1; _probe <= Probes; _probe++)
        {
            for (int i = 0; i < _point.Length; i++)
            {
                _point[i] = state[i] + Spread(i) * uncertainties[i];
            }

            _routine.RunRoughly(time + Math.Min(step, _probe * StepControl.Epsilon * Math.Abs(time)), _point, _others, _jitter);
            for (int i = 0; i < _point.Length; i++)
            {
                errors[i] = double.MaxNumber(errors[i], Margin * step * Math.Abs(_others[i] - _rates[i]));
            }
        }

        Damp(system, time, state, step, allowed, errors);
    }

    /// <summary>A number from -1 to 1. Multiples of the golden ratio spread evenly, and differently for each probe.</summary>
    private double Spread(int index) => 2 * (GoldenRatio.Fraction * _probe * (index + 1) % 1) - 1;

    /// <summary>A state that is pulled back within the step gathers noise only for as long as that takes.</summary>
    private void Damp(
        OdeSystem system, double time, ReadOnlySpan<double> state, double step, ReadOnlySpan<double> allowed, Span<double> errors)
    {
        bool hasRates = false;
        for (int group = 0; group < Math.Min(MaxGroups, _point.Length); group++)
        {
            state[.._point.Length].CopyTo(_point);
            for (int i = group; i < _point.Length; i += MaxGroups)
            {
                _point[i] += errors[i] > allowed[i] && double.IsFinite(errors[i]) ? errors[i] : 0;
            }

            if (state[.._point.Length].SequenceEqual(_point))
            {
                continue;
            }

            if (!hasRates)
            {
                system.Derivatives(time, state, _rates);
                hasRates = true;
            }

            system.Derivatives(time, _point, _others);
            for (int i = group; i < _point.Length; i += MaxGroups)
            {
                errors[i] /= _point[i] == state[i] ? 1 : double.MaxNumber(1, step * Math.Abs(_others[i] - _rates[i]) / errors[i]);
            }
        }
    }
}
