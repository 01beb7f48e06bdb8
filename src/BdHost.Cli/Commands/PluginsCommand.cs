using System.CommandLine;
using System.Text.Json.Nodes;
using BdHost.Hosting;
using BdHost.Kernel;

namespace BdHost.Cli;

internal sealed class PluginsCommand : ProgramCommand
{
    private const int MaxNamesShown = 8;

    private readonly Option<bool> _json = new("--json") { Description = "Write an array of objects instead of text." };
    private readonly Option<bool> _index = new("--index") { Hidden = true };

    public PluginsCommand() : base("plugins", "List the plugins and what they add, with the reason for any that did not load.")
    {
        Add(_json);
        Add(_index);
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        PluginSet plugins = application.Plugins;
        plugins.LoadAll();
        TextWriter output = application.Terminal.Out;
        if (parsed.GetValue(_index))
        {
            BundledPlugins.WriteIndex(plugins, output);
        }
        else if (parsed.GetValue(_json))
        {
            Json.Write(new JsonArray([.. plugins.Found.Select(ToJson)]), output);
        }
        else
        {
            WriteText(plugins, application.Installation, output);
        }

        foreach (string conflict in plugins.Conflicts())
        {
            application.Terminal.Warn(conflict);
        }

        return CommandLine.Done;
    }

    private static void WriteText(PluginSet plugins, Installation installation, TextWriter output)
    {
        var loaded = new TextTable("Plugin", "Version", "Blocks", "Origin", "Description");
        foreach (FoundPlugin plugin in plugins.Found.Where(plugin => plugin.Status == PluginStatus.Loaded))
        {
            string origin = plugin.Folder.IsBundled ? plugin.Folder.Origin : plugin.Path;
            loaded.Add(plugin.Name, VersionOf(plugin)!, $"{plugin.Contents!.Blocks.Count()}", origin,
                plugin.Contents.Plugin.Description);
        }

        loaded.Write(output);
        WriteSection(output, "Besides blocks, they add:", [.. plugins.Found
            .Where(plugin => plugin.Contents is { } contents && Additions(contents).Any())
            .Select(plugin => $"{plugin.Name}: {Summarise(Additions(plugin.Contents!))}")]);
        WriteSection(output, "Not loaded:", [.. plugins.Found.Where(plugin => plugin.Status != PluginStatus.Loaded)
            .Select(plugin => $"{plugin.Path}: {StatusOf(plugin)}: {plugin.Reason}")]);
        WriteSection(output, "Names that several plugins offer:",
            [.. plugins.Catalog.Clashes.GroupBy(clash => clash.Name).Select(Describe)]);
        string?[] homes = [installation.UserFolder, Path.TrimEndingDirectorySeparator(installation.ProgramFolder)];
        WriteSection(output, "plugins.json and blockpath/ are read in:", [.. homes.OfType<string>()]);
    }

    /// <summary>All but its blocks, by kind.</summary>
    private static IEnumerable<IGrouping<string, string>> Additions(PluginContents plugin) =>
        plugin.Offers().Where(names => names.Key != OfferKinds.Block);

    private static string Summarise(IEnumerable<IGrouping<string, string>> additions) => string.Join("; ", additions.Select(
        names => names.Count() switch
        {
            1 => $"{names.Key} {names.First()}",
            <= MaxNamesShown => $"{names.Key}s {string.Join(", ", names)}",
            int many => Faults.Count(many, names.Key),
        }));

    private static string Describe(IEnumerable<NameClash> clashes)
    {
        NameClash last = clashes.Last();
        return $"{last.Name} means {last.Winner}.{last.Name}, {(last.IsSettled ? "by preference" : "by order")}; "
            + $"also {string.Join(", ", clashes.Select(clash => $"{clash.Loser}.{clash.Name}"))}";
    }

    private static void WriteSection(TextWriter output, string heading, string[] lines)
    {
        if (lines.Length > 0)
        {
            output.WriteLine();
            output.WriteLine(heading);
            Array.ForEach(lines, line => output.WriteLine($"  {Terminal.Printable(line)}"));
        }
    }

    private static JsonObject ToJson(FoundPlugin plugin) => new()
    {
        ["name"] = plugin.Name,
        ["assembly"] = plugin.File?.Name,
        ["version"] = VersionOf(plugin),
        ["origin"] = plugin.Folder.Origin,
        ["path"] = plugin.Path,
        ["status"] = StatusOf(plugin),
        ["reason"] = plugin.Reason,
        ["description"] = plugin.Contents?.Plugin.Description,
        ["blocks"] = plugin.Contents?.Blocks.Count(),
        ["adds"] = plugin.Contents is { } contents
            ? new JsonObject(Additions(contents).Select(names => KeyValuePair.Create(names.Key, (JsonNode?)Json.List(names))))
            : null,
    };

    private static string StatusOf(FoundPlugin plugin) => plugin.Status.ToString().ToLowerInvariant();

    private static string? VersionOf(FoundPlugin plugin) => plugin.File?.Version.ToString(3);
}
