using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>The plugins of a block path, loaded. One that fails is kept with its reason, and all the others go on.</summary>
internal sealed class PluginSet : IAbsentPlugins
{
    private readonly PluginOptions _options;
    private readonly List<FoundPlugin> _found;
    private readonly List<PluginContents> _linked;
    private readonly Dictionary<string, FoundPlugin> _byAssembly = new(StringComparer.OrdinalIgnoreCase);

    public PluginSet(PluginOptions options) : this(options, [], [])
    {
    }

    private PluginSet(PluginOptions options, IReadOnlyList<FoundPlugin> previous, IEnumerable<FoundPlugin> pinned)
    {
        _options = options;
        _linked = options.Linked.FindAll(plugin => !IsDisabled(plugin.Name, plugin.GetType().Assembly.GetName().Name!))
            .ConvertAll(Composition.Compose);
        _found = PluginSearch.Find(options.Folders);
        foreach (FoundPlugin old in pinned)
        {
            int place = _found.FindIndex(plugin => plugin.Path == old.Path);
            _found.RemoveAll(plugin => plugin.Path == old.Path);
            _found.Insert(place < 0 ? _found.Count : place, new FoundPlugin(old.Path, old.Folder, old.File));
        }

        _found.RemoveAll(plugin => !Admit(plugin));

        // Toolboxes are loaded first, since their names decide which bundled plugins can wait until they are needed.
        List<PluginContents> toolboxes = [.. _linked, .. LoadEach(_found.FindAll(plugin => !plugin.IsBundled), previous)];
        List<FoundPlugin> deferred = FindDeferrable(toolboxes);
        List<PluginContents> loaded = [.. _linked, .. LoadEach(_found.Except(deferred), previous)];
        Catalog = new Catalog(loaded, options.Preferences, deferred.ConvertAll(plugin => Defer(plugin, previous)))
        {
            AllowsNativeCode = options.AllowsNativeCode,
            Absent = this,
        };
    }

    /// <summary>Tells of a plugin that fails when it is first needed, after the set was made.</summary>
    public event Action<FoundPlugin>? Failed;

    public Catalog Catalog { get; }

    /// <summary>
    /// All that was found, in the order of the block path. Some may wait to be loaded until <see cref="LoadAll"/>.
    /// </summary>
    public IReadOnlyList<FoundPlugin> Found => _found;

    public void LoadAll() => _ = Catalog.Plugins;

    /// <summary>
    /// Searches the block path again. Plugins that have changed, and those that require them, are loaded afresh; the others are
    /// shared with this set, which stays usable. Keep one of the two, and call <see cref="UnloadExcept"/> on the other.
    /// </summary>
    /// <param name="options">The block path as it now is.</param>
    /// <param name="pinned">Plugins of this set that stay as they are, whatever has become of their files.</param>
    /// <param name="reused">Whether one whose file is unchanged may be shared.</param>
    public PluginSet Reload(PluginOptions options, IEnumerable<FoundPlugin> pinned, Predicate<FoundPlugin> reused) =>
        new(options, _found.FindAll(reused), pinned);

    /// <summary>Unloads the reloadable plugins that <paramref name="kept"/> does not use.</summary>
    public void UnloadExcept(PluginSet? kept)
    {
        IEnumerable<PluginContext?> inUse = kept?._found.Select(plugin => plugin.Context) ?? [];
        foreach (PluginContext? context in _found.Select(plugin => plugin.Context).Except(inUse))
        {
            context?.Unload();
        }
    }

    /// <summary>A line for each plugin that failed or is shadowed.</summary>
    public IEnumerable<string> Failures()
    {
        foreach (FoundPlugin plugin in _found)
        {
            if (plugin.Status is PluginStatus.Failed or PluginStatus.Shadowed)
            {
                yield return plugin.FailureMessage;
            }
        }
    }

