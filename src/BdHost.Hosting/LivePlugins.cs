using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>Moves a user of plugins, such as the shell's session, to a new catalog.</summary>
/// <param name="catalog">The new catalog.</param>
/// <param name="onlyAdds">Whether every old name still means the same code, so that nothing needs to be made again.</param>
/// <exception cref="ModelException">The user cannot work with that catalog, and has kept the old one.</exception>
internal delegate void CatalogAdopter(Catalog catalog, bool onlyAdds);

/// <summary>
/// Reloads plugins that are added or rebuilt while the program runs. A plugin that has once loaded is never lost. If its file is
/// deleted, or its new build is broken or does not suit the session, the old build is "pinned": it stays in use, with a warning.
/// </summary>
internal sealed class LivePlugins
{
    private readonly Func<PluginOptions> _readOptions;

    /// <summary>The files at the last look, whether or not they could be used.</summary>
    private LibraryFiles _lastSeenFiles;

    /// <summary>The files when every plugin was last up to date, with none pinned.</summary>
    private LibraryFiles _loadedFiles;

    /// <summary>What was last wrong with plugins.json, so that it is reported only once.</summary>
    private string? _lastSettingsError;

    /// <param name="readOptions">Gives the block path as it now is.</param>
    /// <param name="report">Is given a line for each plugin that fails, and each clash of names.</param>
    public LivePlugins(Func<PluginOptions> readOptions, Action<string> report)
    {
        _readOptions = readOptions;
        PluginOptions options = ReadOptions();
        _loadedFiles = new LibraryFiles(options);
        _lastSeenFiles = _loadedFiles;
        Current = new PluginSet(options);
        Current.LoadAll();
        foreach (string problem in Problems(Current))
        {
            report($"warning: {problem}");
        }
    }

    public PluginSet Current { get; private set; }

    /// <summary>Loads whatever has been added or rebuilt since the last call, and unloads the builds that it replaces.</summary>
    /// <param name="adopt">Moves the caller to the new catalog, or refuses it.</param>
    /// <param name="report">Is given a line for each change and each problem.</param>
    public void Refresh(CatalogAdopter adopt, Action<string> report)
    {
        if (TryReadOptions(report) is not { } options)
        {
            return;
        }

        var files = new LibraryFiles(options);
        if (files.IsSameAs(_lastSeenFiles))
        {
            return;
        }

        _lastSeenFiles = files;
        HashSet<FoundPlugin> pinned = [];
        PluginSet next = LoadWithoutLosses(options, pinned, report);
        if (!TryAdopt(next, adopt, out string reason))
        {
            // The caller refuses the new builds. Keep the old ones, and offer it just the plugins that were added.
            FoundPlugin[] replaced = [.. Loaded(Current).Where(old => !HasBuild(next, old))];
            string names = string.Join(" and ", replaced.Select(old => old.Name));
            report(replaced.Length == 0
                ? $"warning: the plugins stay as they were, since {reason}"
                : $"warning: the old build of {names} stays, since with the new one {reason}");
            next.UnloadExcept(Current);
            pinned.UnionWith(replaced);
            next = LoadWithoutLosses(options, pinned, report);
            if (replaced.Length == 0 || !TryAdopt(next, adopt, out _))
            {
                next.UnloadExcept(Current);
                return;
            }
        }

        ReportChanges(next, report);
        Current.UnloadExcept(next);
        Current = next;
        if (pinned.Count == 0)
        {
            _loadedFiles = files;
        }
    }

    private static IEnumerable<FoundPlugin> Loaded(PluginSet plugins) =>
        plugins.Found.Where(plugin => plugin.Status == PluginStatus.Loaded);

    private static IEnumerable<string> Problems(PluginSet plugins) => plugins.Failures().Concat(plugins.Conflicts());

    /// <summary>Whether a set uses this very build of a plugin. Each build has a load context of its own.</summary>
    private static bool HasBuild(PluginSet plugins, FoundPlugin build) =>
        Loaded(plugins).Any(plugin => plugin.Context == build.Context);

    /// <summary>Whether a set has any build of a plugin, or lacks it only because the user has disabled it.</summary>
    private static bool HasSuccessor(PluginSet plugins, FoundPlugin old) => plugins.Found.Any(plugin =>
        plugin.File?.Name == old.File!.Name && plugin.Status is PluginStatus.Loaded or PluginStatus.Disabled);

