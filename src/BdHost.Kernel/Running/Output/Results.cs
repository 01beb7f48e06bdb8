namespace BdHost.Kernel;

/// <summary>The rows of a run, kept in memory and read by column.</summary>
public sealed class Results : IRowSink
{
    /// <summary>The most numbers kept; a larger run should stream to a sink.</summary>
    internal const long MaxValues = 50_000_000;

    private readonly List<double> _times = [];
    private List<double>[] _columns = [];
    private Dictionary<string, int> _positions = [];

    /// <summary>The names of the columns, after the time.</summary>
    public IReadOnlyList<string> Columns { get; private set; } = [];

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Times => _times;

    /// <summary>A column, named as in <see cref="Columns"/>.</summary>
    /// <exception cref="ModelException">There is no such column.</exception>
    public IReadOnlyList<double> this[string column] => _positions.TryGetValue(column, out int position)
        ? _columns[position]
        : throw new ModelException($"the results have no column {column}; they have {string.Join(", ", Columns.Take(20))}");

    internal IReadOnlyList<double> ColumnAt(int position) => _columns[position];

    void IRowSink.Begin(IReadOnlyList<string> columns)
    {
        Columns = columns;
        _times.Clear();
        _columns = [.. columns.Select(_ => new List<double>())];
        _positions = [];
        for (int i = 0; i < columns.Count; i++)
        {
            _positions.TryAdd(columns[i], i);
        }
    }

    void IRowSink.Write(double time, ReadOnlySpan<double> values)
    {
        if ((long)_times.Count * (_columns.Length + 1) >= MaxValues)
        {
            throw new ModelException(
                $"the results are past the limit of {MaxValues} numbers in memory; use a larger dt, or write to a file");
        }

        _times.Add(time);
        for (int i = 0; i < values.Length; i++)
        {
            _columns[i].Add(values[i]);
        }
    }
}
