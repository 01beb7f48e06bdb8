using System.Collections;
using System.Globalization;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>Values and tables as a report words them.</summary>
internal static class ReportText
{
    private const int MaxItems = 16;

    public static JsonArray JsonList(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    /// <summary>A number to ten digits.</summary>
    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Rows of a name and a value, without those that have no value.</summary>
    public static JsonArray Rows(IEnumerable<(string Name, string? Value)> rows) =>
        new([.. rows.Where(row => row.Value is not null).Select(row => JsonList([row.Name, row.Value!]))]);

    /// <summary>A value as a script would spell it, or null if it has no short spelling, as a function has not.</summary>
    public static string? Show(object? value) => value switch
    {
        string or bool or Enum or Clock => value.ToString(),
        int or long => string.Create(CultureInfo.InvariantCulture, $"{value:N0}"),
        double number => Number(number),
        Expr { IsKnown: true } number => Show(number.ToDouble()),
        TextFile file => Path.GetFileName(file.Path),
        InputFile file => Path.GetFileName(file.Path),
        Signal { IsArray: true, IsKnown: true, Count: <= MaxItems } signal => Show(signal),
        Signal signal => signal.Describe(),
        ICollection { Count: <= MaxItems } items when items.Cast<object?>().Select(Show).ToArray() is var shown
            && !shown.Contains(null) => List(shown),
        _ => null,
    };

    private static string Show(Signal signal)
    {
        string[] elements = Array.ConvertAll(signal.ToArray(), value => signal.IsBoolean ? $"{value != 0}" : Number(value));
        return signal.Shape.Rank switch
        {
            0 => elements[0],
            1 => List(elements),
            _ => List(elements.Chunk(Math.Max(1, signal.Shape.Columns)).Select(List)),
        };
    }

    private static string List(IEnumerable<string?> items) => $"[{string.Join(", ", items)}]";
}
