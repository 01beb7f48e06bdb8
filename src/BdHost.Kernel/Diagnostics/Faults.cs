using System.Globalization;

namespace BdHost.Kernel;

/// <summary>The one place where an exception from a block's code becomes words.</summary>
internal static class Faults
{
    /// <summary>Whether an exception is the block's to answer for, and not the host's own way of unwinding.</summary>
    public static bool IsBlocks(Exception fault) => fault is not (OperationCanceledException or OutOfMemoryException);

    public static string Describe(Exception fault, string plugin) => fault switch
    {
        OpaqueFault { InnerException: { } inner } => Describe(inner, plugin),
        ModelException => fault.Message,
        _ => $"plugin '{plugin}' threw {fault.GetType().Name}: {fault.Message.ReplaceLineEndings(" ")}",
    };

    /// <summary>A number for a message.</summary>
    public static string Show(double value, int digits = 10) =>
        value.ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{(count == 0 ? "no" : count)} {noun}s";
}
