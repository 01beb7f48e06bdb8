using System.Composition;
using System.Composition.Hosting;
using System.Reflection;
using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>
/// Makes the <see cref="Plugin"/> that an assembly exports, and what that offers through doors. Each plugin has its own
/// containers, so one failure spoils no other.
/// </summary>
internal static class Composition
{
    /// <exception cref="ModelException">It exports no plugin or several, or its declarations are at fault.</exception>
    public static PluginContents Compose(AssemblyFile file, Assembly assembly)
    {
        CompositionHost container = CreateContainer(Resolve(assembly, file.Exports));
        PluginContents contents = Create(container) switch
        {
            [Plugin only] => WithDoors(only, () => Resolve(assembly, [.. file.Exports, .. file.Doors])),
            [] => throw new ModelException("it exports no plugin: its class must be public, and marked [Export(typeof(Plugin))]"),
            var several => throw new ModelException($"it exports {several.Length} plugins, but an assembly can hold only one"),
        };

        // Read now, so that a getter that throws fails this plugin and not the listing of them all.
        _ = contents.Plugin.Description;
        return IsScriptName(contents.Name)
            ? contents
            : throw new ModelException($"its name \"{contents.Name}\" must be letters, digits and underscores, as in a script");
    }

    /// <summary>The contents of a plugin that the application has made itself.</summary>
    public static PluginContents Compose(Plugin linked) => WithDoors(
        linked,
        () => linked.GetType().Assembly.GetTypes().Where(type => type.IsDefined(typeof(ExportAttribute), inherit: false)));

    /// <summary>Composes a part that does nothing. The first container takes thirty times as long as later ones.</summary>
    public static void WarmUp()
    {
        using CompositionHost container = new ContainerConfiguration().WithPart<IdlePart>().CreateContainer();
        _ = container.GetExports<IdlePart>();
    }

    /// <summary>Why a plugin could not be loaded, in a line.</summary>
    public static string Explain(Exception fault) => fault switch
    {
        ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => Explain(first),
        _ when Faults.LibraryMissedBy(fault) is { } name => Faults.MissingLibrary(name),
        TypeLoadException or MissingMemberException => $"it was built on other versions of its libraries: {fault.Message}",
        BadImageFormatException => "it, or a library that it needs, is damaged or was built for another platform",
        ModelException => fault.Message,
        _ => Faults.Thrown("it", fault),
    };

    /// <summary>
    /// The classes behind some metadata tokens. Giving a container the whole assembly is far slower, as it then searches the
    /// attributes of every member of every block.
    /// </summary>
    private static List<Type> Resolve(Assembly assembly, HashSet<int> tokens)
    {
        List<Type> parts = [];
        foreach (int token in tokens)
        {
            parts.Add(assembly.ManifestModule.ResolveType(token));
        }

        return parts;
    }

    // A container is never disposed of, since that would dispose of parts that are still in use.
    private static CompositionHost CreateContainer(IEnumerable<Type> parts) =>
        new ContainerConfiguration().WithParts(parts).CreateContainer();

    /// <summary>
    /// The doors' container is made when the first is used, so that a run which uses none does not wait for it.
    /// </summary>
    private static PluginContents WithDoors(Plugin plugin, Func<IEnumerable<Type>> parts)
    {
        var container = new Lazy<CompositionHost>(() => CreateContainer(parts()));
        return new PluginContents(plugin, door => container.Value.GetExport(door.ContractType!, door.ContractName));
    }

    private static Plugin[] Create(CompositionHost container)
    {
        try
        {
            return [.. container.GetExports<Plugin>()];
        }
        catch (Exception fault) when (fault is not (CompositionFailedException or FileNotFoundException))
        {
            throw new ModelException(Faults.Thrown("its constructor", fault), fault);
        }
    }

    private static bool IsScriptName(string? name) =>
        name is [not (>= '0' and <= '9'), ..] && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_');

    [Export]
    private sealed class IdlePart;
}
