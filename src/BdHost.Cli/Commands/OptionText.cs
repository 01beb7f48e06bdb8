using System.Globalization;

namespace BdHost.Cli;

/// <summary>
/// Reads the values of options. The library's own parser follows the culture and skips commas, so it would read 0,5 as 5.
/// </summary>
internal static class OptionText
{
    /// <exception cref="UsageException">The text is no number.</exception>
    public static double Number(string option, string text) =>
        double.TryParse(text is "inf" ? "Infinity" : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new UsageException($"{option} takes a number, such as 0.5 or 1e-3, not '{text}'");

    /// <exception cref="UsageException">The text is no whole number in the range.</exception>
    public static long Whole(string option, string text, long least, long most) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new UsageException(
                $"{option} takes a whole number{(least == int.MinValue ? "" : $" from {least} to {most}")}, not '{text}'");

    /// <exception cref="UsageException">The text names no member of the enum, in any letter case.</exception>
    public static object Member(string option, string text, Type type) =>
        Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse(type, text, ignoreCase: true)
            : throw new UsageException(
                $"{option} is one of {string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()}, not '{text}'");
}
