namespace BdHost.Blocks.Systems;

/// <summary>
/// Reads a sheet down to its first sample. The header is the last row that names a column of time before times begin in that
/// column, since a title or a setting may have the word too. Failing that, a row of units may tell which column is time.
/// </summary>
internal sealed class HeaderSearch(Sheet sheet, DataOptions options)
{
    private const int MaxRows = 2000;

    private readonly List<TextRow> _rows = [];
    private (int Row, int[] TimeColumns)? _named;

    /// <summary>The first row that looks like samples, whatever stands above it.</summary>
    private int? _firstValues;

    /// <summary>What the search has found, from the most promising sign to the least.</summary>
    private (bool Samples, bool TimeColumn, bool AnyRow) Found => (_firstValues is not null, _named is not null, _rows.Count > 0);

    /// <summary>Of two searches that failed, the failure of the one that came nearer is the one to report.</summary>
    public bool CameNearerThan(HeaderSearch other) => Found.CompareTo(other.Found) > 0;

    public Header? Find()
    {
        while (_rows.Count < MaxRows && sheet.MoveNext())
        {
            if (sheet.Count == 0)
            {
                continue;
            }

            TextRow row = CurrentRow();
            int values = row.IsComment ? 0 : row.Cells.Count(IsValue);
            if (values > 0 && (BelowNames(row, values) ?? BelowUnits(row, values) ?? WithoutNames(row, values)) is { } header)
            {
                return header;
            }

            if (values > 1 && IsValue(row[0]))
            {
                _firstValues ??= _rows.Count;
            }

            row = AsNames(row);
            bool isCommentBelowHeader = row.IsComment && _named is var (earlier, _) && !_rows[earlier].IsComment;
            if (!isCommentBelowHeader && TimeColumns(row) is [_, ..] columns)
            {
                _named = (_rows.Count, columns);
            }

            _rows.Add(row);
        }

        return null;
    }

    public ModelException Failure()
    {
        if (_rows.Count == 0)
        {
            return sheet.Fault(0, "the file is empty");
        }

        if (_named is var (named, _) && !(_firstValues < named))
        {
            return sheet.Fault(_rows[named].Line, named + 1 < _rows.Count
                ? $"there are no times below the header, which is {Sheet.Quote(_rows[named].Cells)}; if another column is "
                    + "time, name it with time=\"...\""
                : "there are no samples below the header");
        }

        int first = _firstValues ?? 1;
        if (first == 0 || (_firstValues is not null && _rows[first - 1].Cells.Length == 1))
        {
            return sheet.Fault(_rows[first].Line, "the numbers need a header above them, such as t,y; or say which column is "
                + $"time, as in time={Sheet.Quote(ColumnName.ByPosition(0))}");
        }

        // Of the rows as wide as the samples, the names come before the units.
        bool hasRowOfUnits = first > 1 && _rows[first - 2].Cells.Length == _rows[first - 1].Cells.Length
            && !_rows[first - 2].Cells.Any(IsValue);
        TextRow header = _rows[hasRowOfUnits ? first - 2 : first - 1];
        string example = header.Cells.FirstOrDefault(name => name.Length > 0) ?? "";
        return sheet.Fault(header.Line, options.TimeColumn is { } wanted
            ? $"there is no column {Sheet.Quote(wanted)} of times; the header is {Sheet.Quote(header.Cells)}"
            : $"no column is clearly time; the header is {Sheet.Quote(header.Cells)}; name it and its unit, as in "
                + $"time={Sheet.Quote(example)}, unit=\"s\"");
    }

    private static bool IsValue(string cell) => NumberReader.IsNumber(cell) || Stamps.IsStamp(cell);

    private TextRow CurrentRow()
    {
        var cells = new string[sheet.Count];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = sheet.Text(i).ToString();
        }

