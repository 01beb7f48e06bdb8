namespace BdHost.Hosting;

/// <summary>Finds the plugins on a block path, and tells them from the libraries that they carry.</summary>
internal static class PluginSearch
{
    private static readonly EnumerationOptions s_anyCase =
        new() { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };

    /// <summary>In the order of the path, and by name within a folder. A file that is reached twice is listed once.</summary>
    public static List<FoundPlugin> Find(IEnumerable<SearchFolder> blockPath)
    {
        List<FoundPlugin> found = [];
        foreach (SearchFolder folder in blockPath)
        {
            if (File.Exists(folder.Path))
            {
                found.Add(Inspect(folder.Path, folder));
            }
            else if (Directory.Exists(folder.Path))
            {
                Search(folder.Path, folder, found);
            }
            else
            {
                found.Add(new FoundPlugin(folder.Path, folder, null).Reject($"there is no such folder (from {folder.Origin})"));
            }
        }

        HashSet<string> seen = [];
        found.RemoveAll(plugin => !seen.Add(plugin.Path));
        return found;
    }

    private static void Search(string path, SearchFolder folder, List<FoundPlugin> found)
    {
        // Each bundled plugin has a folder of its own name, which spares reading its libraries at every start.
        if (folder.IsBundled && Path.Combine(path, Path.GetFileName(path) + ".dll") is var main && File.Exists(main))
        {
            found.Add(Inspect(main, folder));
            return;
        }

        try
        {
            List<FoundPlugin> files = [];
            foreach (string file in Sorted(Directory.GetFiles(path, "*.dll", s_anyCase)))
            {
                files.Add(Inspect(file, folder));
            }

            string manifests =
                string.Concat(Array.ConvertAll(Directory.GetFiles(path, "*.deps.json", s_anyCase), File.ReadAllText));
            found.AddRange(files.FindAll(file => !IsLibrary(file, files, manifests)));
            foreach (string inner in path == folder.Path ? Sorted(Directory.GetDirectories(path, "*", s_anyCase)) : [])
            {
                if (!IsOutputOfBuild(inner, manifests))
                {
                    Search(inner, folder, found);
                }
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            found.Add(new FoundPlugin(path, folder, null).Reject($"the folder cannot be read: {fault.Message}"));
        }
    }

    private static FoundPlugin Inspect(string path, SearchFolder folder)
    {
        try
        {
            var plugin = new FoundPlugin(path, folder, AssemblyFile.Read(path));
            return plugin.File!.HasExport ? plugin : plugin.Reject(plugin.File.ContractsVersion is null
                ? "it exports no plugin, and no plugin beside it uses it"
                : "it exports no plugin: mark a public class that derives from Plugin with [Export(typeof(Plugin))]");
        }
        catch (ModelException fault)
        {
            return new FoundPlugin(path, folder, null).Reject(fault.Message);
        }
    }

    /// <summary>Whether a file that is no plugin is there for a reason, and so not worth a message.</summary>
    private static bool IsLibrary(FoundPlugin candidate, List<FoundPlugin> neighbours, string manifests)
    {
        if (candidate.File is { HasExport: true })
        {
            return false;
        }

        bool isUsed = candidate.File is { } file && (file.Name.EndsWith(".resources", StringComparison.Ordinal)
            || PluginContext.IsShared(file.Name)
            || neighbours.Exists(other => other.File?.References.ContainsKey(file.Name) == true));
        return isUsed || (manifests.Contains(Path.GetFileName(candidate.Path) + '"', StringComparison.OrdinalIgnoreCase)
            && !File.Exists(Path.ChangeExtension(candidate.Path, ".deps.json")));
    }

    /// <summary>
    /// Whether a folder is the <c>publish</c> that a build's own output folder may hold, with the same plugin again.
    /// </summary>
    private static bool IsOutputOfBuild(string folder, string manifests) =>
        manifests.Length > 0 && Path.GetFileName(folder) == "publish";

    private static string[] Sorted(string[] paths)
    {
        Array.Sort(paths, StringComparer.OrdinalIgnoreCase);
        return paths;
    }
}
