using BdHost;

namespace Acme.Tanks;

/// <summary>The explicit midpoint rule, with a straight line for its dense output.</summary>
[Solver("midpoint", IsFixedStep = true)]
public sealed class Midpoint(OdeSystem system, SolverOptions options) : Solver
{
    private readonly double[] _state = new double[system.Size];
    private readonly double[] _middle = new double[system.Size];
    private readonly double[] _rates = new double[system.Size];
    private double _time;

    public override double Time => _time;

    public override ReadOnlySpan<double> State => _state;

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        _time = time;
        state.CopyTo(_state);
    }

    public override StepOutcome Advance(double limit)
    {
        double end = limit - _time < 1.001 * options.MaxStep ? limit : _time + options.MaxStep;
        system.Derivatives(_time, _state, _rates);
        Interpolate((_time + end) / 2, _middle);
        system.Derivatives((_time + end) / 2, _middle, _rates);
        if (!Array.TrueForAll(_rates, double.IsFinite))
        {
            return StepOutcome.NotFinite;
        }

        Interpolate(end, _state);
        _time = end;
        return StepOutcome.Accepted;
    }

    public override void Interpolate(double time, Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = _state[i] + (time - _time) * _rates[i];
        }
    }
}
