using System.Runtime.InteropServices;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Reads the samples below a header. Empty rows, comments and lines of words at the end are passed over, and anything else that
/// is not a full row of numbers is an error at its line.
/// </summary>
internal sealed class RowReader
{
    private const string SkipAdvice = "; to pass over such cells, give missing=\"skip\"";

    private readonly Header _header;
    private readonly Sheet _sheet;
    private readonly bool _skipsMissing;
    private readonly NumberReader _numbers;
    private readonly TimeColumn _time;
    private readonly int[] _chosen;
    private readonly List<double>[] _values;

    /// <summary>What is wrong with a line of words, should it turn out not to end the samples.</summary>
    private ModelException? _footer;

    private RowReader(Header header, DataOptions options, Func<IReadOnlyList<string>, IReadOnlyList<string>>? choose)
    {
        _header = header;
        _sheet = header.Sheet;
        _skipsMissing = options.Missing == MissingCells.Skip;
        _numbers = new NumberReader(options.DecimalMark, usualMark: _sheet.Separator == ';' ? ',' : '.');
        _time = new TimeColumn(header, options, _numbers);
        _chosen = Choose(choose);
        int capacity = Math.Min(_sheet.MaxRows, Shape.MaxCount / _chosen.Length);
        _values = Array.ConvertAll(_chosen, _ => new List<double>(capacity));
    }

    public static SampleTable Read(Header header, DataOptions options, Func<IReadOnlyList<string>, IReadOnlyList<string>>? choose)
    {
        var reader = new RowReader(header, options, choose);
        reader.CheckRowsOfUnits();
        do
        {
            reader.ReadRow();
        }
        while (header.Sheet.MoveNext());

        return reader.Finish();
    }

    /// <summary>Whether a column only numbers the rows, as the one that pandas, R and many loggers put first does.</summary>
    private bool IsIndex(int column) => column == 0 && _header.Row[0].ToLowerInvariant()
        is "" or "unnamed: 0" or "index" or "idx" or "row" or "no" or "no." or "nr" or "nr." or "sample" or "scan" or "record";

    private int[] Choose(Func<IReadOnlyList<string>, IReadOnlyList<string>>? choose)
    {
        string[] names = _header.Names;
        int[] offered = [.. Enumerable.Range(0, names.Length).Where(i => i != _header.TimeColumn && i != _time.DateColumn)];
        string[] offeredNames = Array.ConvertAll(offered, i => names[i]);
        IEnumerable<int> Find(string wanted) => ColumnName.Match(wanted, offeredNames) is [_, ..] matches
            ? matches.Select(Only)
            : throw _header.Doubt($"{Sheet.Quote(wanted)} does not match exactly one column", "spell it as the header does");
        int Only(string name) => Array.FindAll(offered, i => names[i] == name) is [int only]
            ? only
            : throw _header.Doubt($"two columns are named {Sheet.Quote(name)}", "rename one of them");

        int[] chosen = choose is null
            ? Array.FindAll(offered, column => !IsIndex(column) || (offered.Length == 1 && _header.Row[0].Length > 0))
            : [.. choose(offeredNames).SelectMany(Find)];
        foreach (int column in chosen)
        {
            if (_sheet.ColumnFault(column) is { } fault)
            {
                throw _header.Doubt($"{Sheet.Quote(names[column])} {fault}", "choose the others with columns=[...]");
            }
        }

        return chosen.Length > 0 ? chosen : throw _header.Doubt("there is no column to read beside time", "add one");
    }

    /// <summary>A row that has numbers but no time is a faulty sample, and must not pass for a row of units.</summary>
    private void CheckRowsOfUnits()
    {
        foreach (TextRow row in _header.Below)
        {
            string time = row[_header.TimeColumn];
            bool isMissing = NumberReader.IsMissing(time);
            if (TimeUnit.Parse(time) is null && row.Cells.Any(cell => NumberReader.IsNumber(cell))
                && !(isMissing && _skipsMissing))
            {
                throw _sheet.Fault(row.Line, $"{Sheet.Quote(time)} in column {Sheet.Quote(_header.TimeName)} is not a number"
                    + (isMissing ? SkipAdvice : ""));
            }
        }
    }

