using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>
/// The plugins of a block path that changes while the program runs. A plugin that has once loaded is never lost: if its file goes
/// or its new build is broken, the old one stays.
/// </summary>
internal sealed class LivePlugins
{
    private readonly Func<PluginOptions> _configure;
    private HashSet<FileStamp> _seen;
    private HashSet<FileStamp> _loadedFrom;
    private string? _settingsFault;

    /// <param name="configure">Gives the block path as it now is.</param>
    /// <param name="say">Is given a line for each plugin that fails, and each clash.</param>
    public LivePlugins(Func<PluginOptions> configure, Action<string> say)
    {
        _configure = configure;
        PluginOptions options = Options();
        _seen = _loadedFrom = Survey(options);
        Current = new PluginSet(options);
        Current.LoadAll();
        foreach (string problem in Problems(Current))
        {
            say($"warning: {problem}");
        }
    }

    public PluginSet Current { get; private set; }

    /// <summary>Loads what has been added or rebuilt, if anything has, and unloads what that takes the place of.</summary>
    /// <param name="adopt">
    /// Moves the caller to a new catalog, and is told whether every old name means what it did. It refuses by throwing a
    /// <see cref="ModelException"/>.
    /// </param>
    /// <param name="say">Is given a line for each change and each problem.</param>
    public void Refresh(Action<Catalog, bool> adopt, Action<string> say)
    {
        if (TryOptions(say) is not { } options || Survey(options) is var files && files.SetEquals(_seen))
        {
            return;
        }

        _seen = files;
        HashSet<FoundPlugin> held = [];
        PluginSet next = Load(options, held, say);
        if (TryAdopt(next, adopt) is { } refusal)
        {
            // The rebuilt plugins do not suit the caller, but any that are new may.
            FoundPlugin[] rebuilt = [.. Loaded(Current).Where(old => !Loaded(next).Any(plugin => plugin.Context == old.Context))];
            string names = string.Join(" and ", rebuilt.Select(old => old.Name));
            say(rebuilt.Length == 0
                ? $"warning: the plugins stay as they were, since {refusal}"
                : $"warning: the old build of {names} stays, since with the new one {refusal}");
            next.UnloadExcept(Current);
            held.UnionWith(rebuilt);
            next = Load(options, held, say);
            if (rebuilt.Length == 0 || TryAdopt(next, adopt) is not null)
            {
                next.UnloadExcept(Current);
                return;
            }
        }

        Announce(next, say);
        Current.UnloadExcept(next);
        Current = next;
        _loadedFrom = held.Count == 0 ? files : _loadedFrom;
    }

    private static IEnumerable<FoundPlugin> Loaded(PluginSet plugins) =>
        plugins.Found.Where(plugin => plugin.Status == PluginStatus.Loaded);

    private static IEnumerable<string> Problems(PluginSet plugins) => plugins.Failures().Concat(plugins.Conflicts());

    private static HashSet<FileStamp> Survey(PluginOptions options)
    {
        HashSet<FileStamp> files = [];
        foreach (SearchFolder folder in options.Folders.Where(folder => !folder.IsBundled))
        {
            try
            {
                foreach (FileInfo file in LibrariesAt(folder.Path))
                {
                    FileInfo target =
                        file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
                    files.Add(new FileStamp(file.FullName, target.Exists ? target.Length : -1, target.LastWriteTimeUtc));
                }
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // A build is changing the folder just now; the next look will find it different again.
            }
        }

        return files;
    }

    /// <summary>The managed and native libraries of an entry of the block path, which is a folder or one DLL.</summary>
    private static IEnumerable<FileInfo> LibrariesAt(string entry) => Directory.Exists(entry)
        ? new DirectoryInfo(entry).EnumerateDirectories().Prepend(new DirectoryInfo(entry)).SelectMany(LibrariesIn)
        : File.Exists(entry) ? LibrariesIn(new FileInfo(entry).Directory!) : [];

    private static IEnumerable<FileInfo> LibrariesIn(DirectoryInfo folder)
    {
        var platforms = new DirectoryInfo(Path.Combine(folder.FullName, ShadowCopy.PlatformFolder));
        var recursively = new EnumerationOptions { RecurseSubdirectories = true };
        return folder.EnumerateFiles("*", new EnumerationOptions())
            .Concat(platforms.Exists ? platforms.EnumerateFiles("*", recursively) : [])
            .Where(file => ShadowCopy.IsLibrary(file.Name));
    }

