namespace BdHost;

/// <summary>The rows of a run of a <see cref="CompiledModel"/>, read by column.</summary>
public sealed class RunResults
{
    private readonly IReadOnlyList<IReadOnlyList<double>> _values;

    internal RunResults(RunRecord run, IReadOnlyList<double> times, IReadOnlyList<IReadOnlyList<double>> values)
    {
        Run = run;
        Times = times;
        _values = values;
    }

    /// <summary>How the run went, with its figures.</summary>
    public RunRecord Run { get; }

    /// <summary>The names of the columns, after the time.</summary>
    public IReadOnlyList<string> Columns => Run.Model.Columns;

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>A column, by its position in <see cref="Columns"/>.</summary>
    public IReadOnlyList<double> this[int column] => _values[column];

    /// <summary>A column, by its name.</summary>
    /// <exception cref="ModelException">There is no such column.</exception>
    public IReadOnlyList<double> this[string column] =>
        Columns.Index().FirstOrDefault(one => one.Item == column) is (int i, not null)
            ? _values[i]
            : throw new ModelException(
                $"the results have no column {column}; they have {string.Join(", ", Columns.Take(20))}");

    /// <summary>Writes the run with a format that has not been used yet. The stream is left open.</summary>
    public void WriteTo(ResultsFormat format, Stream output)
    {
        format.Begin(new ResultsLayout(["t", .. Columns]) { Model = Run.Model }, output);
        var numbers = new double[1 + _values.Count];
        for (int row = 0; row < Times.Count; row++)
        {
            numbers[0] = Times[row];
            for (int column = 0; column < _values.Count; column++)
            {
                numbers[1 + column] = _values[column][row];
            }

            format.Write(new ResultRow(numbers));
        }

        format.Finish(Run);
    }
}
