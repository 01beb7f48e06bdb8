using SpreadCheetah;
using SpreadCheetah.Worksheets;

namespace BdHost.ResultFormats;

/// <summary>
/// Streams rows into a workbook. Names and other texts are stored as text, so that none is taken for a formula or a number. Rows
/// that one sheet cannot hold go on in the next.
/// </summary>
[ResultsFormat("xlsx", "A workbook, for spreadsheets.")]
internal sealed class WorkbookFormat : ResultsFormat, IDisposable
{
    private const int MaxRows = 1 << 20;
    private const int MaxColumns = 1 << 14;
    private const int LongestText = short.MaxValue;

    private Spreadsheet? _workbook;
    private DataCell[] _header = [];
    private DataCell[] _cells = [];
    private int _sheets;
    private int _rows;

    public override void Begin(ResultsLayout layout, Stream output)
    {
        if (layout.Columns.Count > MaxColumns)
        {
            throw new ModelException($"a workbook holds {MaxColumns} columns, and the results have {layout.Columns.Count}; "
                + "write a .csv or .mat file");
        }

        _header = [.. layout.Columns.Select(Text)];
        _cells = new DataCell[_header.Length];
        var options = new SpreadCheetahOptions
        {
            CompressionLevel = SpreadCheetahCompressionLevel.Fastest,

            // The standard leaves them optional, but not every reader does.
            WriteCellReferenceAttributes = true,
        };
        _workbook = Spreadsheet.CreateNewAsync(output, options).AsTask().GetAwaiter().GetResult();
        StartSheet();
    }

    public override void Write(ResultRow row)
    {
        if (_rows == MaxRows)
        {
            StartSheet();
        }

        for (int column = 0; column < _cells.Length; column++)
        {
            // A spreadsheet has no numbers that are not finite.
            _cells[column] = row.TextAt(column) is { } text ? Text(text) : row.Numbers[column] switch
            {
                double.NaN => default,
                double.PositiveInfinity => Text("inf"),
                double.NegativeInfinity => Text("-inf"),
                double number => new DataCell(number),
            };
        }

        Add(_cells);
    }

    public override void Finish(RunRecord? run) => Wait(_workbook!.FinishAsync());

    public void Dispose()
    {
        try
        {
            _workbook?.Dispose();
        }
        catch (Exception fault) when (fault is IOException or ModelException)
        {
            // Only a file that has already failed, and been reported, has anything left to write.
        }
    }

    private static DataCell Text(string text) => text.Length == 0 ? default : new(text[..Math.Min(text.Length, LongestText)]);

    /// <summary>The library has no methods that block.</summary>
    private static void Wait(ValueTask work) => work.AsTask().GetAwaiter().GetResult();

    private void StartSheet()
    {
        _sheets++;
        _rows = 0;
        string name = _sheets == 1 ? "results" : $"results {_sheets}";
        Wait(_workbook!.StartWorksheetAsync(name, new WorksheetOptions { FrozenRows = 1 }));
        Add(_header);
    }

    private void Add(DataCell[] cells)
    {
        Wait(_workbook!.AddRowAsync(cells));
        _rows++;
    }
}
