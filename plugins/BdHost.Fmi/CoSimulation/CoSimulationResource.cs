namespace BdHost.Fmi;

/// <summary>An instance for Co-Simulation. Its states are its outputs, and whether it has started and has ended.</summary>
internal sealed class CoSimulationResource(FmuSetup setup, FmuInputs inputs, VariableSet outputs, ResourceContext context)
    : FmuResource(setup, inputs, context)
{
    // Ticks are computed from their numbers, so the time between two differs from the period by rounding.
    private const double RoundingShare = 1e-14;

    private double _time = context.StartTime;
    private double? _lastStep;
    private bool _isInitialized;

    /// <summary>Steps to a tick.</summary>
    /// <param name="time">The tick.</param>
    /// <param name="period">The clock's period.</param>
    /// <param name="held">The inputs and settings since the tick before.</param>
    /// <param name="results">Takes the outputs, and whether the FMU has ended the run.</param>
    public void Step(double time, double period, ReadOnlySpan<double> held, Span<double> results)
    {
        // Only an analysis asks for the next states without letting time pass.
        if (time <= _time)
        {
            throw new ModelException(
                "Co-Simulation hides the FMU's states, so it cannot be linearised or trimmed; use Model Exchange");
        }

        double rounding = RoundingShare * Math.Max(Math.Abs(time), Math.Abs(Context.StartTime));
        double step = Math.Abs(time - _time - period) <= rounding ? period : time - _time;
        if (!Setup.Kind.CanVaryStep && step != (_lastStep ?? step))
        {
            throw new ModelException($"the FMU cannot vary its step, but one of {Words.Number(step)} follows one of "
                + $"{Words.Number(_lastStep!.Value)}; keep the clock's period, and make its offset the start time");
        }

        SetInputs(held);
        bool hasEnded = Instance.DoStep(_time, step);
        _time = time;
        _lastStep = step;
        ReadOutputs(results);
        results[^1] = hasEnded ? 1 : 0;
    }

    protected override void Initialize(ResourceCall arguments)
    {
        SetInitialInputs(arguments.Inputs);
        Instance.Get(outputs, arguments.States);
        foreach (ref double output in arguments.States)
        {
            output = double.IsFinite(output) ? output : 0;
        }

        arguments.States[outputs.Count] = 1;
    }

    protected override bool OnInstant(ResourceCall arguments)
    {
        if (!_isInitialized)
        {
            Instance.ExitInitializationMode();
            _isInitialized = true;
            ReadOutputs(arguments.States);
        }

        return false;
    }

    protected override object Save() => new Saved(Instance.Save(), [.. Given], _time, _lastStep);

    protected override void Restore(object saved)
    {
        (object state, double[] given, _time, _lastStep) = (Saved)saved;
        Instance.Restore(state);
        given.CopyTo(Given, 0);
    }

    private void ReadOutputs(Span<double> values)
    {
        Instance.Get(outputs, values);
        RequireFinite(outputs, values, "its output");
    }

    private sealed record Saved(object State, double[] Given, double Time, double? LastStep);
}
