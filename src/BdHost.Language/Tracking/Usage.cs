namespace BdHost.Language;

/// <summary>The variables that some code has read and written.</summary>
internal sealed class Usage
{
    /// <summary>The names that were looked for before the code set them, whether or not there was such a variable.</summary>
    public HashSet<string> Reads { get; } = [];

    /// <summary>The names that were set, and those through which a list, dict or array that was changed can be reached.</summary>
    public HashSet<string> Writes { get; } = [];
}
