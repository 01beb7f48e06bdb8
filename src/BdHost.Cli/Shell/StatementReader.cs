using BdHost.Language;

namespace BdHost.Cli;

/// <summary>
/// Cuts lines into statements as a script would, so that an empty line ends nothing. It reads no further than it must.
/// </summary>
/// <param name="input">The lines.</param>
/// <param name="firstLine">The number of the first.</param>
internal sealed class StatementReader(TextReader input, int firstLine = 1)
{
    private readonly Stack<string> _unread = [];

    /// <summary>The number of the next line.</summary>
    public int Line { get; private set; } = firstLine;

    /// <summary>The next statement and the number of its first line, or null at the end.</summary>
    public (string Text, int Line)? Read()
    {
        string? first;
        while ((first = Next()) is not null && string.IsNullOrWhiteSpace(first))
        {
            Line++;
        }

        if (first is null)
        {
            return null;
        }

        List<string> lines = [first];
        bool isCompound = Session.Tokenize(first) is [{ Kind: TokenKind.Keyword, Value: not "lambda" }, ..];
        string text = first;
        while ((isCompound || Session.IsIncomplete(text)) && Next() is { } line)
        {
            bool lacksBody = isCompound && text.TrimEnd().EndsWith(':') && StartsStatement(line);
            if (lacksBody || (isCompound && !Session.Continues(text, line)))
            {
                _unread.Push(line);
                break;
            }

            lines.Add(line);
            text += "\n" + line;
        }

        // A bracket that is never closed has swallowed the statements after it.
        if (lines.Count > 1 && Session.IsIncomplete(text + "\n") && lines.FindIndex(1, StartsStatement) is var next and > 0)
        {
            Enumerable.Reverse(lines[next..]).ToList().ForEach(_unread.Push);
            lines = lines[..next];
        }

        Line += lines.Count;
        return (string.Join('\n', lines).TrimEnd(), Line - lines.Count);
    }

    private static bool StartsStatement(string line) => line.Length > 0 && (char.IsLetter(line[0]) || line[0] == '_');

    private string? Next() => _unread.TryPop(out string? line) ? line : input.ReadLine();
}