        return new TextRow(sheet.Line, cells, sheet.IsComment);
    }

    /// <summary>
    /// Reads a row as a header. NumPy writes its header as a comment, so the comment sign is dropped. Where blanks separate
    /// the cells, a unit in brackets is joined to the name before it.
    /// </summary>
    private TextRow AsNames(TextRow row)
    {
        List<string> cells = [.. row.Cells];
        if (cells[0] is ['#' or '%', .. string rest] && !NumberReader.IsMissing(cells[0]))
        {
            cells[0] = rest.TrimStart(' ', '#').Trim('"');
        }

        if (sheet.Separator == TextSheet.Blanks && !cells[0].StartsWith('(') && !cells[0].StartsWith('['))
        {
            List<string> joined = [];
            foreach (string cell in cells.Where(cell => cell.Length > 0))
            {
                if (joined is [.., [.., not (')' or ']')]] && cell is ['(' or '[', ..])
                {
                    joined[^1] += " " + cell;
                }
                else
                {
                    joined.Add(cell);
                }
            }

            cells = joined;
        }

        return row with { Cells = [.. cells] };
    }

    /// <summary>The columns of a row that have the best claim to be time.</summary>
    private int[] TimeColumns(TextRow row)
    {
        if (row.Cells.Length < 2 || row.Cells.Any(Stamps.IsStamp))
        {
            return [];
        }

        IEnumerable<int> columns = Enumerable.Range(0, row.Cells.Length);
        if (options.TimeColumn is { } wanted)
        {
            return ColumnName.Match(wanted, row.Cells) is [string name] ? [Array.IndexOf(row.Cells, name)] : [];
        }

        TimeLikelihood[] claims = [.. row.Cells.Select(cell => TimeName.Parse(cell).Likelihood)];
        TimeLikelihood best = claims.Max();
        return best switch
        {
            TimeLikelihood.Plain or TimeLikelihood.Doubtful when claims[0] == best => [0],
            TimeLikelihood.None or TimeLikelihood.Doubtful => [],
            _ => [.. columns.Where(column => claims[column] == best)],
        };
    }

    private Header? BelowNames(TextRow samples, int values)
    {
        // Blanks cut a title that begins with a year into a number and words.
        bool isTitle = sheet.Separator == TextSheet.Blanks && values == 1 && samples.Cells.Length > 1;
        if (_named is not var (index, columns) || isTitle || !IsValue(samples[columns[0]]))
        {
            return null;
        }

        Header header = Make(index, columns[0]);
        return columns.Length == 1 ? header : throw header.Doubt(
            $"both {Sheet.Quote(header.TimeName)} and {Sheet.Quote(header.Names[columns[1]])} could be time",
            $"choose one, as in time={Sheet.Quote(header.TimeName)}");
    }

    private Header? BelowUnits(TextRow samples, int values)
    {
        if (options.TimeColumn is not null || values < 2 || !IsValue(samples[0]) || _rows is not [.., TextRow units]
            || units.Cells.Length < 2 || units.Cells.Any(IsValue))
        {
            return null;
        }

        (int, string)[] timeUnits = [.. units.Cells.Index().Where(cell => TimeUnit.Named(cell.Item) is not null)];
        if (timeUnits is not [var (column, unit)] || !IsValue(samples[column]))
        {
            return null;
        }

        bool hasNames = _rows is [.., TextRow names, _] && names.Cells.Length == units.Cells.Length;

        // As a name, s may be a distance, h a height, and min the least of something.
        bool isClear = unit.Length > 1 && !unit.Equals("min", StringComparison.OrdinalIgnoreCase);
        return hasNames ? Make(_rows.Count - 2, column) : isClear ? Make(_rows.Count - 1, column) : null;
    }

    private Header? WithoutNames(TextRow samples, int values)
    {
        if (values < 2 || options.TimeColumn is null)
        {
            return null;
        }

        int column = Enumerable.Range(0, samples.Cells.Length)
            .FirstOrDefault(i => ColumnName.ByPosition(i) == options.TimeColumn && IsValue(samples[i]), -1);
        if (column < 0)
        {
            return null;
        }

        // A header may leave the column of time unnamed, as pandas does its index.
        return _rows is [.., TextRow above] && above.Cells.Length == samples.Cells.Length && above[column].Length == 0
            ? Make(_rows.Count - 1, column)
            : new Header(
                sheet, samples with { Cells = [.. samples.Cells.Select((_, i) => ColumnName.ByPosition(i))] }, column, [], _rows);
    }

    private Header Make(int names, int timeColumn)
    {
        List<TextRow> below = _rows[(names + 1)..];
        List<TextRow> notes = [.. _rows[..names], .. below.Where(row => row.IsComment)];
        return new Header(sheet, _rows[names], timeColumn, below.FindAll(row => !row.IsComment), notes);
    }
}
