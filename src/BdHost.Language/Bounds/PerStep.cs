namespace BdHost.Language;

/// <summary>
/// How much bulk work counts as one of a script's <see cref="Limits.Steps"/>. A step is about what interpreting one expression
/// takes, so that the limit stops any runaway script after a similar time.
/// </summary>
internal static class PerStep
{
    public const int CharactersCompared = 64;
    public const int CharactersCopied = 16;
    public const int CharactersSearched = 8;
    public const int CharactersFormatted = 4;

    /// <summary>A search costs as much again for each this many characters of the text that is sought.</summary>
    public const int CharactersSought = 32;

    public const int ListItems = 16;
    public const int ArrayElements = 8;
    public const int DictEntries = 4;
    public const int ParametersSearched = 8;
    public const int MultiplyAdds = 32;
}
