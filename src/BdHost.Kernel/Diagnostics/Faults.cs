using System.Globalization;
using System.Reflection;

namespace BdHost.Kernel;

/// <summary>The one place where an exception from a block's code becomes words.</summary>
internal static class Faults
{
    /// <summary>Whether the user has asked to see where code threw.</summary>
    public static bool ShowsStacks => Environment.GetEnvironmentVariable("BDHOST_DEBUG") is { Length: > 0 };

    /// <summary>Whether to catch an exception from a plugin and report it. The others must unwind the whole run.</summary>
    public static bool IsReportable(Exception fault) => fault is not (OperationCanceledException or OutOfMemoryException);

    public static string Describe(Exception fault, string plugin) => fault switch
    {
        OpaqueFault { InnerException: { } inner } => Describe(inner, plugin),
        ModelException => fault.Message,
        _ => Thrown($"plugin '{plugin}'", fault),
    };

    /// <summary>Words an exception that is a fault in code, by its cause. Its stack is shown only on request.</summary>
    /// <param name="thrower">Whose code it was.</param>
    /// <param name="fault">What that threw.</param>
    public static string Thrown(string thrower, Exception fault)
    {
        Exception cause = fault;
        string where = "";
        while (cause is TypeInitializationException or TargetInvocationException or AggregateException
            && cause.InnerException is { } inner)
        {
            where = cause is TypeInitializationException { TypeName: var type } ? $" in the static initialiser of {type}" : where;
            cause = inner;
        }

        string words = LibraryMissedBy(cause) is { } library
            ? $"{thrower} cannot go on: {MissingLibrary(library)}"
            : $"{thrower} threw {cause.GetType().Name}{where}: {cause.Message.ReplaceLineEndings(" ")}";
        return ShowsStacks ? $"{words}\n{fault}" : words;
    }

    /// <summary>The assembly that the runtime could not find, if that is what an exception tells.</summary>
    public static string? LibraryMissedBy(Exception fault) =>
        fault is FileNotFoundException { FileName: { } name } && name.Contains(", Culture=", StringComparison.Ordinal)
            ? name.Split(',')[0]
            : null;

    public static string MissingLibrary(string name) => $"it needs {name}.dll, which is missing; copy the whole published folder";

    /// <summary>A number for a message.</summary>
    public static string Show(double value, int digits = 10) =>
        value.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{(count == 0 ? "no" : count)} {noun}s";
}
