using BdHost.Language;

namespace BdHost.Cli;

/// <summary>A statement that succeeded, with all that is needed to do it again or to save it.</summary>
/// <param name="Text">What was typed.</param>
/// <param name="Line">The number of its first line, among all that the shell has read.</param>
internal sealed record Entry(string Text, int Line)
{
    public Usage Usage { get; init; } = new();

    /// <summary>Whether it changed the diagram, its params or its settings.</summary>
    public bool Edited { get; init; }

    /// <summary>Whether one of its wires or watches took the place of an earlier one.</summary>
    public bool Displaced { get; init; }

    /// <summary>The shell's own functions that it names. A script has none of them.</summary>
    public IReadOnlyList<string> ShellNames { get; init; } = [];

    /// <summary>The results that its runs gave, in order. Doing it again gives these, and runs nothing.</summary>
    public IReadOnlyList<ResultTable> Runs { get; init; } = [];

    /// <summary>If it analysed the model, statements that give its variables the numbers that it found then.</summary>
    public string? Findings { get; init; }

    /// <summary>Whether it did no more than show a value.</summary>
    public bool OnlyShowsValue => !Edited && Usage.Writes.All(name => name == "_");

    /// <summary>Those of some entries that are wanted, and those that give them their variables.</summary>
    /// <param name="entries">In order.</param>
    /// <param name="isWanted">Whether one is wanted for its own sake.</param>
    /// <param name="readLast">The variables that are read after them all.</param>
    /// <returns>Each with the variables that are needed from it.</returns>
    public static Dictionary<Entry, string[]> Needed(
        IReadOnlyList<Entry> entries, Func<Entry, bool> isWanted, IEnumerable<string> readLast)
    {
        Dictionary<Entry, string[]> needed = new(ReferenceEqualityComparer.Instance);
        HashSet<string> live = [.. readLast];
        foreach (Entry entry in entries.Reverse())
        {
            string[] supplied = [.. entry.Usage.Writes.Where(live.Contains)];
            if (supplied.Length > 0 || isWanted(entry))
            {
                needed[entry] = supplied;
                live.ExceptWith(supplied);
                live.UnionWith(entry.Usage.Reads);
            }
        }

        return needed;
    }
}
