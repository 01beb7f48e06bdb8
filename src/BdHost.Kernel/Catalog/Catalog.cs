using System.Reflection;

namespace BdHost.Kernel;

/// <summary>
/// All that a set of plugins offers: blocks, script names and solvers. Where two offer one name the earlier plugin has it,
/// and the other's stays reachable as <c>plugin.NAME</c>. Immutable, so one catalog serves many threads.
/// </summary>
public sealed class Catalog
{
    private readonly Dictionary<string, CatalogEntry> _names = [];
    private readonly Dictionary<string, SolverType> _solvers = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<NameClash> _clashes = [];

    /// <summary>A catalog of plugins that the application references itself.</summary>
    public Catalog(params IEnumerable<Plugin> plugins) : this([.. plugins.Select(plugin => new PluginContents(plugin))], null)
    {
    }

    /// <param name="plugins">In order of precedence.</param>
    /// <param name="preferences">For a name that several offer, the plugin that is to have it.</param>
    internal Catalog(IReadOnlyList<PluginContents> plugins, IReadOnlyDictionary<string, string>? preferences)
    {
        Plugins = plugins;
        foreach (SolverType solver in SolverType.BuiltIn)
        {
            _solvers[solver.Name] = solver;
        }

        foreach (PluginContents plugin in plugins)
        {
            foreach ((string name, CatalogEntry entry) in plugin.Names)
            {
                Offer(_names, name, entry, preferences);
            }

            foreach (SolverType solver in plugin.Solvers)
            {
                _solvers[$"{plugin.Name}.{solver.Name}"] = solver;
                Offer(_solvers, solver.Name, solver, preferences);
            }
        }
    }

    internal IReadOnlyList<PluginContents> Plugins { get; }

    /// <summary>Every unqualified name, old names of blocks included.</summary>
    internal IReadOnlyDictionary<string, CatalogEntry> Names => _names;

    internal IReadOnlyList<NameClash> Clashes => _clashes;

    /// <summary>What a name, plain or <c>plugin.NAME</c>, stands for.</summary>
    internal CatalogEntry? Find(string name) => name.Split('.') is [string plugin, string own]
        ? FindPlugin(plugin)?.Names.GetValueOrDefault(own)
        : _names.GetValueOrDefault(name);

    internal PluginContents? FindPlugin(string name) => Plugins.FirstOrDefault(plugin => plugin.Name == name);

    internal string PluginOf(Assembly assembly) =>
        Plugins.FirstOrDefault(plugin => plugin.Plugin.GetType().Assembly == assembly)?.Name ?? assembly.GetName().Name ?? "";

    internal BlockType RequireBlock(string name) => Find(name) as BlockType ?? throw new ModelException(
        $"there is no block type {name}" + (_names.Values.OfType<BlockType>().Any()
            ? Spelling.Hint(name, _names.Where(entry => entry.Value is BlockType).Select(entry => entry.Key))
            : "; no plugin with blocks is loaded"));

    internal SolverType RequireSolver(string name) => _solvers.GetValueOrDefault(name) ?? throw new ModelException(
        $"there is no solver '{name}'; there are {string.Join(", ", _solvers.Keys.Where(known => !known.Contains('.')))}");

    private void Offer<T>(Dictionary<string, T> table, string name, T entry, IReadOnlyDictionary<string, string>? preferences)
        where T : CatalogEntry
    {
        if (table.TryAdd(name, entry))
        {
            return;
        }

        string? preferred = preferences?.GetValueOrDefault(name);
        (T winner, T loser) = preferred == entry.Plugin ? (entry, table[name]) : (table[name], entry);
        table[name] = winner;
        _clashes.Add(new NameClash(name, winner.Plugin, loser.Plugin, IsSettled: preferred == winner.Plugin));
    }
}

/// <summary>Two plugins offer one name. It is settled if the user chose the winner.</summary>
internal sealed record NameClash(string Name, string Winner, string Loser, bool IsSettled);
