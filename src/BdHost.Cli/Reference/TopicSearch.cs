using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Finds help by a name or, failing that, by words of the descriptions and by other tools' names.</summary>
internal static class TopicSearch
{
    /// <summary>The one topic of that name; or all that match, best first.</summary>
    /// <exception cref="ModelException">Nothing matches.</exception>
    public static IReadOnlyList<Topic> Find(Catalog catalog, string text)
    {
        var describer = new Describer(catalog);
        if (IsName(catalog, text) || catalog.Needs(text) is not null)
        {
            return [describer.Find(text)];
        }

        string[] words = text.Split([' ', '-'], StringSplitOptions.RemoveEmptyEntries);
        bool Mentions(string prose) => words.Length > 0 && Array.TrueForAll(words, word => HasWordStartingWith(prose, word));
        IReadOnlyList<Topic> all = describer.All();
        string? equivalent = catalog.EquivalentOf(text)?.Split('(')[0];
        List<Topic> found =
        [
            .. all.Where(topic => topic.Name == equivalent)
                .Union(all.Where(topic => Mentions($"{topic.Name} {topic.Summary}")))
                .Union(all.Where(topic => Mentions(topic.Details))),
        ];

        // Asking for the name itself gives the error, with a guess at a misspelling.
        return found.Count > 0 ? found : [describer.Find(text)];
    }

    /// <summary>Describes the topic of a name, or lists those that match.</summary>
    public static void Write(Catalog catalog, string text, TextWriter output, string lookUp)
    {
        IReadOnlyList<Topic> topics = Find(catalog, text);
        if (IsName(catalog, text))
        {
            TextReference.Write(topics[0], output);
            return;
        }

        if (catalog.EquivalentOf(text) is { } spelling)
        {
            output.WriteLine($"For {text}, write {spelling}.");
        }

        TextReference.WriteMatches(topics, output, lookUp);
    }

    private static bool IsName(Catalog catalog, string text) =>
        (catalog.Find(text) ?? catalog.Find(text.ToUpperInvariant())) is not null;

    private static bool HasWordStartingWith(string prose, string start) => Enumerable.Range(0, prose.Length).Any(i =>
        (i == 0 || !char.IsLetter(prose[i - 1])) && prose.AsSpan(i).StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