    /// <summary>A line for each clash that the user has not settled, and each setting that cannot be met.</summary>
    public IEnumerable<string> Conflicts()
    {
        foreach (var clashes in Catalog.Clashes.GroupBy(clash => clash.Name).Where(all => !all.Last().IsSettled))
        {
            string others = string.Join(" and ", clashes.Select(clash => $"{clash.Loser}.{clash.Name}"));
            yield return $"{clashes.Key} means {clashes.Last().Winner}.{clashes.Key}, but there is also {others}; "
                + "choose with \"prefer\" in plugins.json";
        }

        foreach (var toolbox in _found.Where(found => !found.IsBundled).Select(found => found.Contents).OfType<PluginContents>())
        {
            foreach (string name in toolbox.Names.Keys.Where(_options.IsBuiltIn))
            {
                yield return $"{name} is built into the language, so a script must write {toolbox.Name}.{name} for the plugin's";
            }

            foreach (DoorEntry hidden in toolbox.Doors.Where(door => _options.IsBuiltInDoor(door.Attribute)))
            {
                yield return $"bdhost has its own {hidden}, so that of the plugin '{toolbox.Name}' is not used";
            }
        }

        foreach (string name in _options.Disabled.Where(name => !HasPluginNamed(name)))
        {
            yield return $"the plugin '{name}' is to be disabled, but there is none of that name"
                + Spelling.Hint(name, _found.Select(plugin => plugin.Name).OfType<string>());
        }

        foreach ((string name, string preferred) in _options.Preferences)
        {
            if (Catalog.FindPlugin(preferred) is not { } plugin)
            {
                yield return $"{name} is to come from the plugin '{preferred}', which is not loaded";
            }
            else if (!plugin.Names.ContainsKey(name) && !plugin.Solvers.Any(solver => solver.Name == name)
                && !plugin.Doors.Any(door => door.Name == name))
            {
                yield return $"{name} is to come from the plugin '{preferred}', which does not offer it";
            }
        }
    }

    public string? SupplierOf(string? kind, string name) => _options.Index?.Find(kind, name);

    public string? WhyAbsent(string assembly) => _byAssembly.GetValueOrDefault(assembly) switch
    {
        null => "is not installed",
        { Status: PluginStatus.Disabled } => "is turned off in plugins.json",
        { Status: PluginStatus.Failed } => "failed to load",
        _ => null,
    };

    private bool HasPluginNamed(string name)
    {
        bool IsAmong(params string?[] names) => names.Contains(name, StringComparer.OrdinalIgnoreCase);
        return _options.Linked.Exists(plugin => IsAmong(plugin.Name, plugin.GetType().Assembly.GetName().Name))
            || _found.Exists(plugin => IsAmong(plugin.Name, plugin.File?.Name, Path.GetFileNameWithoutExtension(plugin.Path)));
    }

    private bool IsDisabled(string? name, string assembly) =>
        _options.Disabled.Contains(assembly) || (name is not null && _options.Disabled.Contains(name));

    /// <summary>
    /// Marks a plugin that is disabled or shadowed, which its metadata is enough to tell. Returns false for a mere copy of a
    /// build that has been found already, which is not worth listing.
    /// </summary>
    private bool Admit(FoundPlugin plugin)
    {
        if (IsDisabled(plugin.Name, plugin.File?.Name ?? Path.GetFileNameWithoutExtension(plugin.Path)))
        {
            plugin.Reject("it is turned off", PluginStatus.Disabled);
        }

        if (plugin.File is not { HasExport: true } file)
        {
            return true;
        }

        if (_linked.Exists(linked => linked.Plugin.GetType().Assembly.GetName().Name == file.Name))
        {
            return false;
        }

        if (_byAssembly.TryAdd(file.Name, plugin))
        {
            return true;
        }

        FoundPlugin first = _byAssembly[file.Name];
        if (plugin.Status == PluginStatus.Found)
        {
            plugin.Reject($"{first.Path} comes first on the block path", PluginStatus.Shadowed);
        }

        return first.File!.Build != file.Build;
    }

    /// <summary>
    /// BdHost's own plugins share no name, so each can wait until it is needed. One that may clash with a toolbox cannot, as a
    /// clash must be told at once.
    /// </summary>
    private List<FoundPlugin> FindDeferrable(List<PluginContents> toolboxes)
    {
        HashSet<string?> contested = [];
        foreach (PluginContents toolbox in toolboxes)
        {
            foreach (string name in toolbox.Names.Keys.Concat(toolbox.Solvers.Select(solver => solver.Name)))
            {
                contested.UnionWith(OfferKinds.OfNames.Select(kind => SupplierOf(kind, name)));
            }
        }

        bool IsTaken(string name) => toolboxes.Exists(toolbox => toolbox.Doors.Any(door => door.Name == name));
        bool MayClash(AssemblyFile file) => toolboxes.Count > 0 && (file.DoorNames.Exists(IsTaken)
            || (file.OffersNames && (_options.Index is null || contested.Contains(file.Name))));
        return _found.FindAll(plugin => plugin.IsBundled && !MayClash(plugin.File!));
    }

    private DeferredPlugin Defer(FoundPlugin plugin, IReadOnlyList<FoundPlugin> previous)
    {
        AssemblyFile file = plugin.File!;
        return new DeferredPlugin(file.Name, file.PluginName, file.OffersNames, file.HasRenderer, file.DoorNames, () =>
        {
            Load(plugin, previous);
            return plugin.Contents;
        });
    }