    /// <summary>Whether a plugin may depend on a library that lies beside it.</summary>
    private static bool MayUse(AssemblyFile plugin, string library)
    {
        string name = Path.GetFileNameWithoutExtension(library);
        if (plugin.AllReferences().Contains(name))
        {
            return !PluginContext.IsShared(name);
        }

        try
        {
            _ = AssemblyFile.Read(library);
            return false;
        }
        catch (ModelException)
        {
            // It is not a managed assembly, and nothing says which native libraries a plugin opens.
            return OperatingSystem.IsWindows() || ShadowCopy.IsNativeLibrary(library);
        }
    }

    private PluginOptions ReadOptions()
    {
        PluginOptions options = _readOptions();
        options.IsReloadable = true;
        return options;
    }

    private PluginOptions? TryReadOptions(Action<string> report)
    {
        try
        {
            PluginOptions options = ReadOptions();
            _lastSettingsError = null;
            return options;
        }
        catch (ModelException fault)
        {
            if (fault.Message != _lastSettingsError)
            {
                _lastSettingsError = fault.Message;
                report(new Diagnostic(Severity.Warning, fault.Message, fault.Location).ToString());
            }

            return null;
        }
    }

    /// <summary>
    /// Loads the block path. If that would lose a plugin, adds its old build to the pinned ones and tries again.
    /// </summary>
    private PluginSet LoadWithoutLosses(PluginOptions options, HashSet<FoundPlugin> pinned, Action<string> report)
    {
        while (true)
        {
            PluginSet next = Current.Reload(options, pinned, reused: old => pinned.Contains(old) || !HasChangedLibrary(old));
            next.LoadAll();
            FoundPlugin[] lost = [.. Loaded(Current).Where(old => !pinned.Contains(old) && !HasSuccessor(next, old))];
            if (lost.Length == 0)
            {
                return next;
            }

            foreach (FoundPlugin old in lost)
            {
                report(next.Found.FirstOrDefault(plugin => plugin.Path == old.Path)?.Reason is { } reason
                    ? $"warning: the old build of {old.Name} stays, as {old.Path} cannot be loaded: {reason}"
                    : $"warning: the old build of {old.Name} stays, as {old.Path} has gone");

                // An old build needs the old builds of the plugins that it requires.
                pinned.UnionWith(
                    Loaded(Current).Where(plugin => plugin == old || old.Context!.Required.Contains(plugin.Context)));
            }

            next.UnloadExcept(Current);
        }
    }

    /// <summary>Whether a library that a plugin ships with has changed. The plugin's own file may be as it was.</summary>
    private bool HasChangedLibrary(FoundPlugin plugin)
    {
        if (plugin.File is not { } assembly)
        {
            return false;
        }

        string folder = Path.GetDirectoryName(plugin.Path)!;
        string platformFolder = Path.Combine(folder, ShadowCopy.PlatformFolder) + Path.DirectorySeparatorChar;
        bool IsPlugin(string path) => Current.Found.Any(other => other.Path == path && other.File is { HasExport: true });
        bool IsItsLibrary(string path) => path.StartsWith(platformFolder, StringComparison.Ordinal)
            || (Path.GetDirectoryName(path) == folder && MayUse(assembly, path) && !IsPlugin(path));
        return _lastSeenFiles.ChangedSince(_loadedFiles).Any(IsItsLibrary);
    }

    private bool TryAdopt(PluginSet next, CatalogAdopter adopt, out string reason)
    {
        bool onlyAdds = Loaded(Current).All(old => HasBuild(next, old))
            && Current.Catalog.Names.All(entry => ReferenceEquals(next.Catalog.Find(entry.Key), entry.Value));
        try
        {
            adopt(next.Catalog, onlyAdds);
            reason = "";
            return true;
        }
        catch (ModelException fault)
        {
            reason = fault.Message;
            return false;
        }
    }

    private void ReportChanges(PluginSet next, Action<string> report)
    {
        foreach (FoundPlugin plugin in Loaded(next).Where(plugin => !HasBuild(Current, plugin)))
        {
            string verb = Loaded(Current).Any(old => old.Name == plugin.Name) ? "reloaded" : "loaded";
            report($"{verb} the plugin {plugin.Name} from {plugin.Path}");
        }

        foreach (string problem in Problems(next).Except(Problems(Current)))
        {
            report($"warning: {problem}");
        }
    }
}
