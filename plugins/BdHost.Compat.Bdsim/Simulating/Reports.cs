namespace BdHost.Compat.Bdsim;

/// <summary>The tables that bdsim's reports print, as plain text.</summary>
internal static class Reports
{
    /// <summary>Each block, with the source of each input.</summary>
    /// <param name="diagram">The diagram.</param>
    /// <param name="layout">May hold <c>sortby</c>, and the <c>depth</c> of subsystems to show.</param>
    /// <param name="output">Where it goes.</param>
    public static void Summary(DiagramView diagram, Keywords? layout, TextWriter output)
    {
        bool byType = layout?.Values.GetValueOrDefault("sortby") is "type";
        long depth = layout?.Values.GetValueOrDefault("depth") as long? ?? long.MaxValue;
        HashSet<string> subsystems =
            [.. diagram.Blocks.Where(block => block.TypeName == "SUBSYSTEM").Select(block => block.Name)];
        int Depth(string name) => Enumerable.Range(0, name.Length).Count(i => name[i] == '.' && subsystems.Contains(name[..i]));

        ILookup<int, WireView> inputs = diagram.Wires.OrderBy(wire => wire.Input).ToLookup(wire => wire.Target);
        List<string[]> rows = [["block", "type", "input", "source", "carries"]];
        foreach ((int index, BlockView block) in diagram.Blocks.Index().Where(entry => Depth(entry.Item.Name) <= depth)
            .OrderBy(entry => byType ? entry.Item.TypeName : "", StringComparer.Ordinal)
            .ThenBy(entry => entry.Item.Name, StringComparer.Ordinal))
        {
            string[][] wires =
                [.. inputs[index].Select(wire => (string[])[$"{wire.Input}", Source(diagram, wire), Carries(diagram, wire)])];
            rows.Add([block.Name, block.TypeName, .. wires.FirstOrDefault() ?? []]);
            rows.AddRange(wires.Skip(1).Select(wire => (string[])["", "", .. wire]));
        }

        Write(rows, output);
    }

    /// <summary>The blocks, and then the wires.</summary>
    public static void Lists(DiagramView diagram, TextWriter output)
    {
        Write(
            [
                ["id", "block", "type", "inputs", "outputs", "states", "sampled states"],
                .. diagram.Blocks.Select((block, id) => (string[])
                [
                    $"{id}", block.Name, block.TypeName, $"{block.Inputs.Count}", $"{block.Outputs.Count}",
                    $"{block.ContinuousStateCount}", $"{block.DiscreteStateCount}",
                ]),
            ],
            output);
        Write(
            [
                ["id", "from", "to", "carries"],
                .. diagram.Wires.Select((wire, id) => (string[])
                    [$"{id}", Source(diagram, wire), Target(diagram, wire), Carries(diagram, wire)]),
            ],
            output);
    }

    /// <summary>The blocks, in an order in which their outputs can be computed.</summary>
    public static void Schedule(DiagramView diagram, TextWriter output) => Write(
        [["step", "block", "type"], .. diagram.Blocks.Select((block, step) => (string[])[$"{step}", block.Name, block.TypeName])],
        output);

    private static string Source(DiagramView diagram, WireView wire) =>
        diagram.Blocks[wire.Source] is var block && block.Outputs.Count == 1 ? block.Name : $"{block.Name}[{wire.Output}]";

    private static string Target(DiagramView diagram, WireView wire) => $"{diagram.Blocks[wire.Target].Name}[{wire.Input}]";

    private static string Carries(DiagramView diagram, WireView wire) =>
        diagram.Blocks[wire.Source].Outputs[wire.Output].SignalDescription ?? "";

    private static void Write(List<string[]> rows, TextWriter output)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        rows.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        foreach (string[] row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }

        output.WriteLine();
    }
}
