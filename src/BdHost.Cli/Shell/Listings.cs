using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Tables of what the work holds.</summary>
internal static class Listings
{
    public static void Blocks(Diagram diagram, TextWriter output)
    {
        HashSet<(PlacedBlock, int)> wired = [.. diagram.Wires.Select(wire => (wire.Target, wire.Input))];
        string Open(PlacedBlock block) =>
            string.Join(", ", Enumerable.Range(0, block.InputCount).Where(port => !wired.Contains((block, port)))
                .Select(port => Input(block, port)));
        Write(output, "no blocks", ["Block", "Type", "In", "Out", "Unwired"],
            diagram.Blocks.Select(block =>
                new[] { block.Name, block.TypeName, $"{block.InputCount}", $"{block.OutputCount}", Open(block) }));
    }

    public static void Wires(Diagram diagram, TextWriter output) => Write(output, "no wires", [],
        diagram.Wires.Select(wire => new[] { Output(wire), "->", Input(wire.Target, wire.Input) })
            .Concat(diagram.Watches.Select(watch =>
                new[] { $"{watch.Source?.ToString() ?? watch.Path}", "->", $"watched as {watch.Name}" })));

    public static void Params(Session session, TextWriter output) => Write(output, "no params", ["Param", "Value", "Setting it"],
        session.Params.Declared.Select(entry => new[]
        {
            entry.Name,
            Limits.Shorten(Printer.Echo(entry.Value)),
            session.Params.IsFree(entry.Name, entry.Value, session.Diagram) ? "needs no compile" : "builds the diagram again",
        }));

    public static void Variables(Session session, TextWriter output) => Write(output, "no variables", [],
        session.Variables.Where(entry => entry.Key != "_").Select(entry => new[]
        {
            entry.Key,
            entry.Value is NdArray or ScriptList or ScriptDict
                ? Value.Describe(entry.Value)
                : Limits.Shorten(Printer.Echo(entry.Value)),
        }));

    public static void Plugins(PluginSet plugins, TextWriter output) =>
        Write(output, "no plugins", ["Plugin", "Blocks", "Origin"],
        plugins.Found.Select(plugin => plugin.Contents is { } contents
            ? new[] { plugin.Name, $"{contents.Blocks.Count()}", plugin.Folder.IsBundled ? plugin.Folder.Origin : plugin.Path }
            : [plugin.Name, "", $"not loaded: {plugin.Reason}"]));

    public static string Output(Wire wire) => Port(wire.Source, wire.Source.OutputNames, wire.Output);

    public static string Input(PlacedBlock block, int port) => Port(block, block.InputNames, port);

    private static string Port(PlacedBlock block, string?[] names, int port) =>
        names[port] is { } name && names.Length > 1 ? $"{block.Name}.{name}" : $"{block.Name}[{port}]";

    private static void Write(TextWriter output, string none, string[] header, IEnumerable<string[]> rows)
    {
        var table = new TextTable(header);
        List<string[]> all = [.. rows];
        all.ForEach(row => table.Add(row));
        if (all.Count == 0)
        {
            output.WriteLine($"There are {none}.");
        }
        else
        {
            table.Write(output);
        }
    }
}
