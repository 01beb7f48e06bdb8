using System.Composition;
using System.Composition.Hosting;
using System.Reflection;
using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>
/// Makes the <see cref="Plugin"/> that an assembly exports. Each has its own container, so one failure spoils no other.
/// </summary>
internal static class Composition
{
    /// <exception cref="ModelException">It exports no plugin or several, or its declarations are at fault.</exception>
    public static PluginContents Compose(AssemblyFile file, Assembly assembly)
    {
        // Given the whole assembly, the container would search the attributes of every member of every block.
        List<Type> parts = [];
        foreach (int token in file.Exports)
        {
            parts.Add(assembly.ManifestModule.ResolveType(token));
        }

        // The container is not disposed of, since that would dispose of a plugin that is still in use.
        CompositionHost container = new ContainerConfiguration().WithParts(parts).CreateContainer();
        PluginContents contents = Create(container) switch
        {
            [Plugin only] => new PluginContents(only),
            [] => throw new ModelException("it exports no plugin: its class must be public, and marked [Export(typeof(Plugin))]"),
            var several => throw new ModelException($"it exports {several.Length} plugins, but an assembly can hold only one"),
        };

        // Read now, so that a getter that throws fails this plugin and not the listing of them all.
        _ = contents.Plugin.Description;
        return IsScriptName(contents.Name)
            ? contents
            : throw new ModelException($"its name \"{contents.Name}\" must be letters, digits and underscores, as in a script");
    }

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
        FileNotFoundException { FileName: { } name } => MissingLibrary(name.Split(',')[0]),
        TypeLoadException or MissingMemberException => $"it was built on other versions of its libraries: {fault.Message}",
        BadImageFormatException => "it, or a library that it needs, is damaged or was built for another platform",
        ModelException => fault.Message,
        _ => $"{fault.GetType().Name}: {fault.Message}",
    };

    public static string MissingLibrary(string name) => $"it needs {name}.dll, which is missing; copy the whole published folder";

    private static Plugin[] Create(CompositionHost container)
    {
        try
        {
            return [.. container.GetExports<Plugin>()];
        }
        catch (Exception fault) when (fault is not (CompositionFailedException or FileNotFoundException))
        {
            Exception cause = fault.GetBaseException();
            throw new ModelException($"its constructor threw {cause.GetType().Name}: {cause.Message}", fault);
        }
    }

    private static bool IsScriptName(string? name) =>
        name is [not (>= '0' and <= '9'), ..] && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_');

    [Export]
    private sealed class IdlePart;
}
