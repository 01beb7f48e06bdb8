using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>
/// Streams a run's rows as CSV, and keeps the last for the summary. The file is opened at the first row, so a run that cannot
/// begin leaves what was there.
/// </summary>
/// <param name="open">Opens the output; null if the rows are not wanted.</param>
internal sealed class ResultFile(Func<OutputStream>? open) : IRowSink, IDisposable
{
    private IReadOnlyList<string> _columns = [];
    private OutputStream? _stream;
    private RowQueue? _rows;

    /// <summary>Where rows have gone, or null if none has.</summary>
    public string? Name => _stream?.Name;

    public double? LastTime { get; private set; }

    public double[] LastRow { get; private set; } = [];

    public void Begin(IReadOnlyList<string> columns) => (_columns, LastRow) = (columns, new double[columns.Count]);

    public void Write(double time, ReadOnlySpan<double> values)
    {
        LastTime = time;
        values.CopyTo(LastRow);
        (_rows ??= Open())?.Add(time, values);
    }

    /// <summary>Writes what is waiting. A run that ended well without a row still gives the header.</summary>
    public void Flush(bool isComplete) => (isComplete ? _rows ??= Open() : _rows)?.Flush();

    public void Dispose()
    {
        _rows?.Dispose();
        _stream?.Dispose();
    }

    private RowQueue? Open()
    {
        if (open is null)
        {
            return null;
        }

        var csv = new CsvWriter(_stream = open());
        csv.Add("t");
        foreach (string column in _columns)
        {
            csv.Add(column);
        }

        csv.EndRow();
        return new RowQueue(_columns.Count, csv.AddRow, csv.Flush);
    }
}
