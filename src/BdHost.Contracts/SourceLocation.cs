namespace BdHost;

/// <summary>A place in a model, data or source file.</summary>
/// <param name="File">The file, spelled as the user would recognise it.</param>
/// <param name="Line">The line, from 1; or 0 for the file as a whole.</param>
public readonly record struct SourceLocation(string File, int Line)
{
    /// <summary>The place as <c>file:line</c>.</summary>
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}
