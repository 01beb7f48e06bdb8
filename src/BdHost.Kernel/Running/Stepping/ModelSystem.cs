namespace BdHost.Kernel;

/// <summary>
/// A run's differential equations with every switch frozen, as its solver sees them, and its step as it is compiled.
/// </summary>
internal sealed class ModelSystem(RunState run, ColumnSummary[] summaries) : ScaledSystem(run.Tolerance)
{
    private readonly Routine _derivatives = run.Programs.Derivatives.Bind(run.Memory);
    private Routine? _jacobian;
    private CompiledDormandPrince? _compiled;
    private bool _isWatched;

    public long Evaluations => run.Evaluations + (_compiled?.Attempts ?? 0) * (Tableaux.DormandPrince54.Stages - 1);

    public override CompiledDormandPrince? CompiledSolver
    {
        get
        {
            if (_compiled is null && run.Programs.Steps.Attempt is { } attempt)
            {
                StepFrame frame = Frame(attempt.Program.Layout);
                _compiled = new CompiledDormandPrince(
                    this, run.Settings.Options, frame, attempt.Program.Bind(run.Memory),
                        BoundTimeInputs.Of(attempt.Inputs, frame, run.Memory));
            }

            return _compiled;
        }
    }

    public override StepFrame? FrameToFill => FindWatch() is { } watch ? Frame(watch.Program.Layout) : null;

    public override int Size => run.Programs.Layout.StateCount;

    public override SparsePattern JacobianPattern
    {
        get
        {
            _jacobian ??= run.Programs.Jacobian.Entries.Bind(run.Memory);
            return run.Programs.Jacobian.Pattern;
        }
    }

    public override void Derivatives(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        run.Evaluations++;
        _derivatives.Run(time, state, rates);
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries)
    {
        run.Jacobians++;
        (_jacobian ??= run.Programs.Jacobian.Entries.Bind(run.Memory)).Run(time, state, entries);
    }

    /// <summary>What looks at the steps in the frame; null if nothing needs to, or if that could not be compiled.</summary>
    public StepWatch? Watch { get; private set; }

    /// <summary>For <see cref="QuietSteps"/>: null unless the solver is compiled, and so is any watch it needs.</summary>
    public CompiledDormandPrince? QuietSolver => Watch is not null || !_isWatched ? _compiled : null;

    private WatchProgram? FindWatch()
    {
        _isWatched = run.Programs.DelaySources.Length > 0
            || Array.Exists(WatchProgram.SignalsOf(run.Programs, []), signal => signal.DependsOn(Dependence.Continuous))
            || summaries.Length > 0;
        return _isWatched ? run.Programs.Steps.WatchWith(summaries) : null;
    }

    /// <summary>The run's frame, with room for a program's layout and for the watch.</summary>
    private StepFrame Frame(Layout layout)
    {
        if (run.Frame is null)
        {
            WatchProgram? watch = FindWatch();
            run.Frame = new StepFrame(Size, (watch?.Program.Layout ?? layout).StateCount);
            Watch = watch is null ? null : new StepWatch(watch, run.Frame, run.Memory);
        }

        return run.Frame;
    }
}

/// <summary>Takes the solver's place in a diagram with no continuous state, so that one loop serves all diagrams.</summary>
internal sealed class TimeOnlySolver(double step) : Solver
{
    private double _time, _origin;
    private long _taken;

    public override double Time => _time;

    public override ReadOnlySpan<double> State => [];

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        _time = time;
        _origin = time;
        _taken = 0;
    }

    public override StepOutcome Advance(double limit)
    {
        const double RoundingShare = 1e-9;
        double next = _origin + (_taken + 1) * step;
        _taken += next <= limit + RoundingShare * step ? 1 : 0;
        _time = next >= limit - RoundingShare * step ? limit : next;
        return StepOutcome.Accepted;
    }

    public override void Interpolate(double time, Span<double> state)
    {
    }
}
