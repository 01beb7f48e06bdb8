namespace BdHost.Kernel;

/// <summary>The outcome of one run of a <see cref="Sweep"/>.</summary>
public sealed class SweepRow
{
    internal SweepRow(long run, Signal[] parameters) => (Run, Parameters) = (run, parameters);

    /// <summary>The run's number, from 0.</summary>
    public long Run { get; }

    /// <summary>The value of each of <see cref="Sweep.Parameters"/>.</summary>
    public IReadOnlyList<Signal> Parameters { get; }

    /// <summary>The value of each of <see cref="Sweep.Columns"/> at the end of the run; none if it failed.</summary>
    public IReadOnlyList<double> Values { get; internal set; } = [];

    /// <summary>Why the run failed, on one line; or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>The reason names no file, so that it is the same wherever the model is kept.</summary>
    internal void Fail(ModelException fault) => Failure = (fault is DiagnosticException { Diagnostics: var all }
        ? string.Join("; ", all.Where(one => one.Severity == Severity.Error).Select(one => one.Block is null ? one.Message : $"block '{one.Block}': {one.Message}"))
        : fault.Message).ReplaceLineEndings(" ");
}
