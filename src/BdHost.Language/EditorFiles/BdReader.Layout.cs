namespace BdHost.Language;

// The layout has no bearing on the results, so whatever is missing from it or malformed is passed over without a word.
internal sealed partial class BdReader
{
    // The editor's own geometry: pos_x and pos_y are a block's top left, and its ports run down from near the top.
    private const double UsualWidth = 100;
    private const double FirstPortDepth = 40;
    private const double PortPitch = 20;

    private const int LongestRoute = 32;

    private readonly Dictionary<Terminal, Arrival> _arrivals = [];

    private static double? Coordinate(JsonValue? value) => value?.Content switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        _ => null,
    };

    private static (double X, double Y)? Corner(JsonValue block) =>
        (Coordinate(block["pos_x"]), Coordinate(block["pos_y"])) is (double x, double y) ? (x, y) : null;

    /// <summary>The corners of a wire that was routed by hand, from its output on. Files have them in either order.</summary>
    private static List<(double X, double Y)> Bends(JsonValue wire, Socket start)
    {
        List<(double X, double Y)> points = [];
        if (wire["custom_routing"]?.Content is true && wire["wire_coordinates"]?.Content is List<JsonValue> pairs)
        {
            foreach (JsonValue pair in pairs.Take(LongestRoute))
            {
                if (pair.Content is List<JsonValue> and [var first, var second]
                    && (Coordinate(first), Coordinate(second)) is (double x, double y))
                {
                    points.Add((x, y));
                }
            }
        }

        if (points.Count < 3 || Corner(start.Owner) is not { } origin)
        {
            return [];
        }

        double Distance((double X, double Y) point) => Math.Abs(point.X - origin.X) + Math.Abs(point.Y - origin.Y);
        if (Distance(points[^1]) < Distance(points[0]))
        {
            points.Reverse();
        }

        // The first and the last are the ports themselves.
        return points[1..^1];
    }

    /// <summary>The bends and the connectors between a block's output and the end of a wire.</summary>
    private static List<(double X, double Y)> Route(Arrival? arrival)
    {
        List<(double X, double Y)> points = [];
        for (int hops = 0; hops < LongestRoute && arrival is not null; hops++)
        {
            points.InsertRange(0, Bends(arrival.Wire, arrival.Start));
            if (arrival.Start.Connector is not null && Corner(arrival.Start.Owner) is { } connector)
            {
                points.Insert(0, connector);
            }

            arrival = arrival.Start.Connector?.Arrival;
        }

        return points;
    }

    private BlockPlacement? PlacementOf(JsonValue block, AddedBlock added)
    {
        if (Corner(block) is not { } corner)
        {
            return null;
        }

        int ports = Math.Max(1, Math.Max(added.Inputs.Count, added.Outputs.Count));
        double width = Coordinate(block["width"]) ?? UsualWidth;
        return new BlockPlacement(corner.X + width / 2, corner.Y + FirstPortDepth + (ports - 1) * PortPitch / 2)
        {
            IsFlipped = block["flipped"]?.Content is true,
            Routes = [.. added.Inputs.Select((_, input) => Route(_arrivals.GetValueOrDefault(new Terminal(added, input))))],
        };
    }
}
