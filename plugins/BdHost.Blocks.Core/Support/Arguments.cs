using System.Globalization;

namespace BdHost.Blocks.Core;

/// <summary>Reads parameters that come in several forms.</summary>
internal static class Arguments
{
    /// <summary>The items of a script's list or tuple; null for anything else, an array too.</summary>
    public static IReadOnlyList<object?>? Items(object? value) => value as IReadOnlyList<object?>;

    /// <summary>Numbers. Where a parameter also takes text, a <c>.bd</c> file hands a list of them over as text.</summary>
    public static Signal Numbers(object value, string name)
    {
        if (value is string text)
        {
            Expr Parse(string part) => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : throw new ModelException($"{name} cannot be \"{text}\"");
            string inner = text.Trim().Trim('[', ']', '(', ')');
            return inner.Length == text.Trim().Length && !inner.Contains(',')
                ? Parse(inner)
                : Signal.Vector(
                    [.. inner.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(Parse)]);
        }

        return Signal.From(value) is { IsArray: true } numbers
            ? numbers
            : throw new ModelException($"{name} must be a number or an array");
    }

    public static int[] WholeNumbers(Signal numbers, string name) => Array.ConvertAll(numbers.ToArray(), number =>
        numbers.Shape.Rank < 2 && !numbers.IsBoolean && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw new ModelException($"{name} must be a whole number or a list of whole numbers"));

    /// <summary>Whether a frequency's unit is hertz, as opposed to radians a second.</summary>
    public static bool IsHertz(string unit) => unit.ToLowerInvariant() switch
    {
        "hz" => true,
        "rad/s" => false,
        _ => throw new ModelException($"unit must be \"Hz\" or \"rad/s\", not \"{unit}\""),
    };
}
