namespace BdHost.Kernel;

/// <summary>The outcome of one run of a <see cref="Sweep"/>.</summary>
public sealed class SweepRow
{
    private readonly Sweep _sweep;

    // Another thread watches these for the end of the run.
    private volatile IReadOnlyList<double>? _values;
    private volatile string? _failure;

    internal SweepRow(Sweep sweep, long run)
    {
        _sweep = sweep;
        Run = run;
        Parameters = sweep.ParametersOf(run);
    }

    /// <summary>The run's number, from 0.</summary>
    public long Run { get; }

    /// <summary>The value of each of <see cref="Sweep.Parameters"/>.</summary>
    public IReadOnlyList<Signal> Parameters { get; }

    /// <summary>The value of each of <see cref="Sweep.Columns"/> at the end of the run; none if it failed.</summary>
    public IReadOnlyList<double> Values
    {
        get => _values ?? [];
        internal set => _values = value;
    }

    /// <summary>Why the run failed, on one line; or null.</summary>
    public string? Failure => _failure;

    internal bool HasEnded => _values is not null || _failure is not null;

    /// <summary>
    /// One of <see cref="Sweep.Columns"/>, or else a param that varies, or an element of one such as <c>x0[1]</c>.
    /// </summary>
    /// <exception cref="ModelException">There is no such name, or it is a column and the run failed.</exception>
    public double this[string name]
    {
        get
        {
            if (_sweep.Columns.Index().FirstOrDefault(column => column.Item == name) is (int index, not null))
            {
                return Failure is null
                    ? Values[index]
                    : throw new ModelException($"run {Run} has no {name}, as it failed: {Failure}");
            }

            var varied = _sweep.Axes.Zip(Parameters)
                .SelectMany(pair => pair.Second.ColumnNames(pair.First.Name).Zip(pair.Second.ToArray()));
            return varied.FirstOrDefault(element => element.First == name) is (not null, double value)
                ? value
                : throw new ModelException(
                    $"the sweep has no column {name}{Spelling.Hint(name, _sweep.Columns.Concat(_sweep.Parameters))}");
        }
    }

    /// <summary>The reason names no file, so that it is the same wherever the model is kept.</summary>
    internal void Fail(ModelException fault) => _failure = (fault is DiagnosticException { Diagnostics: var all }
        ? string.Join("; ", all.Where(one => one.Severity == Severity.Error)
            .Select(one => one.Block is null ? one.Message : $"block '{one.Block}': {one.Message}"))
        : fault.Message).ReplaceLineEndings(" ");
}
