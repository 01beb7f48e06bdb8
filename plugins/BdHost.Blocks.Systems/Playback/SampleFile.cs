using System.Text.RegularExpressions;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Reads a table of samples as people and spreadsheets save it. The header settles the separator; titles above it, empty rows
/// and comments are passed over; and anything else that is not a full row of numbers is an error at its line.
/// </summary>
internal sealed partial class SampleFile
{
    private static readonly char[] s_separators = ['\t', ';', ',', '|', Cells.Blanks];

    private readonly TextFile _file;
    private readonly List<Range> _cells = [];
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];
    private readonly Header _header;
    private readonly NumberReader _numbers;

    private SampleFile(TextFile file, char? decimalMark)
    {
        _file = file;
        _header = FindHeader();
        _numbers = new NumberReader(decimalMark, usualMark: _header.Separator == ';' ? ',' : '.');
    }

    [GeneratedRegex(@"^(t|time)([\s_]*[(\[]\s*(?<unit>\w+)\s*[)\]]|\s*[_/]\s*(?<unit>\w+))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeName { get; }

    [GeneratedRegex(@"\p{L}{2}")]
    private static partial Regex Word { get; }

    /// <summary>The times, and the values: a vector if there is one column of them, or else a matrix.</summary>
    public static (double[] Times, Signal Values) Read(TextFile file, string? decimalMark)
    {
        var reader = new SampleFile(file, decimalMark switch
        {
            null => null,
            "." or "," => decimalMark[0],
            _ => throw new ModelException($"decimal must be \".\" or \",\", not \"{decimalMark}\""),
        });
        reader.ReadRows();
        Signal values = reader._values.ToArray();
        int columns = reader._header.Names.Length - 1;
        return ([.. reader._times], columns == 1 ? values : values.Reshape(Shape.Matrix(reader._times.Count, columns)));
    }

    private static bool StartsWithNumber(ReadOnlySpan<char> line) =>
        line.TrimStart(" \t\"+-\u2212.") is [var first, ..] && char.IsAsciiDigit(first);

    // Without the space it could be a spreadsheet's error, such as #N/A, whose row must not vanish.
    private static bool IsComment(ReadOnlySpan<char> line) => line.Trim() is ['#'] or ['#', ' ', ..];

    private static string Excerpt(ReadOnlySpan<char> text) => text.Length > 40 ? $"\"{text[..40]}...\"" : $"\"{text}\"";

    // A title may begin with the word "time" too, so the header is the last line that does before the numbers start.
    private Header FindHeader()
    {
        Header? header = null;
        (int number, int firstNumbers) = (0, 0);
        foreach (Range range in _file.Text.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> line = _file.Text.AsSpan(range);
            number++;
            if (!StartsWithNumber(line))
            {
                header = IsComment(line) && header is { IsComment: false } ? header : AsHeader(line, number) ?? header;
            }
            else if (header is not null && !(header.Separator == Cells.Blanks && Word.IsMatch(line)))
            {
                break;
            }
            else if (firstNumbers == 0)
            {
                firstNumbers = number;
            }
        }

        return header switch
        {
            null when _file.Text.AsSpan().IsWhiteSpace() => throw Fault(0, "the file is empty"),
            null => throw Fault(Math.Max(1, firstNumbers - 1),
                "the numbers need a header above them, with t or time first and a name for each further column, such as t,y"),
            { Unit: not ("" or "s" or "sec" or "secs" or "second" or "seconds") } =>
                throw Fault(header.Line, $"times must be in seconds, but the first column is {Excerpt(header.Names[0])}"),
            _ => header,
        };
    }

    private Header? AsHeader(ReadOnlySpan<char> line, int number)
    {
        // NumPy writes its header as a comment.
        bool isComment = line.TrimStart().StartsWith('#');
        line = isComment ? line.TrimStart()[1..] : line;
        foreach (char separator in s_separators)
        {
            if (Cells.Split(line, separator, _cells) && _cells.Count > 1 && TimeName.IsMatch(line[_cells[0]]))
            {
                string text = line.ToString();
                string[] names = [.. _cells.Select(cell => text[cell])];
                string unit = TimeName.Match(names[0]).Groups["unit"].Value.ToLowerInvariant();
                return new Header(number, separator, names, unit, isComment);
            }
        }

        return null;
    }

    private void ReadRows()
    {
        int number = 0;
        foreach (Range range in _file.Text.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> line = _file.Text.AsSpan(range);
            if (++number > _header.Line && !IsComment(line))
            {
                ReadRow(line, number, isUnended: range.End.Value == _file.Text.Length);
            }
        }

        if (_times.Count == 0)
        {
            throw Fault(_header.Line, "there are no samples below the header");
        }

        if (_numbers.Doubt is var (cell, doubtful))
        {
            throw Fault(doubtful, $"the mark in \"{cell}\" could set off decimals or thousands; give "
                + $"decimal=\"{(cell.Contains(',') ? ',' : '.')}\", or save the file without separators of thousands");
        }
    }

    private void ReadRow(ReadOnlySpan<char> line, int number, bool isUnended)
    {
        string cutOff = isUnended ? "; the file seems to be cut off" : "";
        if (!Cells.Split(line, _header.Separator, _cells))
        {
            throw Fault(number, $"a quote is not closed{cutOff}");
        }

        int expected = _header.Names.Length;
        if (_cells.Count > expected)
        {
            string hint = _header.Separator == ',' ? "; with decimal commas, separate the cells by semicolons" : "";
            throw Fault(number, $"the row has {_cells.Count} cells, but the header on line {_header.Line} has {expected}{hint}");
        }

        for (int column = 0; column < expected && _cells.Count > 0; column++)
        {
            ReadOnlySpan<char> cell = column < _cells.Count ? line[_cells[column]] : [];
            if (cell.IsEmpty)
            {
                throw Fault(number, $"the cell of column {Excerpt(_header.Names[column])} is missing{cutOff}");
            }

            if (_numbers.Read(cell, number, out double value) is { } wrong)
            {
                throw Fault(number, $"{Excerpt(cell)} in column {Excerpt(_header.Names[column])} {wrong}");
            }

            Keep(column, value, number);
        }
    }

    private void Keep(int column, double value, int number)
    {
        if (column == 0 && _times is [.., double last] && value <= last)
        {
            throw Fault(number, $"times must ascend, but {(Expr)value} follows {(Expr)last}");
        }

        if (_values.Count >= Shape.MaxCount)
        {
            throw Fault(number, $"the file has more values than the limit of {Shape.MaxCount}");
        }

        (column == 0 ? _times : _values).Add(value);
    }

    // The message carries the data's line, so that the host can add the line of the block that reads it.
    private ModelException Fault(int line, string cause) => new($"{new SourceLocation(_file.Path, line)}: {cause}");

    private sealed record Header(int Line, char Separator, string[] Names, string Unit, bool IsComment);
}