    /// <summary>
    /// Whether a changed file beside a plugin may be its own. Nothing says which native libraries a plugin opens.
    /// </summary>
    private static bool MayUse(AssemblyFile plugin, string library)
    {
        if (plugin.AllReferences().Contains(Path.GetFileNameWithoutExtension(library)))
        {
            return !PluginContext.IsShared(Path.GetFileNameWithoutExtension(library));
        }

        try
        {
            _ = AssemblyFile.Read(library);
            return false;
        }
        catch (ModelException)
        {
            return OperatingSystem.IsWindows() || ShadowCopy.IsNativeLibrary(library);
        }
    }

    private PluginOptions Options()
    {
        PluginOptions options = _configure();
        options.IsReloadable = true;
        return options;
    }

    private PluginOptions? TryOptions(Action<string> say)
    {
        try
        {
            PluginOptions options = Options();
            _settingsFault = null;
            return options;
        }
        catch (ModelException fault)
        {
            if (fault.Message != _settingsFault)
            {
                say($"{new Diagnostic(Severity.Warning, _settingsFault = fault.Message, fault.Location)}");
            }

            return null;
        }
    }

    /// <summary>Loads the block path, holding on to more and more of the old builds until no plugin is lost.</summary>
    private PluginSet Load(PluginOptions options, HashSet<FoundPlugin> held, Action<string> say)
    {
        while (true)
        {
            PluginSet next = Current.Reload(options, held, reused: old => held.Contains(old) || !HasNewLibrary(old));
            next.LoadAll();
            FoundPlugin[] lost = [.. Loaded(Current).Where(old => !held.Contains(old) && !next.Found.Any(plugin =>
                plugin.File?.Name == old.File!.Name && plugin.Status is PluginStatus.Loaded or PluginStatus.Disabled))];
            if (lost.Length == 0)
            {
                return next;
            }

            foreach (FoundPlugin old in lost)
            {
                say(next.Found.FirstOrDefault(plugin => plugin.Path == old.Path)?.Reason is { } reason
                    ? $"warning: the old build of {old.Name} stays, as {old.Path} cannot be loaded: {reason}"
                    : $"warning: the old build of {old.Name} stays, as {old.Path} has gone");
                held.UnionWith(Loaded(Current).Where(plugin => plugin == old || old.Context!.Required.Contains(plugin.Context)));
            }

            next.UnloadExcept(Current);
        }
    }

    /// <summary>
    /// Whether a library that a plugin carries has been rebuilt, which may leave the plugin's own file as it was.
    /// </summary>
    private bool HasNewLibrary(FoundPlugin plugin)
    {
        string folder = Path.GetDirectoryName(plugin.Path)!;
        string platforms = Path.Combine(folder, ShadowCopy.PlatformFolder) + Path.DirectorySeparatorChar;
        return plugin.File is { } own && _seen.Except(_loadedFrom).Any(file =>
            file.Path.StartsWith(platforms, StringComparison.Ordinal)
            || (Path.GetDirectoryName(file.Path) == folder && MayUse(own, file.Path)
                && !Current.Found.Any(other => other.Path == file.Path && other.File is { HasExport: true })));
    }

    private string? TryAdopt(PluginSet next, Action<Catalog, bool> adopt)
    {
        bool keepsCode = Loaded(Current).All(old => Loaded(next).Any(plugin => plugin.Context == old.Context))
            && Current.Catalog.Names.All(entry => ReferenceEquals(next.Catalog.Find(entry.Key), entry.Value));
        try
        {
            adopt(next.Catalog, keepsCode);
            return null;
        }
        catch (ModelException fault)
        {
            return fault.Message;
        }
    }

    private void Announce(PluginSet next, Action<string> say)
    {
        foreach (FoundPlugin plugin in Loaded(next).Where(plugin => !Loaded(Current).Any(old => old.Context == plugin.Context)))
        {
            string verb = Loaded(Current).Any(old => old.Name == plugin.Name) ? "reloaded" : "loaded";
            say($"{verb} the plugin {plugin.Name} from {plugin.Path}");
        }

        foreach (string problem in Problems(next).Except(Problems(Current)))
        {
            say($"warning: {problem}");
        }
    }

    private sealed record FileStamp(string Path, long Length, DateTime Written);
}
