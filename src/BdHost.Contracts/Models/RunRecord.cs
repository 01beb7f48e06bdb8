namespace BdHost;

/// <summary>All that is known of a run that has ended, but for its rows.</summary>
public sealed record RunRecord
{
    internal RunRecord(CompiledModel model, ExperimentSettings settings)
    {
        Model = model;
        Settings = settings;
    }

    /// <summary>The model that ran.</summary>
    public CompiledModel Model { get; }

    /// <summary>The settings that it had, with the defaults filled in.</summary>
    public ExperimentSettings Settings { get; }

    /// <summary>Whether its solver takes steps of one length.</summary>
    public bool HasFixedStep { get; internal init; }

    /// <summary>The value that each param had, in the model's order.</summary>
    public IReadOnlyList<KeyValuePair<string, Signal>> Parameters { get; internal init; } = [];

    /// <summary>The time that it reached.</summary>
    public double Time { get; internal init; }

    /// <summary>The name of the block that ended it, as STOP does; or null.</summary>
    public string? StoppedBy { get; internal init; }

    /// <summary>Why it did not reach its end; none if it did.</summary>
    public IReadOnlyList<ModelProblem> Errors { get; internal init; } = [];

    /// <summary>Trouble that did not end it.</summary>
    public IReadOnlyList<ModelProblem> Warnings { get; internal init; } = [];

    /// <summary>
    /// If figures were recorded: what each display block drew, a plot of each of the first twelve watched signals under the
    /// signal's name, and what the script drew, such as Bode plots. The names need not differ.
    /// </summary>
    public IReadOnlyList<(string Block, Figure Figure)> Figures { get; internal init; } = [];

    /// <summary>Why the figures could not be made; none if they were.</summary>
    public IReadOnlyList<ModelProblem> FigureErrors { get; internal init; } = [];

    /// <summary>Accepted steps.</summary>
    public long Steps { get; internal init; }

    /// <summary>Evaluations of the derivatives.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>Evaluations of their Jacobian.</summary>
    public long Jacobians { get; internal init; }

    /// <summary>Instants at which a crossing was located, or a handler ran.</summary>
    public long Events { get; internal init; }

    /// <summary>Ticks of clocks.</summary>
    public long Ticks { get; internal init; }

    /// <summary>Rows of results.</summary>
    public long Rows { get; internal init; }

    /// <summary>How long the model took to read, if it was read for this run.</summary>
    public TimeSpan? LoadDuration { get; internal init; }

    /// <summary>How long it took to compile, if it was compiled for this run.</summary>
    public TimeSpan? CompileDuration { get; internal init; }

    /// <summary>How long the run took.</summary>
    public TimeSpan RunDuration { get; internal init; }
}
