namespace BdHost.Blocks.Systems;

/// <summary>A text file, cut into cells at one separator. Quotes are as in RFC 4180, and may hold line breaks.</summary>
internal sealed class TextSheet(TextFile file, char separator) : Sheet
{
    /// <summary>As a separator, stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    // The rarer a character is inside a cell, the earlier it is tried.
    private static readonly char[] s_separators = ['\t', ';', ',', '|', Blanks];

    private readonly string _text = file.Text;
    private readonly List<(int Start, int End, bool IsQuoted)> _cells = [];
    private int _position;
    private int _nextLine = 1;
    private bool _isQuoteOpen;

    public override int MaxRows => _text.AsSpan().Count('\n') + 1;

    public override char? Separator => separator;

    public override string? RowFault => _isQuoteOpen ? "a quote is not closed" + CutOffHint : null;

    public override string CutOffHint => _position > _text.Length ? "; the file seems to be cut off" : "";

    /// <summary>Finds the separator, as the one that gives a header.</summary>
    public static Header FindHeader(TextFile file, DataOptions options)
    {
        HeaderSearch? nearest = null;
        foreach (char candidate in s_separators)
        {
            var search = new HeaderSearch(new TextSheet(file, candidate), options);
            if (search.Find() is { } header)
            {
                return header;
            }

            nearest = nearest is null || search.CameNearerThan(nearest) ? search : nearest;
        }

        throw nearest!.Failure();
    }

    public override bool MoveNext()
    {
        if (_position >= _text.Length)
        {
            return false;
        }

        Line = _nextLine++;
        _cells.Clear();
        int lineEnd = LineEnd(_position);

        // Without the space it could be a spreadsheet's error, such as #N/A, whose row must not vanish.
        IsComment = _text.AsSpan(_position, lineEnd - _position).Trim() is ['#'] or ['#', ' ', ..];
        while (_position <= lineEnd)
        {
            ReadCell(ref lineEnd);
        }

        Count = _cells.Count;
        while (Count > 0 && Text(Count - 1).IsEmpty)
        {
            Count--;
        }

        return true;
    }

    public override ReadOnlySpan<char> Text(int column)
    {
        if (column >= _cells.Count)
        {
            return [];
        }

        (int start, int end, bool isQuoted) = _cells[column];
        ReadOnlySpan<char> cell = _text.AsSpan(start, end - start).Trim();
        return isQuoted && cell.Contains('"') ? cell.ToString().Replace("\"\"", "\"") : cell;
    }

    protected override string Place(int line) => $"{new SourceLocation(file.Path, line)}";

    private int LineEnd(int from) => _text.IndexOf('\n', from) is >= 0 and int end ? end : _text.Length;

    /// <summary>Reads a cell and the separator after it. A line break within quotes moves the end of the row.</summary>
    private void ReadCell(ref int lineEnd)
    {
        int start = _position;
        while (start < lineEnd && _text[start] is ' ' or '\t' && (separator == Blanks || _text[start] != separator))
        {
            start++;
        }

        bool isQuoted = start < lineEnd && _text[start] == '"' && !IsComment;
        int closing = isQuoted ? ClosingQuote(start + 1) : start;
        if (closing > lineEnd)
        {
            _nextLine += _text.AsSpan(start, closing - start).Count('\n');
            lineEnd = LineEnd(closing);
        }

        ReadOnlySpan<char> rest = _text.AsSpan(closing, lineEnd - closing);
        int length = separator == Blanks ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
        int end = length < 0 ? lineEnd : closing + length;
        isQuoted = isQuoted && _text.AsSpan(closing, end - closing).TrimEnd() is ['"'];
        _cells.Add(isQuoted ? (start + 1, closing, true) : (start, end, false));
        _position = end + 1;
    }

    private int ClosingQuote(int from)
    {
        int quote = _text.IndexOf('"', from);
        while (quote >= 0 && _text.AsSpan(quote) is [_, '"', ..])
        {
            quote = _text.IndexOf('"', quote + 2);
        }

        _isQuoteOpen = quote < 0;
        return _isQuoteOpen ? _text.Length : quote;
    }
}
