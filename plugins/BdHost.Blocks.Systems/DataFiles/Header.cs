namespace BdHost.Blocks.Systems;

/// <summary>A row above the samples.</summary>
internal sealed record TextRow(int Line, string[] Cells, bool IsComment)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>All that a sheet says before its first sample, on which it now stands.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Row">The names of the columns.</param>
/// <param name="TimeColumn">Which of them is time.</param>
/// <param name="Below">The rows between the names and the samples, such as one of units.</param>
/// <param name="Notes">The titles, settings and comments.</param>
internal sealed record Header(
    Sheet Sheet, TextRow Row, int TimeColumn, IReadOnlyList<TextRow> Below, IReadOnlyList<TextRow> Notes)
{
    public string[] Names { get; } = [.. Row.Cells.Select((name, i) => name.Length > 0 ? name : ColumnName.ByPosition(i))];

    public string TimeName => Names[TimeColumn];

    public static Header Require(Sheet sheet, DataOptions options)
    {
        var search = new HeaderSearch(sheet, options);
        return search.Find() ?? throw search.Failure();
    }

    /// <summary>A doubt about the header, with the header itself and what would settle it.</summary>
    public ModelException Doubt(string cause, string remedy) =>
        Sheet.Fault(Row.Line, $"{cause}; the header is {Sheet.Quote(Names)}; {remedy}");
}
