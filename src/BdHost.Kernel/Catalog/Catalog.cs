using System.Reflection;

namespace BdHost.Kernel;

/// <summary>
/// All that a set of plugins offers: blocks, script names, solvers, commands and formats. Where two offer one name the earlier
/// plugin has it, and the other's stays reachable as <c>plugin.NAME</c>. One catalog serves many threads.
/// </summary>
public sealed class Catalog
{
    private readonly Dictionary<string, CatalogEntry> _names = [];
    private readonly Dictionary<string, SolverType> _solvers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Type, Dictionary<string, DoorEntry>> _doors = [];
    private readonly List<NameClash> _clashes = [];
    private readonly List<PluginContents> _plugins = [];
    private readonly IReadOnlyDictionary<string, string>? _preferences;
    private readonly Lock _loading = new();
    private readonly List<DeferredPlugin> _deferred;
    private volatile bool _isComplete;

    /// <summary>A catalog of plugins that the application references itself.</summary>
    public Catalog(params IEnumerable<Plugin> plugins) : this([.. plugins.Select(plugin => new PluginContents(plugin))], null)
    {
    }

    /// <param name="plugins">In order of precedence.</param>
    /// <param name="preferences">For a name that several offer, the plugin that is to have it.</param>
    /// <param name="deferred">
    /// More plugins, whose names must clash with none. Each is loaded only when it may have something that is not found among
    /// those already loaded.
    /// </param>
    internal Catalog(
        IReadOnlyList<PluginContents> plugins, IReadOnlyDictionary<string, string>? preferences,
        IEnumerable<DeferredPlugin>? deferred = null)
    {
        _preferences = preferences;
        _deferred = [.. deferred ?? []];
        _isComplete = _deferred.Count == 0;
        foreach (SolverType solver in SolverType.BuiltIn)
        {
            _solvers[solver.Name] = solver;
        }

        foreach (PluginContents plugin in plugins)
        {
            Add(plugin);
        }
    }

    /// <summary>
    /// Whether models may run native code that they bring with them, as an FMU does. Without this a model is only data.
    /// </summary>
    public bool AllowsNativeCode { get; init; }

    internal IAbsentPlugins? Absent { get; init; }

    /// <summary>Every plugin, which loads those that were deferred.</summary>
    internal IReadOnlyList<PluginContents> Plugins => AfterLoading(_ => true, () => _plugins);

    /// <summary>Every unqualified name, old names of blocks included. This loads every plugin that has names.</summary>
    internal IReadOnlyDictionary<string, CatalogEntry> Names => AfterLoading(HasNames, () => _names);

    internal IReadOnlyList<NameClash> Clashes => AfterLoading(_ => false, _clashes.ToArray);

    /// <summary>The means of drawing figures, in order of precedence. Making one loads its libraries.</summary>
    internal IEnumerable<FigureRenderer> Renderers => AfterLoading(plugin => plugin.Draws, _plugins.ToArray)
        .Select(plugin => plugin.Plugin.CreateRenderer()).OfType<FigureRenderer>();

    /// <summary>What a name, plain or <c>plugin.NAME</c>, stands for.</summary>
    internal CatalogEntry? Find(string name) => name.Split('.') is [string plugin, string own]
        ? FindPlugin(plugin)?.Names.GetValueOrDefault(own)
        : FindPlain(name);

    /// <summary>
    /// Says, as in "needs the plugin X, which is not installed", why a name was not found; null if that is unknown.
    /// </summary>
    /// <param name="kind">One of <see cref="OfferKinds"/>, the kind of a door, or null for any.</param>
    /// <param name="name">The name.</param>
    internal string? Needs(string? kind, string name) =>
        Absent?.SupplierOf(kind, name) is { } assembly && Absent.WhyAbsent(assembly) is { } reason
            ? $"needs the plugin {assembly}, which {reason}"
            : null;

    /// <summary>The same for the name of a block, a function or a type.</summary>
    internal string? Needs(string name) => Needs(OfferKinds.Block, name) ?? Needs(OfferKinds.ScriptName, name);

    /// <summary>
    /// What has a name at the door whose base class is <typeparamref name="T"/>. Only its own plugin is loaded.
    /// </summary>
    internal DoorEntry? FindDoor<T>(string name) where T : class => Search(
        plugin => plugin.DoorNames.Contains(name), () => _doors.GetValueOrDefault(typeof(T))?.GetValueOrDefault(name));

    /// <summary>All that is offered at a door, in order of name.</summary>
    internal IReadOnlyList<DoorEntry> Doors<T>() where T : class => AfterLoading<List<DoorEntry>>(
        plugin => plugin.DoorNames.Count > 0,
        () => [.. _doors.GetValueOrDefault(typeof(T), []).Values.OrderBy(entry => entry.Name, StringComparer.Ordinal)]);

