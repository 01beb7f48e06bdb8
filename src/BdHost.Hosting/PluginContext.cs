using System.Composition;
using System.Reflection;
using System.Runtime.Loader;
using BdHost.Kernel;
using McMaster.NETCore.Plugins.Loader;

namespace BdHost.Hosting;

/// <summary>
/// One plugin's assembly in a load context of its own. It shares the contracts with the host, and the assemblies of the plugins
/// that it requires with them; every other library is its own. This is the only class that uses McMaster.NETCore.Plugins.
/// </summary>
internal sealed class PluginContext
{
    private static readonly Assembly[] s_shared =
        [typeof(Plugin).Assembly, typeof(ExportAttribute).Assembly, typeof(Catalog).Assembly];
    private static readonly string s_hostAssemblies = AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "";

    private readonly string _path;
    private readonly ShadowCopy? _shadow;
    private readonly AssemblyLoadContext _context;
    private readonly AssemblyLoadContext _parent;

    /// <param name="file">The plugin.</param>
    /// <param name="required">The plugins that it uses, directly or not.</param>
    /// <param name="isReloadable">Whether to load a copy of it, in a context that can be unloaded.</param>
    public PluginContext(AssemblyFile file, IReadOnlyList<PluginContext> required, bool isReloadable)
    {
        _shadow = isReloadable ? new ShadowCopy(file.Path) : null;
        _path = _shadow?.Path ?? file.Path;
        Required = required;
        List<Assembly> shared = [.. s_shared];
        foreach (PluginContext plugin in required)
        {
            shared.Add(plugin.Assembly);
        }

        _parent = new SharedAssemblies(shared, isReloadable);

        // The builder, unlike the package's PluginLoader, reads no runtimeconfig.json, which would cost 60 ms at each start.
        AssemblyLoadContextBuilder builder =
            new AssemblyLoadContextBuilder().SetMainAssemblyPath(_path).SetDefaultContext(_parent).IsLazyLoaded(true);
        foreach (Assembly assembly in shared)
        {
            builder.PreferDefaultLoadContextAssembly(assembly.GetName());
        }

        _context = (isReloadable ? builder.EnableUnloading() : builder).Build();
        _context.Resolving += (_, name) =>
            required.FirstOrDefault(plugin => plugin.ShipsWith(name.Name!))?._context.LoadFromAssemblyName(name);
        Assembly = _context.LoadFromAssemblyPath(_path);
    }

    public static AssemblyName Contracts { get; } = typeof(Plugin).Assembly.GetName();

    public Assembly Assembly { get; }

    public IReadOnlyList<PluginContext> Required { get; }

    public static bool IsShared(string name) => Array.Exists(s_shared, assembly => assembly.GetName().Name == name);

    /// <summary>Whether the plugin would find an assembly. Nothing is loaded to learn it.</summary>
    public bool CanResolve(string name) =>
        s_hostAssemblies.Contains($"{Path.DirectorySeparatorChar}{name}.dll", StringComparison.OrdinalIgnoreCase)
        || IsShared(name)
        || Required.Any(plugin => plugin.Assembly.GetName().Name == name)
        || ShipsWith(name)
        || Required.Any(plugin => plugin.ShipsWith(name))
        || s_hostAssemblies.Length == 0; // A host that lists no assemblies gives no way to tell.

    /// <summary>Lets a reloadable plugin's memory go, once nothing refers to its types.</summary>
    public void Unload()
    {
        if (_context.IsCollectible)
        {
            _context.Unload();
            _parent.Unload();
            _shadow?.Dispose();
        }
    }

    private bool ShipsWith(string name) => File.Exists(Path.Combine(Path.GetDirectoryName(_path)!, name + ".dll"))
        || new AssemblyDependencyResolver(_path).ResolveAssemblyToPath(new AssemblyName(name)) is not null;

    /// <summary>
    /// Presents the assemblies of the host and of the required plugins as one context, since McMaster's loader can share from
    /// only one.
    /// </summary>
    private sealed class SharedAssemblies(List<Assembly> assemblies, bool isCollectible) : AssemblyLoadContext(isCollectible)
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblies.Find(assembly => assembly.GetName().Name == assemblyName.Name);
    }
}
