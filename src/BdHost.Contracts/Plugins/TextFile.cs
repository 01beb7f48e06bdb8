namespace BdHost;

/// <summary>
/// A model or data file, however it was saved: UTF-8, UTF-16 or UTF-32 with or without a mark, or Windows-1252, with any line
/// ends. A block parameter of this type takes a path, relative to the model that gives it.
/// </summary>
/// <param name="Path">The path, for messages.</param>
/// <param name="Text">The contents, with lines ending in <c>\n</c>.</param>
public sealed record TextFile(string Path, string Text)
{
    /// <summary>Reads a file.</summary>
    /// <exception cref="ModelException">It is missing, unreadable, too large or not text.</exception>
    public static TextFile Read(string path) => InputFile.Read(path).ToText();
}
