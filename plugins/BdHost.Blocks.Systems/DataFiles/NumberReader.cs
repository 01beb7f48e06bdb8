using System.Globalization;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Reads the numbers of one file, which may have decimal points or decimal commas but not both. Separators of thousands are
/// never accepted, so a file in which every mark could be one is ambiguous.
/// </summary>
/// <param name="declaredMark">The decimal mark, if the user has named it.</param>
/// <param name="usualMark">The mark that goes with the file's separator, and so needs no proof.</param>
internal sealed class NumberReader(string? declaredMark, char usualMark)
{
    private const int LongestNumber = 400;
    private const string NotFinite = "is not a finite number";

    private readonly char? _declared = declaredMark switch
    {
        null => null,
        "." or "," => declaredMark[0],
        _ => throw new ModelException($"decimal must be \".\" or \",\", not \"{declaredMark}\""),
    };

    private (char Mark, string Cell, int Line)? _first;
    private bool _isProved = declaredMark is not null;

    /// <summary>The file's mark, once numbers that have it need no more checks.</summary>
    private char? _provedMark;

    /// <summary>Once all is read, a number that could be taken in two ways, if no other has settled the matter.</summary>
    public (string Cell, int Line)? AmbiguousNumber =>
        _first is var (mark, cell, line) && mark != usualMark && !_isProved ? (cell, line) : null;

    /// <summary>Whether a cell is a finite number, with either mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => Parse(cell, out _) is null;

    /// <summary>Whether a cell is empty, or holds what NumPy, R, a database or a spreadsheet writes for no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.Length <= LongestNumber
        && cell.ToString().ToUpperInvariant() is "" or "NAN" or "-NAN" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE";

    /// <summary>Reads a cell of the present row, or gives what is wrong with it.</summary>
    public string? Read(Sheet sheet, int column, out double value)
    {
        if (sheet.Number(column) is double stored)
        {
            value = stored;
            return double.IsFinite(value) ? null : NotFinite;
        }

        ReadOnlySpan<char> cell = sheet.Text(column);
        if (ShortDecimal.TryParse(cell, _provedMark, out value))
        {
            return null;
        }

        return Parse(cell, out value)
            ?? (cell.IndexOfAny('.', ',') is >= 0 and int place ? CheckMark(cell, place, sheet.Line) : null);
    }

    private static string? Parse(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        if (cell.Length > LongestNumber)
        {
            return "is not a number";
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            bool isGrouped = plain.Count('.') > 1 && !plain.ContainsAnyInRange('A', 'z');
            return "is not a number" + (isGrouped ? "; if it has separators of thousands, save the file without them" : "");
        }

        return double.IsFinite(value) ? null : NotFinite;
    }

    private static string Name(char mark) => mark == '.' ? "point" : "comma";

    /// <summary>Whether the mark could separate thousands, as in 1,234 but not in 0,234 or 1,23 or 1234,567.</summary>
    private static bool CouldSeparateThousands(ReadOnlySpan<char> cell, int place)
    {
        const int GroupDigits = 3;
        ReadOnlySpan<char> before = cell[..place].TrimStart("+-\u2212");
        ReadOnlySpan<char> after = cell[(place + 1)..];
        return before is [not '0', ..] && before.Length <= GroupDigits && after.Length == GroupDigits
            && !cell.ContainsAny('e', 'E');
    }

    /// <summary>Notes the decimal mark of a number, and gives what is wrong if the file's mark is the other one.</summary>
    private string? CheckMark(ReadOnlySpan<char> cell, int place, int line)
    {
        char mark = cell[place];
        var first = _first ??= (mark, cell.ToString(), line);
        _isProved |= !CouldSeparateThousands(cell, place);
        _provedMark = _isProved ? _declared ?? first.Mark : null;
        if (_declared is char declared && mark != declared)
        {
            return $"has a {Name(mark)}, but decimal is \"{declared}\"";
        }

        return mark == first.Mark
            ? null
            : $"has a {Name(mark)}, but \"{first.Cell}\" on line {first.Line} has a {Name(first.Mark)}; "
                + "use one decimal mark, and no separators of thousands";
    }
}
