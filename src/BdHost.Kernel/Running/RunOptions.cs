namespace BdHost.Kernel;

/// <summary>How one run differs from the model's own settings, and where its output goes.</summary>
public sealed record RunOptions
{
    /// <summary>Settings that take the place of the model's.</summary>
    public Experiment? Experiment { get; init; }

    /// <summary>Values for the model's params.</summary>
    public IReadOnlyDictionary<string, Signal>? Parameters { get; init; }

    /// <summary>Receives each row as it is made.</summary>
    public IRowSink? Rows { get; init; }

    /// <summary>Receives what blocks print.</summary>
    public TextWriter? Log { get; init; }

    /// <summary>Is told of trouble that does not end the run, such as steps so short that it will take very long.</summary>
    public Action<Diagnostic>? Warn { get; init; }

    /// <summary>Whether display blocks record, for <see cref="Simulation.Figures"/>.</summary>
    public bool RecordFigures { get; init; }

    /// <summary>Is told the time reached, now and then, on the thread that runs.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether to interpret the graph and emit no code, as tests of that code do.</summary>
    internal bool Interpret { get; init; }

    /// <summary>What to find out about the columns over the whole run, in place of the displays.</summary>
    internal ColumnSummary[] Summaries { get; init; } = [];
}

/// <summary>Takes the rows of a run as they are made.</summary>
public interface IRowSink
{
    /// <summary>Called once, before the first row, with the names of the columns after the time.</summary>
    void Begin(IReadOnlyList<string> columns);

    /// <summary>Takes a row. The span is valid only during the call. An exception ends the run, and reaches its caller.</summary>
    void Write(double time, ReadOnlySpan<double> values);
}

/// <summary>How much work a run has done.</summary>
/// <param name="Steps">Accepted steps.</param>
/// <param name="Evaluations">Evaluations of the derivatives.</param>
/// <param name="Jacobians">Evaluations of their Jacobian.</param>
/// <param name="Events">Instants at which a crossing was located, or a handler ran.</param>
/// <param name="Ticks">Ticks of clocks.</param>
/// <param name="Rows">Rows of results.</param>
public readonly record struct RunStatistics(long Steps, long Evaluations, long Jacobians, long Events, long Ticks, long Rows);
