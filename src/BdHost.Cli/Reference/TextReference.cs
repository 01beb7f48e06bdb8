namespace BdHost.Cli;

/// <summary>Help for a terminal.</summary>
internal static class TextReference
{
    public static void WriteList(IReadOnlyList<Topic> topics, TextWriter output, string lookUp = "'bdhost blocks NAME'")
    {
        foreach (var section in topics.GroupBy(topic => (topic.Plugin, topic.Category)))
        {
            output.WriteLine($"{section.Key.Category} ({section.Key.Plugin})");
            WriteTable(section.Select(topic => new[] { topic.Spelling, topic.Summary }), output);
            output.WriteLine();
        }

        output.WriteLine(topics.Count == 0
            ? "No plugin with blocks is loaded; see 'bdhost plugins'."
            : $"{lookUp} describes one.");
    }

    public static void WriteMatches(IReadOnlyList<Topic> topics, TextWriter output, string lookUp)
    {
        WriteTable(topics.Select(topic => new[] { topic.Spelling, topic.Summary }), output);
        output.WriteLine($"{lookUp} describes one.");
    }

    public static void Write(Topic topic, TextWriter output)
    {
        void Section(string heading, IEnumerable<string[]> rows)
        {
            if (rows.Any())
            {
                output.WriteLine();
                output.WriteLine(heading);
                WriteTable(rows, output);
            }
        }

        output.WriteLine($"{topic.Spelling} ({topic.Plugin}, {topic.Category.ToLowerInvariant()})");
        WriteTable([[topic.Summary], .. topic.Details is "" ? [] : new string[][] { [""], [topic.Details] }], output);
        Section("Usage", topic.Usage.Select(usage => new[] { usage }));
        Section("Parameters",
            topic.Parameters.Select(parameter => new[] { parameter.Name, parameter.Default ?? "required", parameter.Help }));
        Section("Members", topic.Members.Select(member => new[] { member.Usage, member.Help }));
        Section("Example", topic.Example is "" ? [] : [[topic.Example]]);
        Section(topic.Example is "" ? "Ports" : "Ports of the example",
            topic.Ports.Value is { } ports ? [[ports.ToString()]] : []);
        Section("Older names", topic.Aliases.Count == 0 ? [] : [[string.Join(", ", topic.Aliases)]]);
    }

    private static void WriteTable(IEnumerable<string[]> rows, TextWriter output)
    {
        const int PageWidth = 110;
        var table = new TextTable { Indent = 2, WrapAt = PageWidth };
        foreach (string[] row in rows)
        {
            table.Add(row);
        }

        table.Write(output);
    }
}
