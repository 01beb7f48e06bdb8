namespace BdHost.Kernel;

/// <summary>A run's differential equations, as its solver sees them.</summary>
internal sealed class ModelSystem(ModelPrograms programs, RunMemory memory) : OdeSystem
{
    private readonly Routine _derivatives = programs.Derivatives.Bind(memory);
    private Routine? _jacobian;

    public long Evaluations { get; set; }

    public long Jacobians { get; private set; }

    /// <summary>A whole step of the default method as one routine, if the diagram is small enough for that to pay.</summary>
    public (Routine Step, Routine? Waves)? InlinedStep =>
        field ??= programs.Inlined.Step is ({ } step, var waves) ? (step.Bind(memory), waves?.Bind(memory)) : null;

    public override int Size => programs.Layout.StateCount;

    public override SparsePattern JacobianPattern
    {
        get
        {
            _jacobian ??= programs.Jacobian.Entries.Bind(memory);
            return programs.Jacobian.Pattern;
        }
    }

    public override void Derivatives(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        Evaluations++;
        _derivatives.Run(time, state, rates);
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries)
    {
        Jacobians++;
        (_jacobian ??= programs.Jacobian.Entries.Bind(memory)).Run(time, state, entries);
    }
}

/// <summary>Takes the solver's place in a diagram with no continuous state, so that one loop serves all diagrams.</summary>
internal sealed class TimeOnlySolver(double step) : Solver
{
    private double _time, _origin;
    private long _taken;

    public override double Time => _time;

    public override ReadOnlySpan<double> State => [];

    public override void Restart(double time, ReadOnlySpan<double> state) => (_time, _origin, _taken) = (time, time, 0);

    public override StepOutcome Advance(double limit)
    {
        double next = _origin + (_taken + 1) * step;
        _taken += next <= limit + 1e-9 * step ? 1 : 0;
        _time = next >= limit - 1e-9 * step ? limit : next;
        return StepOutcome.Accepted;
    }

    public override void Interpolate(double time, Span<double> state)
    {
    }
}
