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
    private CsvWriter? _csv;

    /// <summary>Where rows have gone, or null if none has.</summary>
    public string? Name => _stream?.Name;

    public double? LastTime { get; private set; }

    public double[] LastRow { get; private set; } = [];

    public void Begin(IReadOnlyList<string> columns) => (_columns, LastRow) = (columns, new double[columns.Count]);

    public void Write(double time, ReadOnlySpan<double> values)
    {
        LastTime = time;
        values.CopyTo(LastRow);
        if ((_csv ??= Open()) is { } csv)
        {
            csv.Add(time);
            foreach (double value in values)
            {
                csv.Add(value);
            }

            csv.EndRow();
        }
    }

    /// <summary>Writes what is waiting. A run that ended well without a row still gives the header.</summary>
    public void Flush(bool isComplete) => (isComplete ? _csv ??= Open() : _csv)?.Flush();

    public void Dispose() => _stream?.Dispose();

    private CsvWriter? Open()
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
        return csv;
    }
}
