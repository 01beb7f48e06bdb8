namespace BdHost.Cli;

/// <summary>The block reference as one page.</summary>
internal static class MarkdownReference
{
    private const string Preface = """
        # Blocks

        Every block type, script function and value type, by plugin. `bdhost blocks NAME` prints one entry. Parameters are
        positional in the order shown, and `None` stands for the default. Every block also takes `name`, and `inames` and `onames`
        to name its ports.

        This page is generated from the plugins' own descriptions. To bring it up to date:

        ```sh
        dotnet run --project src/BdHost.Cli -- blocks --markdown > docs/blocks.md
        ```
        """;

    public static void Write(IReadOnlyList<Topic> topics, TextWriter output)
    {
        var sections = topics.GroupBy(topic => (topic.Plugin, topic.Category)).ToList();
        List<string> paragraphs =
        [
            Preface,
            Table(["Plugin", "Kind", "Names"], sections.Select(section => new[]
            {
                section.Key.Plugin,
                section.Key.Category,
                string.Join(", ", section.Select(topic => $"[{topic.Spelling}](#{Anchor(topic)})")),
            })),
        ];
        foreach (var section in sections)
        {
            paragraphs.Add($"## {section.Key.Category} ({section.Key.Plugin})");
            paragraphs.AddRange(section.SelectMany(Paragraphs).Where(paragraph => paragraph is not ""));
        }

        output.Write(string.Join("\n\n", paragraphs) + "\n");
    }

    private static string[] Paragraphs(Topic topic) =>
    [
        $"### {topic.Spelling}",
        Prose(topic.Summary),
        topic.Usage.Count == 0 ? "" : $"```python\n{string.Join('\n', topic.Usage)}\n```",
        Prose(topic.Details),
        Table(["Parameter", "Meaning"],
            topic.Parameters.Select(parameter => new[] { $"`{parameter.Name}`", Prose(parameter.Help) })),
        Table(["Member", "Meaning"], topic.Members.Select(member => new[] { $"`{member.Usage}`", Prose(member.Help) })),
        (topic.Example, topic.Ports.Value) switch
        {
            ("", null) => "",
            ("", var ports) => $"Ports: {Prose(ports.ToString())}.",
            (var example, null) => $"Example: `{example}`.",
            var (example, ports) => $"Example: `{example}` has {Prose(ports.ToString())}.",
        },
        topic.Aliases.Count == 0 ? "" : $"Older names: {string.Join(", ", topic.Aliases.Select(alias => $"`{alias}`"))}.",
    ];

    private static string Anchor(Topic topic) => topic.Spelling.Replace(".", "").ToLowerInvariant();

    /// <summary>Help is plain text, in which a star is a product; only what stands between backticks is left as it is.</summary>
    private static string Prose(string text) => string.Join('`', text.Split('`').Select((part, i) =>
        i % 2 == 1 ? part : part.Replace("\\", @"\\").Replace("*", @"\*").Replace("<", @"\<").Replace("$", @"\$")));

    private static string Table(string[] header, IEnumerable<string[]> rows)
    {
        static string Row(string[] cells) =>
            $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", @"\|").ReplaceLineEndings(" ")))} |";
        return rows.Any()
            ? string.Join('\n', [Row(header), $"|{string.Concat(header.Select(_ => "---|"))}", .. rows.Select(Row)])
            : "";
    }
}
