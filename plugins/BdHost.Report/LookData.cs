using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>
/// A block's look and placement as the page reads them. Any plugin may have made them, so their size is limited here, and one
/// that cannot be read is left out.
/// </summary>
internal static class LookData
{
    private const int LongestText = 120;
    private const int MaxLines = 64;
    private const int MaxPointsInLine = 256;
    private const int Decimals = 3;
    private const double Farthest = 1e7;

    public static JsonObject? Of(BlockLook? look) => look is null ? null : OrNull(() => new JsonObject
    {
        ["outline"] = Enum.GetName(look.Outline)?.ToLowerInvariant(),
        ["text"] = Limited(look.Text),
        ["denominator"] = Limited(look.Denominator),
        ["icon"] = Lines(look.Icon),
        ["signs"] = look.InputSigns ?? "",
    });

    public static JsonObject? Of(BlockPlacement? placement) => placement is null ? null : OrNull(() => new JsonObject
    {
        ["middle"] = Point((placement.X, placement.Y)),
        ["isFlipped"] = placement.IsFlipped,
        ["routes"] = Lines(placement.Routes),
    });

    private static JsonObject? OrNull(Func<JsonObject> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return null;
        }
    }

    private static string? Limited(string? text) => text?.Length > LongestText ? text[..LongestText] + "…" : text;

    private static JsonArray Lines(IReadOnlyList<IReadOnlyList<(double X, double Y)>> lines) =>
        new([.. lines.Take(MaxLines).Select(line => new JsonArray([.. line.Take(MaxPointsInLine).Select(Point)]))]);

    private static JsonArray Point((double X, double Y) point) => Math.Abs(point.X) < Farthest && Math.Abs(point.Y) < Farthest
        ? [Math.Round(point.X, Decimals), Math.Round(point.Y, Decimals)]
        : throw new ArgumentException("a point is too far away to draw", nameof(point));
}
