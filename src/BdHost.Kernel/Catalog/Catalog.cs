using System.Reflection;

namespace BdHost.Kernel;

/// <summary>
/// All that a set of plugins offers: blocks, script names and solvers. Where two offer one name the earlier plugin has it,
/// and the other's stays reachable as <c>plugin.NAME</c>. One catalog serves many threads.
/// </summary>
public sealed class Catalog
{
    private readonly Dictionary<string, CatalogEntry> _names = [];
    private readonly Dictionary<string, SolverType> _solvers = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<NameClash> _clashes = [];
    private readonly List<PluginContents> _plugins = [];
    private readonly IReadOnlyDictionary<string, string>? _preferences;
    private readonly Lock _loading = new();
    private volatile IEnumerator<PluginContents>? _deferred;

    /// <summary>A catalog of plugins that the application references itself.</summary>
    public Catalog(params IEnumerable<Plugin> plugins) : this([.. plugins.Select(plugin => new PluginContents(plugin))], null)
    {
    }

    /// <param name="plugins">In order of precedence.</param>
    /// <param name="preferences">For a name that several offer, the plugin that is to have it.</param>
    /// <param name="deferred">
    /// More plugins, whose names must clash with none. Each is taken only when a name is not found without it.
    /// </param>
    internal Catalog(
        IReadOnlyList<PluginContents> plugins, IReadOnlyDictionary<string, string>? preferences,
        IEnumerable<PluginContents>? deferred = null)
    {
        (_preferences, _deferred) = (preferences, deferred?.GetEnumerator());
        foreach (SolverType solver in SolverType.BuiltIn)
        {
            _solvers[solver.Name] = solver;
        }

        foreach (PluginContents plugin in plugins)
        {
            Add(plugin);
        }
    }

    /// <summary>Every plugin, which loads those that were deferred.</summary>
    internal IReadOnlyList<PluginContents> Plugins => Search(() => _deferred is null ? _plugins : null)!;

    /// <summary>Every unqualified name, old names of blocks included. This too loads every plugin.</summary>
    internal IReadOnlyDictionary<string, CatalogEntry> Names => Search(() => _deferred is null ? _names : null)!;

    internal IReadOnlyList<NameClash> Clashes => Search(_clashes.ToArray)!;

    /// <summary>What a name, plain or <c>plugin.NAME</c>, stands for.</summary>
    internal CatalogEntry? Find(string name) => name.Split('.') is [string plugin, string own]
        ? FindPlugin(plugin)?.Names.GetValueOrDefault(own)
        : Search(() => _names.GetValueOrDefault(name));

    internal PluginContents? FindPlugin(string name) => Search(() => _plugins.Find(plugin => plugin.Name == name));

    internal string PluginOf(Assembly assembly) =>
        Search(() => _plugins.Find(plugin => plugin.Plugin.GetType().Assembly == assembly))?.Name ?? assembly.GetName().Name
            ?? "";

    internal BlockType RequireBlock(string name) => Find(name) as BlockType ?? throw new ModelException(
        $"there is no block type {name}" + (Names.Values.OfType<BlockType>().Any()
            ? Spelling.Hint(name, _names.Where(entry => entry.Value is BlockType).Select(entry => entry.Key))
            : "; no plugin with blocks is loaded"));

    internal SolverType RequireSolver(string name) => Search(() => _solvers.GetValueOrDefault(name)) ?? throw new ModelException(
        $"there is no solver '{name}'; there are {string.Join(", ", _solvers.Keys.Where(known => !known.Contains('.')))}");

    /// <summary>Takes deferred plugins until something is found, or none is left.</summary>
    private T? Search<T>(Func<T?> find) where T : class
    {
        if (_deferred is null)
        {
            return find();
        }

        lock (_loading)
        {
            T? found;
            while ((found = find()) is null && _deferred is not null)
            {
                if (_deferred.MoveNext())
                {
                    Add(_deferred.Current);
                }
                else
                {
                    _deferred = null;
                }
            }

            return found;
        }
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
