namespace BdHost;

/// <summary>The settings of a run, as a script's <c>experiment(...)</c> gives them. One that is null is not given.</summary>
/// <remarks>
/// Plugins use this where programs use the kernel's <c>Experiment</c>, since a plugin cannot reference the kernel. It leaves out
/// what takes effect only when a diagram is compiled.
/// </remarks>
public sealed record ExperimentSettings
{
    /// <summary>When the run starts: <c>t0</c>.</summary>
    public double? StartTime { get; init; }

    /// <summary>When it ends: <c>T</c>.</summary>
    public double? EndTime { get; init; }

    /// <summary>The time between rows: <c>dt</c>.</summary>
    public double? OutputInterval { get; init; }

    /// <summary>The times of the rows, ascending, instead: <c>times</c>.</summary>
    public IReadOnlyList<double>? OutputTimes { get; init; }

    /// <summary>The solver's name.</summary>
    public string? Solver { get; init; }

    /// <summary>The error allowed in a step as a share of each state: <c>rtol</c>.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>The error allowed besides: <c>atol</c>.</summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>The longest step, and the step of a fixed-step solver: <c>max_step</c>.</summary>
    public double? MaxStep { get; init; }
}
