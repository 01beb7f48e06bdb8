using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>Keeps each step within what the model's known frequencies and its delays allow.</summary>
internal sealed class StepBound
{
    /// <summary>
    /// How far the fastest wave may turn in one step. A radian is no whole share of a period, so no harmonic is met at one phase
    /// throughout.
    /// </summary>
    public const double MaxTurn = 1;

    private readonly RunSettings _settings;
    private readonly Routine? _frequency;
    private readonly LongSteps? _delays;
    private readonly double _fixed = double.PositiveInfinity;

    public StepBound(RunState run, LongSteps? delays)
    {
        _settings = run.Settings;
        _delays = delays;
        GraphProgram frequency = run.Programs.Frequency;
        if (frequency.Results[0].TryGetConstant(out double constant))
        {
            _fixed = Longest(constant);
        }
        else
        {
            _frequency = frequency.Bind(run.Memory);
        }
    }

    /// <summary>Whether there is any bound at all.</summary>
    public bool IsAny => _frequency is not null || _delays is not null || double.IsFinite(_fixed);

    /// <summary>The furthest that a step from a point may go, given a limit that it must not pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Limit(double time, ReadOnlySpan<double> state, double limit)
    {
        double longest = _frequency is null ? _fixed : Longest(_frequency.Evaluate(time, state)[0]);
        double bound = time + (_delays is null ? longest : Scalars.Min(longest, _delays.Longest));
        return bound < limit - _settings.Rounding(limit) ? bound : limit;
    }

    /// <summary>A wave so fast that a run could never follow it, or one that has no value, sets no bound.</summary>
    private double Longest(double frequency) =>
        MaxTurn / frequency is var step && step > _settings.ShortestBound ? step : double.PositiveInfinity;
}