    internal PluginContents? FindPlugin(string name) =>
        Search(plugin => (plugin.Name ?? name) == name, () => _plugins.Find(plugin => plugin.Name == name));

    internal string PluginOf(Assembly assembly) =>
        Search(HasNames, () => _plugins.Find(plugin => plugin.Plugin.GetType().Assembly == assembly))?.Name
        ?? assembly.GetName().Name ?? "";

    internal BlockType RequireBlock(string name) => Find(name) as BlockType ?? throw new ModelException(WhyNoBlock(name));

    /// <summary>How to write what another tool calls by a name, in any case and with any spacing; or null.</summary>
    internal string? EquivalentOf(string name)
    {
        static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        string sought = Letters(name);
        return AfterLoading(HasNames, _plugins.ToArray).SelectMany(plugin => plugin.Plugin.Equivalents)
            .FirstOrDefault(equivalent => Letters(equivalent.Key) == sought).Value;
    }

    /// <summary>The same, as text to end a message with.</summary>
    internal string? HintOfEquivalent(string name) => EquivalentOf(name) is { } spelling ? $"; write {spelling}" : null;

    internal SolverType RequireSolver(string name) =>
        Search(HasNames, () => _solvers.GetValueOrDefault(name)) ?? throw new ModelException(
            $"there is no solver '{name}'; {(MatlabSolvers.Nearest(name) is { } ours ? $"write {ours}; " : "")}"
            + $"there are {string.Join(", ", _solvers.Keys.Where(known => !known.Contains('.')))}");

    private string WhyNoBlock(string name)
    {
        if (Needs(name) is { } plugin)
        {
            return $"the block type {name} {plugin}";
        }

        string[] blocks = [.. Names.Where(entry => entry.Value is BlockType).Select(entry => entry.Key)];
        string hint =
            blocks.Length == 0 ? "; no plugin with blocks is loaded" : HintOfEquivalent(name) ?? Spelling.Hint(name, blocks);
        return $"there is no block type {name}{hint}";
    }

    private static bool HasNames(DeferredPlugin plugin) => plugin.OffersNames;

    /// <summary>Tries first the plugin that is known to have the name, so that those before it need not be loaded.</summary>
    private CatalogEntry? FindPlain(string name)
    {
        CatalogEntry? Find() => _names.GetValueOrDefault(name);
        if (Search(_ => false, Find) is { } loaded)
        {
            return loaded;
        }

        string? supplier = Absent?.SupplierOf(OfferKinds.Block, name) ?? Absent?.SupplierOf(OfferKinds.ScriptName, name);
        return Search(plugin => plugin.Assembly == supplier, Find) ?? Search(HasNames, Find);
    }

    /// <summary>Loads deferred plugins that may have something, until it is found or none of them is left.</summary>
    private T? Search<T>(Predicate<DeferredPlugin> mayHave, Func<T?> find) where T : class
    {
        if (_isComplete)
        {
            return find();
        }

        lock (_loading)
        {
            T? found = find();
            while (found is null && _deferred.Find(mayHave) is { } next)
            {
                Load(next);
                found = find();
            }

            return found;
        }
    }

    /// <summary>Loads some deferred plugins, and then reads under the lock, so that no other thread is adding one.</summary>
    private T AfterLoading<T>(Predicate<DeferredPlugin> isWanted, Func<T> read)
    {
        lock (_loading)
        {
            _deferred.FindAll(isWanted).ForEach(Load);
            return read();
        }
    }

    private void Load(DeferredPlugin plugin)
    {
        _deferred.Remove(plugin);
        if (plugin.Load() is { } contents)
        {
            Add(contents);
        }

        _isComplete = _deferred.Count == 0;
    }

    private void Add(PluginContents plugin)
    {
        _plugins.Add(plugin);
        foreach ((string name, CatalogEntry entry) in plugin.Names)
        {
            Offer(_names, name, entry);
        }

        foreach (SolverType solver in plugin.Solvers)
        {
            _solvers[$"{plugin.Name}.{solver.Name}"] = solver;
            Offer(_solvers, solver.Name, solver);
        }

        foreach (DoorEntry entry in plugin.Doors)
        {
            _doors.TryAdd(entry.Contract, []);
            Offer(_doors[entry.Contract], entry.Name, entry);
        }
    }

    private void Offer<T>(Dictionary<string, T> table, string name, T entry) where T : CatalogEntry
    {
        if (table.TryAdd(name, entry))
        {
            return;
        }

        string? preferred = _preferences?.GetValueOrDefault(name);
        (T winner, T loser) = preferred == entry.Plugin ? (entry, table[name]) : (table[name], entry);
        table[name] = winner;
        _clashes.Add(new NameClash(name, winner.Plugin, loser.Plugin, IsSettled: preferred == winner.Plugin));
    }
}

/// <summary>Two plugins offer one name. It is settled if the user chose the winner.</summary>
internal sealed record NameClash(string Name, string Winner, string Loser, bool IsSettled);
