namespace BdHost.Kernel;

/// <summary>The settings of a run. One that is null takes its default.</summary>
public sealed record Experiment
{
    /// <summary>When the run starts: <c>t0</c>, by default 0.</summary>
    public double? StartTime { get; init; }

    /// <summary>When it ends: <c>T</c>, by default the last of <see cref="OutputTimes"/>, or else 5.</summary>
    public double? EndTime { get; init; }

    /// <summary>The time between rows: <c>dt</c>. It never changes the steps taken. By default each step gives a row.</summary>
    public double? OutputInterval { get; init; }

    /// <summary>The times of the rows, ascending, instead: <c>times</c>.</summary>
    public IReadOnlyList<double>? OutputTimes { get; init; }

    /// <summary>The solver's name, by default <c>auto</c>.</summary>
    public string? Solver { get; init; }

    /// <summary>The error allowed in a step as a share of each state: <c>rtol</c>, by default 1e-6.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>The absolute error allowed in a step: <c>atol</c>, by default scaled to each state.</summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>The longest step: <c>max_step</c>. By default 1/100 of the run, or 1/1000 for a fixed-step solver.</summary>
    public double? MaxStep { get; init; }

    /// <summary>Whether algebraic loops are solved and not refused. It counts when the diagram is compiled.</summary>
    public bool? SolveAlgebraicLoops { get; init; }

    /// <summary>These settings, with those that <paramref name="overrides"/> gives in their place.</summary>
    public Experiment With(Experiment? overrides) => overrides is null ? this : new Experiment
    {
        StartTime = overrides.StartTime ?? StartTime,
        EndTime = overrides.EndTime ?? EndTime,
        OutputInterval = overrides.OutputInterval ?? (overrides.OutputTimes is null ? OutputInterval : null),
        OutputTimes = overrides.OutputTimes ?? (overrides.OutputInterval is null ? OutputTimes : null),
        Solver = overrides.Solver ?? Solver,
        RelativeTolerance = overrides.RelativeTolerance ?? RelativeTolerance,
        AbsoluteTolerance = overrides.AbsoluteTolerance ?? AbsoluteTolerance,
        MaxStep = overrides.MaxStep ?? MaxStep,
        SolveAlgebraicLoops = overrides.SolveAlgebraicLoops ?? SolveAlgebraicLoops,
    };
}
