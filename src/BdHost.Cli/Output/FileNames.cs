namespace BdHost.Cli;

/// <summary>Makes names from a model into names of files within one folder, all different on any file system.</summary>
internal sealed class FileNames
{
    private const int Longest = 60;

    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A name with no separator, no leading dot or dash, and no meaning as a device on Windows.</summary>
    public static string Safe(string name)
    {
        string safe = string.Concat(
            name.Take(Longest).Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_'))
            .Trim('.', '-', '_');
        bool isDevice = safe.Split('.')[0].ToUpperInvariant()
            is "CON" or "PRN" or "AUX" or "NUL" or ['C', 'O', 'M', >= '0' and <= '9'] or ['L', 'P', 'T', >= '0' and <= '9'];
        return safe is "" ? "figure" : isDevice ? $"_{safe}" : safe;
    }

    public string Next(string name, string extension)
    {
        string stem = Safe(name);
        string unique = stem;
        for (int copy = 2; !_taken.Add(unique); copy++)
        {
            unique = $"{stem}-{copy}";
        }

        return $"{unique}.{extension}";
    }
}
