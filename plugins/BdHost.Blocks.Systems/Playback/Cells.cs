namespace BdHost.Blocks.Systems;

/// <summary>Cuts one line of a table into cells.</summary>
internal static class Cells
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>Finds the cells, without their padding and quotes, and without any empty ones at the end.</summary>
    /// <returns>False if a quote is left open.</returns>
    public static bool Split(ReadOnlySpan<char> line, char separator, List<Range> cells)
    {
        cells.Clear();
        bool isQuoted = false;
        int start = 0;
        for (int i = 0; i <= line.Length; i++)
        {
            isQuoted ^= i < line.Length && line[i] == '"';
            if (i < line.Length && (isQuoted || !(separator == Blanks ? line[i] is ' ' or '\t' : line[i] == separator)))
            {
                continue;
            }

            if (separator != Blanks || i > start)
            {
                cells.Add(Bare(line, start, i));
            }

            start = i + 1;
        }

        while (cells.Count > 0 && line[cells[^1]].IsEmpty)
        {
            cells.RemoveAt(cells.Count - 1);
        }

        return !isQuoted;
    }

    private static Range Bare(ReadOnlySpan<char> line, int start, int end)
    {
        start = end - line[start..end].TrimStart().Length;
        end = start + line[start..end].TrimEnd().Length;
        return line[start..end] is ['"', .. var inside, '"'] && !inside.Contains('"')
            ? Bare(line, start + 1, end - 1)
            : start..end;
    }
}