    private void ReadRow()
    {
        if (_sheet.RowFault is { } fault)
        {
            throw _sheet.Fault(_sheet.Line, fault);
        }

        if (_sheet.Count == 0 || _sheet.IsComment)
        {
            return;
        }

        if (_time.Add() is { } wrong)
        {
            SkipRowWithoutTime(wrong);
            return;
        }

        if (_footer is not null)
        {
            throw _footer;
        }

        if (_sheet.Count > _header.Names.Length)
        {
            string hint = _sheet.Separator == ',' ? "; with decimal commas, separate the cells by semicolons" : "";
            throw _sheet.Fault(_sheet.Line,
                $"the row has {_sheet.Count} cells, but the header on line {_header.Row.Line} has {_header.Names.Length}{hint}");
        }

        // Between blanks an empty cell leaves no trace, and the cells after it would move up.
        bool canSkip = _skipsMissing && (_sheet.Separator != TextSheet.Blanks || _sheet.Count == _header.Names.Length);
        for (int i = 0; i < _chosen.Length; i++)
        {
            string? problem = _numbers.Read(_sheet, _chosen[i], out double value);
            _values[i].Add(problem is null ? value
                : canSkip && NumberReader.IsMissing(_sheet.Text(_chosen[i])) ? double.NaN
                : throw CellFault(_chosen[i], problem));
        }

        if ((long)_values[0].Count * _values.Length > Shape.MaxCount)
        {
            throw _sheet.Fault(_sheet.Line, $"the file has more values than the limit of {Shape.MaxCount}");
        }
    }

    /// <summary>
    /// Skips a row with no valid time if it may be a footer, and else throws. A sample after a footer throws too.
    /// </summary>
    private void SkipRowWithoutTime(string wrong)
    {
        ReadOnlySpan<char> time = _sheet.Text(_header.TimeColumn);
        bool hasNumbers = Enumerable.Range(0, _sheet.Count).Any(column => NumberReader.IsNumber(_sheet.Text(column)));
        bool isMissing = NumberReader.IsMissing(time);
        if (isMissing && _skipsMissing)
        {
            return;
        }

        // "End of data", "Mean,3.2" and "500 rows written" may end a file, but a time that is merely misspelled may not.
        bool startsWithDigit = time.TrimStart("+-\u2212.") is [>= '0' and <= '9', ..];
        bool isPhrase = !hasNumbers && time.Contains(' ') && char.IsLetter(time[^1]) && !time.Contains(':');
        bool mayBeFooter = isMissing ? !hasNumbers : !startsWithDigit || isPhrase;
        ModelException fault = CellFault(_header.TimeColumn, wrong);
        if (!mayBeFooter || _values[0].Count == 0)
        {
            throw fault;
        }

        _footer ??= fault;
    }

    private ModelException CellFault(int column, string problem)
    {
        ReadOnlySpan<char> cell = _sheet.Text(column);
        string name = Sheet.Quote(_header.Names[column]);
        bool isText = column != _header.TimeColumn && _chosen.Length > 1 && _values[^1].Count == 0
            && !NumberReader.IsNumber(cell);
        string advice = "";
        if (NumberReader.IsMissing(cell))
        {
            advice = _skipsMissing ? "" : SkipAdvice;
        }
        else if (isText)
        {
            int example = _chosen.Last(other => other != column || other == _chosen[0]);
            advice = $"; the header is {Sheet.Quote(_header.Names)}; choose the columns to read, as in "
                + $"columns={Sheet.Quote(_header.Names[example])}";
        }

        return _sheet.Fault(_sheet.Line, cell.IsEmpty
            ? $"the cell of column {name} is missing{_sheet.CutOffHint}{advice}"
            : $"{Sheet.Quote(cell)} in column {name} {problem}{advice}");
    }

    private SampleTable Finish()
    {
        if (_numbers.AmbiguousNumber is var (cell, line))
        {
            throw _sheet.Fault(line, $"the mark in \"{cell}\" could separate decimals or thousands; give "
                + $"decimal=\"{(cell.Contains(',') ? ',' : '.')}\", or save the file without separators of thousands");
        }

        double[] times = _time.Seconds();
        int kept = DropRepeatedRows(times);
        var columns = new (string, double[])[_chosen.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = (_header.Names[_chosen[i]], CollectionsMarshal.AsSpan(_values[i])[..kept].ToArray());
        }

        return new SampleTable(kept == times.Length ? times : times[..kept], columns);
    }

    /// <summary>Drops each row that equals the one before, by moving the others up. Gives the count of rows kept.</summary>
    private int DropRepeatedRows(double[] times)
    {
        int kept = 1;
        for (int row = 1; row < times.Length; row++)
        {
            bool isRepeat = times[row] == times[kept - 1];
            times[kept] = times[row];
            foreach (List<double> column in _values)
            {
                isRepeat = isRepeat && column[row].Equals(column[kept - 1]);
                column[kept] = column[row];
            }

            kept += isRepeat ? 0 : 1;
        }

        return kept;
    }
}
