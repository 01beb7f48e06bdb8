namespace BdHost.Cli;

/// <summary>Rows in aligned columns.</summary>
internal sealed class TextTable
{
    // One long cell pushes only its own row out of line.
    private const int WidestColumn = 48;
    private const string Gap = "  ";

    private readonly List<string[]> _rows = [];

    public TextTable(params string[] header)
    {
        if (header.Length > 0)
        {
            Add(header);
        }
    }

    public int Indent { get; init; }

    /// <summary>The length of line at which the last column wraps.</summary>
    public int WrapAt { get; init; } = int.MaxValue;

    public void Add(params string[] cells) =>
        _rows.Add(Array.ConvertAll(cells, cell => Terminal.Printable(cell.ReplaceLineEndings(" "))));

    public void Write(TextWriter output)
    {
        var widths = new int[_rows.Count == 0 ? 0 : _rows[0].Length];
        foreach (string[] row in _rows)
        {
            for (int column = 0; column < widths.Length; column++)
            {
                widths[column] = Math.Clamp(row[column].Length, widths[column], WidestColumn);
            }
        }

        foreach (string[] row in _rows)
        {
            string start = new string(' ', Indent)
                + string.Concat(row.SkipLast(1).Select((cell, i) => cell.PadRight(widths[i]) + Gap));
            foreach (string line in Wrap(row[^1], Math.Max(WidestColumn, WrapAt - start.Length)))
            {
                output.WriteLine((start + line).TrimEnd());
                start = new string(' ', start.Length);
            }
        }
    }

    private static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width && text.LastIndexOf(' ', width) is var space and > 0)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }
}
