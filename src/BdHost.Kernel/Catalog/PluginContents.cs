using System.Reflection;

namespace BdHost.Kernel;

/// <summary>What one plugin offers, read from the attributes in its assembly.</summary>
internal sealed class PluginContents
{
    private readonly Dictionary<string, CatalogEntry> _names = [];
    private readonly List<SolverType> _solvers = [];
    private readonly List<DoorEntry> _doors = [];

    /// <param name="plugin">The plugin.</param>
    /// <param name="compose">Makes what it offers through a door. By default that is the class's plain constructor.</param>
    /// <exception cref="ModelException">The plugin's declarations are at fault.</exception>
    /// <exception cref="ReflectionTypeLoadException">One of its dependencies is missing.</exception>
    public PluginContents(Plugin plugin, Func<DoorAttribute, object>? compose = null)
    {
        Plugin = plugin;
        Name = plugin.Name;
        foreach (Type type in plugin.GetType().Assembly.GetTypes())
        {
            if (type.IsSubclassOf(typeof(Block)) && type.GetCustomAttribute<BlockAttribute>() is { } attribute)
            {
                var block = new BlockType(type, attribute, Name);
                foreach (string name in attribute.Aliases.Prepend(attribute.Name))
                {
                    Add(name, block);
                }
            }
            else if (type.GetCustomAttribute<SolverAttribute>() is { } solver)
            {
                _solvers.Add(SolverType.Of(type, solver, Name));
            }
            else
            {
                AddScriptNames(type);
                AddDoors(type, compose);
            }
        }
    }

    public Plugin Plugin { get; }

    public string Name { get; }

    public IReadOnlyDictionary<string, CatalogEntry> Names => _names;

    public IEnumerable<BlockType> Blocks =>
        _names.Where(entry => entry.Key == entry.Value.Name).Select(entry => entry.Value).OfType<BlockType>();

    public IReadOnlyList<SolverType> Solvers => _solvers;

    public IReadOnlyList<DoorEntry> Doors => _doors;

    /// <summary>The names of all that it offers, by kind. This makes its renderer, if it has one.</summary>
    public IEnumerable<IGrouping<string, string>> Offers() => _doors.Select(door => (door.Attribute.Kind, door.Name))
        .Concat(_solvers.Select(solver => (Kind: OfferKinds.Solver, solver.Name)))
        .Concat(PlotFormats().Select(format => (Kind: OfferKinds.PlotFormat, Name: format)))
        .Concat(_names.Select(one => (Kind: one.Value is BlockType ? OfferKinds.Block : OfferKinds.ScriptName, Name: one.Key)))
        .GroupBy(offer => offer.Kind, offer => offer.Name);

    private static string? NamingRuleBrokenBy(DoorAttribute offer) => offer switch
    {
        ModelFormatAttribute or ResultsFormatAttribute when offer.Name.Any(letter => letter == '.' || char.IsUpper(letter)) =>
            "in lower case, without a dot",
        { Name: [not ('.' or '-'), ..] } when offer.Name.All(letter => char.IsLetterOrDigit(letter) || "_-.".Contains(letter)) =>
            null,
        _ => "with letters, digits, _, - and . alone",
    };

    private static object Construct(Type type) => Activator.CreateInstance(
        type, BindingFlags.Public | BindingFlags.Instance | BindingFlags.DoNotWrapExceptions, null, null, null)!;

    private IReadOnlyList<string> PlotFormats()
    {
        try
        {
            return Plugin.CreateRenderer()?.Formats ?? [];
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            // Drawing will report it; a listing of all the plugins must go on.
            return [];
        }
    }

    private void AddDoors(Type type, Func<DoorAttribute, object>? compose)
    {
        foreach (DoorAttribute attribute in type.GetCustomAttributes<DoorAttribute>(inherit: false))
        {
            var entry = new DoorEntry(attribute, type, Name, () => compose?.Invoke(attribute) ?? Construct(type));
            if (type.IsAbstract || !type.IsAssignableTo(entry.Contract))
            {
                throw new ModelException($"its {entry} must be a class that derives from {entry.Contract.Name}");
            }

            if (NamingRuleBrokenBy(attribute) is { } rule)
            {
                throw new ModelException($"its {entry} must be named {rule}");
            }

            if (_doors.Exists(other => other.Contract == entry.Contract && other.Name == entry.Name))
            {
                throw new ModelException($"it offers the {entry} twice");
            }

            _doors.Add(entry);
        }
    }

    private void AddScriptNames(Type type)
    {
        if (type.GetCustomAttribute<ScriptAttribute>() is { } script)
        {
            Add(script.Name ?? type.Name, new ScriptType(script.Name ?? type.Name, Name, type));
        }

        if (type.IsDefined(typeof(ScriptGlobalsAttribute)))
        {
            var groups = type.GetMembers(BindingFlags.Public | BindingFlags.Static)
                .Where(member => member.IsDefined(typeof(ScriptAttribute)))
                .OrderBy(member => member.MetadataToken)
                .GroupBy(member => member.GetCustomAttribute<ScriptAttribute>()!.Name ?? member.Name);
            foreach (IGrouping<string, MemberInfo> overloads in groups)
            {
                Add(overloads.Key, new ScriptGlobal(overloads.Key, Name, [.. overloads]));
            }
        }
    }

    private void Add(string name, CatalogEntry entry)
    {
        if (!_names.TryAdd(name, entry))
        {
            throw new ModelException($"it offers the name {name} twice");
        }
    }
}
