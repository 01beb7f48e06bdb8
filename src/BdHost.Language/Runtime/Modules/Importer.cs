using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Finds what <c>import</c> names: a built-in module, a script beside the model, or a plugin's module.</summary>
internal sealed class Importer(Workspace workspace, Catalog catalog)
{
    private static readonly string[] s_extensions = [".py", ".bds"];

    private readonly Dictionary<string, PluginModule> _offered = [];

    // A script's dict, so that the shell's journal forgets an import whose statement fails.
    private readonly ScriptDict _scripts = new();

    /// <exception cref="ModelException">There is no such module.</exception>
    public object? Import(string name, Source importer)
    {
        string[] parts = name.Split('.');
        object module = (object?)workspace.Library.FindModule(parts[0]) ?? FindScript(importer.Folder, parts[0])
            ?? (Offered(parts[0]) is { Instance: not null } offered ? offered : (object?)FindPackageAround(importer, parts[0]))
            ?? throw new ModelException(catalog.Needs(ScriptModuleAttribute.DoorKind, parts[0]) is { } plugin
                ? $"the module '{parts[0]}' {plugin}"
                : $"there is no module '{parts[0]}'{Alternatives(parts[0])}");
        return parts.Skip(1).Aggregate((object?)module, (owner, part) => Members.Get(owner, part, workspace));
    }

    /// <summary>What plugins offer under a full name, which may be nothing.</summary>
    public PluginModule Offered(string name)
    {
        if (!_offered.TryGetValue(name, out PluginModule? module))
        {
            ScriptModule? instance = catalog.FindDoor<ScriptModule>(name)?.Create<ScriptModule>();
            instance?.Script = workspace.Context;
            _offered[name] = module = new PluginModule(name, instance, workspace);
        }

        return module;
    }

    public PluginModule AdditionsTo(Module builtIn) => Offered(workspace.Library.ImportNameOf(builtIn));

    /// <summary>The script of this name in a folder, which is run the first time; or null.</summary>
    public ScriptFileModule? FindScript(string folder, string name)
    {
        string? path = s_extensions.Select(extension => Path.Combine(folder, name + extension))
            .FirstOrDefault(path => File.Exists(path) && !workspace.IsModelFile(path));
        if (path is null)
        {
            return null;
        }

        string identity = Path.GetFullPath(path);
        if (!_scripts.TryGet(identity, out object? module))
        {
            var scope = new Scope();
            _scripts[identity] = module = new ScriptFileModule(name, scope);
            workspace.ImportScript(path, name, scope);
        }

        return (ScriptFileModule?)module;
    }

    /// <summary>
    /// The script's folder, or one around it, by its name. Only the way down to the script's own folder leads anywhere.
    /// </summary>
    private EnclosingPackage? FindPackageAround(Source importer, string name)
    {
        string folder = Path.GetFullPath(Path.Combine(importer.Folder, "."));
        string[] names = folder.Split(Path.DirectorySeparatorChar);
        return Array.LastIndexOf(names, name) is var place and >= 0 ? new EnclosingPackage(names[place..], folder, this) : null;
    }

    private string Alternatives(string name)
    {
        string[] known = ["math", "numpy", .. catalog.Doors<ScriptModule>().Select(entry => entry.Name.Split('.')[0])];
        return Spelling.Hint(name, known) is { Length: > 0 } nearest
            ? nearest
            : $"; a model is data, and import reaches only {string.Join(", ", known.Distinct())} and the scripts beside it";
    }
}
