using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>
/// An execution plan as a table, or as a graph for Graphviz or Mermaid. Nodes are numbered, since names need not differ.
/// </summary>
internal static class PlanWriter
{
    private const int MaxLabelLength = 200;

    public static void WriteTable(ExecutionPlan plan, TextWriter output)
    {
        ILookup<int, PlanWire> feeding = plan.Wires.ToLookup(wire => wire.Target);
        string Source(PlanWire wire) => plan.Blocks[wire.Source] is { Outputs.Count: 1 } only
            ? only.Name
            : $"{plan.Blocks[wire.Source].Name}[{wire.Output}]";
        var table = new TextTable("Stage", "Block", "Type", "States", "Outputs", "Inputs from");
        foreach ((int index, PlanBlock block) in plan.Blocks.Index())
        {
            table.Add($"{block.Stage}", block.Name, block.Type, States(block), List(block.Outputs.Select(Kind)),
                List(feeding[index].Select(Source)));
        }

        table.Write(output);
        output.WriteLine();
        output.WriteLine(plan.Totals);
    }

    public static void WriteDot(ExecutionPlan plan, TextWriter output)
    {
        static string Quoted(string text) => text.Replace("\\", @"\\").Replace("\"", "\\\"").Replace("&", "&amp;");
        output.WriteLine("digraph plan {");
        output.WriteLine("  rankdir=LR;");
        output.WriteLine("  node [shape=box, fontname=\"sans-serif\"];");
        output.WriteLine("  edge [fontname=\"sans-serif\", fontsize=10];");
        foreach ((int index, PlanBlock block) in plan.Blocks.Index())
        {
            string style = HasState(block) ? ", style=filled, fillcolor=\"#dbe9f6\"" : "";
            output.WriteLine($"  b{index} [label=\"{Quoted(Label(block.Name))}\\n{Quoted(Label(block.Type))}\"{style}];");
        }

        foreach (PlanWire wire in plan.Wires)
        {
            output.WriteLine(
                $"  b{wire.Source} -> b{wire.Target}{(Ports(plan, wire) is { } ports ? $" [label=\"{ports}\"]" : "")};");
        }

        output.WriteLine("}");
    }

    public static void WriteMermaid(ExecutionPlan plan, TextWriter output)
    {
        // Mermaid reads HTML, Markdown and directives even between quotes, so all punctuation goes as numbered entities.
        static bool IsInert(char letter) => !char.IsAscii(letter) || char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '.';
        static string Quoted(string text) =>
            string.Concat(text.Select(letter => IsInert(letter) ? $"{letter}" : $"#{(int)letter};"));
        output.WriteLine("flowchart LR");
        foreach ((int index, PlanBlock block) in plan.Blocks.Index())
        {
            string text = $"\"{Quoted(Label(block.Name))}<br>{Quoted(Label(block.Type))}\"";
            output.WriteLine(HasState(block) ? $"  b{index}[[{text}]]" : $"  b{index}[{text}]");
        }

        foreach (PlanWire wire in plan.Wires)
        {
            output.WriteLine($"  b{wire.Source} -->{(Ports(plan, wire) is { } ports ? $"|\"{ports}\"|" : "")} b{wire.Target}");
        }
    }

    private static bool HasState(PlanBlock block) => block.ContinuousStates + block.DiscreteStates > 0;

    private static string States(PlanBlock block) => List(new[]
    {
        block.ContinuousStates > 0 ? $"{block.ContinuousStates} continuous" : null,
        block.DiscreteStates > 0 ? $"{block.DiscreteStates} discrete" : null,
        block.Clock?.ToString(),
    }.OfType<string>());

    private static string Kind(string described) =>
        described.StartsWith("a ", StringComparison.Ordinal) ? described[2..] : described;

    private static string List(IEnumerable<string> items) => string.Join(", ", items.DefaultIfEmpty("-"));

    private static string Label(string name) =>
        string.Concat(
            name.EnumerateRunes().Take(MaxLabelLength)
                .Select(letter => System.Text.Rune.IsControl(letter) ? " " : letter.ToString()));

    /// <summary>The ports at the ends of a wire, unless there is no other at either end.</summary>
    private static string? Ports(ExecutionPlan plan, PlanWire wire) =>
        (plan.Blocks[wire.Source].Outputs.Count > 1, plan.Blocks[wire.Target].Inputs > 1) switch
        {
            (true, true) => $"out {wire.Output}, in {wire.Input}",
            (true, false) => $"out {wire.Output}",
            (false, true) => $"in {wire.Input}",
            _ => null,
        };
}
