using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Finishes the name of a file, inside text whose quote is still open.</summary>
internal static class FileCompleter
{
    private const int MaxNames = 500;

    /// <summary>The path that is being typed at the end of some input, or null if that is not inside quotes.</summary>
    public static string? OpenPath(string text)
    {
        if (Session.Tokenize(text) is not [.., { Kind: TokenKind.Text } last] || last.Start + last.Length != text.Length)
        {
            return null;
        }

        string quoted = text[last.Start..].TrimStart('r', 'R');
        return quoted is [('"' or '\'') and var quote, .. var path] && !path.Contains(quote) ? path : null;
    }

    /// <summary>What could take the place of the path's last part. A folder's name ends with a slash.</summary>
    public static List<string> Complete(string path)
    {
        string start = Path.GetFileName(path);
        try
        {
            return
            [
                .. new DirectoryInfo(Path.Combine(".", path[..^start.Length])).EnumerateFileSystemInfos()
                    .Where(entry => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                    .Where(entry => start.Length > 0 || !entry.Name.StartsWith('.'))
                    .Take(MaxNames)
                    .Select(entry => entry is DirectoryInfo ? entry.Name + "/" : entry.Name)
                    .Order(StringComparer.OrdinalIgnoreCase),
            ];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }
}