    private IEnumerable<PluginContents> LoadEach(IEnumerable<FoundPlugin> plugins, IReadOnlyList<FoundPlugin> previous)
    {
        foreach (FoundPlugin plugin in plugins)
        {
            Load(plugin, previous);
            if (plugin.Contents is { } contents)
            {
                yield return contents;
            }
        }
    }

    private void Load(FoundPlugin plugin, IReadOnlyList<FoundPlugin> previous)
    {
        if (plugin is not { Status: PluginStatus.Found, File: { } file })
        {
            return;
        }

        plugin.Status = PluginStatus.Loading;
        try
        {
            List<PluginContext> required = LoadRequirements(file, previous);
            FoundPlugin? unchanged = previous.FirstOrDefault(old => old.Status == PluginStatus.Loaded
                && old.Path == plugin.Path && old.File!.Build == file.Build && old.Context!.Required.SequenceEqual(required));
            plugin.Context = unchanged?.Context ?? Open(plugin, required);
            Accept(plugin, unchanged?.Contents ?? Composition.Compose(file, plugin.Context.Assembly));
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            plugin.Reject(Composition.Explain(fault));
            Failed?.Invoke(plugin);
        }
    }

    /// <summary>A library may refer to others that it never uses, so those count only if they were published with it.</summary>
    private static IEnumerable<string> Libraries(FoundPlugin plugin) => plugin.IsBundled
        ? plugin.File!.References.Keys
        : plugin.File!.References.Keys.Union(plugin.File.AllReferences().Where(plugin.File.WasPublishedWith));

    private PluginContext Open(FoundPlugin plugin, List<PluginContext> required)
    {
        AssemblyFile file = plugin.File!;

        // The runtime would hide this mismatch: the plugin would load its own copy of the contracts, and export nothing.
        if (file.ContractsVersion > PluginContext.Contracts.Version)
        {
            throw new ModelException($"it was built for BdHost {file.ContractsVersion!.ToString(3)}, "
                + $"but this is {PluginContext.Contracts.Version!.ToString(3)}; update BdHost, or build the plugin again");
        }

        var context = new PluginContext(file, required, _options.IsReloadable && !plugin.Folder.IsBundled);
        foreach (string library in Libraries(plugin))
        {
            // The runtime would miss the library only at its first use, perhaps an hour into a run.
            if (!context.CanResolve(library))
            {
                context.Unload();
                throw new ModelException(Faults.MissingLibrary(library));
            }
        }

        return context;
    }

    /// <summary>
    /// Loads the plugins that one declares or references: a private copy of theirs would have types of its own.
    /// </summary>
    private List<PluginContext> LoadRequirements(AssemblyFile file, IReadOnlyList<FoundPlugin> previous)
    {
        List<PluginContext> contexts = [];
        foreach (string name in file.RequiredPlugins.Union(file.References.Keys.Where(_byAssembly.ContainsKey)))
        {
            if (_linked.Exists(linked => linked.Plugin.GetType().Assembly.GetName().Name == name))
            {
                continue;
            }

            FoundPlugin required = _byAssembly.GetValueOrDefault(name)
                ?? throw new ModelException($"it needs the plugin {name}, which is not on the block path");
            Load(required, previous);
            string? obstacle = required.Status switch
            {
                PluginStatus.Loading => "which needs it in turn",
                PluginStatus.Disabled => "which is turned off",
                PluginStatus.Failed => "which failed to load",
                _ when file.References.GetValueOrDefault(name) is { } wanted && wanted > required.File!.Version =>
                    $"version {wanted.ToString(3)}, but {required.File.Version.ToString(3)} is installed",
                _ => null,
            };
            if (obstacle is not null)
            {
                throw new ModelException($"it needs the plugin {name}, {obstacle}");
            }

            contexts.Add(required.Context!);
            contexts.AddRange(required.Context!.Required);
        }

        return contexts;
    }

    private void Accept(FoundPlugin plugin, PluginContents contents)
    {
        if (_options.Disabled.Contains(contents.Name))
        {
            plugin.Reject("it is turned off", PluginStatus.Disabled);
        }
        else if (_linked.Exists(other => other.Name == contents.Name)
            || _found.Exists(other => other != plugin && other.Name == contents.Name && other.HoldsItsName))
        {
            throw new ModelException($"another plugin already has the name '{contents.Name}'");
        }
        else
        {
            plugin.Status = PluginStatus.Loaded;
            plugin.Contents = contents;
        }
    }
}
