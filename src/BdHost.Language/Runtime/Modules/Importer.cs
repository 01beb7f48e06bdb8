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
        object module = FindTopLevel(parts[0], importer) ?? throw NoSuchModule(parts[0]);
        return parts.Skip(1).Aggregate((object?)module, (owner, part) => Members.Get(owner, part, workspace));
    }

    /// <summary>What plugins offer under a full name, which may be nothing.</summary>
    public PluginModule Offered(string name)
    {
        if (!_offered.TryGetValue(name, out PluginModule? module))
        {
            ScriptModule? instance = catalog.FindDoor<ScriptModule>(name)?.Create<ScriptModule>();
            instance?.Script = workspace.Context;
            module = new PluginModule(name, instance, workspace);
            _offered[name] = module;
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
            module = new ScriptFileModule(name, scope);
            _scripts[identity] = module;
            workspace.ImportScript(path, name, scope);
        }

        return (ScriptFileModule?)module;
    }

    /// <summary>
    /// Lets a script in <c>a/b/</c> import a neighbour as <c>a.b.helper</c>. No other folder within <c>a</c> can be reached.
    /// </summary>
    private EnclosingPackage? FindPackageAround(Source importer, string name)
    {
        string folder = Path.GetFullPath(Path.Combine(importer.Folder, "."));
        string[] names = folder.Split(Path.DirectorySeparatorChar);
        return Array.LastIndexOf(names, name) is var place and >= 0 ? new EnclosingPackage(names[place..], folder, this) : null;
    }

    private object? FindTopLevel(string name, Source importer)
    {
        object? module = workspace.Library.FindModule(name);
        module ??= FindScript(importer.Folder, name);
        module ??= Offered(name) is { Instance: not null } offered ? offered : null;
        return module ?? FindPackageAround(importer, name);
    }

    private ModelException NoSuchModule(string name) => new(catalog.Needs(ScriptModuleAttribute.DoorKind, name) is { } plugin
        ? $"the module '{name}' {plugin}"
        : $"there is no module '{name}'{Alternatives(name)}");

    private string Alternatives(string name)
    {
        string[] known = ["math", "numpy", .. catalog.Doors<ScriptModule>().Select(entry => entry.Name.Split('.')[0])];
        return Spelling.Hint(name, known) is { Length: > 0 } nearest
            ? nearest
            : $"; a model is data, and import reaches only {string.Join(", ", known.Distinct())} and the scripts beside it";
    }
}
