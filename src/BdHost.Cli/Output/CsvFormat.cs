namespace BdHost.Cli;

/// <summary>
/// The format of results unless a file's extension names another. It is built in, and uses only the public door.
/// </summary>
[ResultsFormat("csv", "Comma-separated text, with numbers that round-trip.")]
internal sealed class CsvFormat : ResultsFormat
{
    private CsvWriter _csv = new(Stream.Null);

    public override void Begin(ResultsLayout layout, Stream output)
    {
        _csv = new CsvWriter(output);
        foreach (string column in layout.Columns)
        {
            _csv.Add(column);
        }

        _csv.EndRow();
    }

    public override void Write(ResultRow row)
    {
        if (!row.HasText)
        {
            _csv.AddRow(row.Numbers);
            return;
        }

        for (int column = 0; column < row.Numbers.Length; column++)
        {
            if (row.TextAt(column) is { } text)
            {
                _csv.Add(text);
            }
            else
            {
                _csv.Add(row.Numbers[column]);
            }
        }

        _csv.EndRow();
    }

    public override void Flush() => _csv.Flush();

    public override void Finish(RunRecord? run) => _csv.Flush();
}
