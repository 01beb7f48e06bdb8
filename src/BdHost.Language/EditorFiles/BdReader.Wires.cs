namespace BdHost.Language;

internal sealed partial class BdReader
{
    private readonly Dictionary<long, Socket> _sockets = [];

    private void AddSockets(JsonValue block, AddedBlock? placed)
    {
        Connector? connector = placed is null ? new Connector() : null;
        foreach (string side in (ReadOnlySpan<string>)["inputs", "outputs"])
        {
            foreach (JsonValue socket in Items(block, side))
            {
                if (socket["id"]?.Content is not long id
                    || socket["index"]?.Content is not (long index and >= 0 and <= int.MaxValue))
                {
                    throw Error(socket, "a socket needs an \"id\" and an \"index\", both whole numbers");
                }

                Terminal? port = placed is null ? null : new Terminal(placed, (int)index);
                if (!_sockets.TryAdd(id, new Socket(side == "outputs", port, connector, block)))
                {
                    throw Error(socket, $"two sockets have the id {id}");
                }
            }
        }
    }

    private void ReadWires(List<JsonValue> wires)
    {
        List<(JsonValue Wire, Socket Start, Terminal End)> toBlocks = [];
        foreach (JsonValue wire in wires)
        {
            if (FindEnds(wire) is not (Socket start, Socket end))
            {
                continue;
            }

            if (end.Port is not null)
            {
                toBlocks.Add((wire, start, end.Port));
            }
            else if ((end.Connector!.Feed ??= start) != start)
            {
                Report(wire, "this wire ends on a connector that another wire drives already");
            }
            else
            {
                end.Connector.Arrival = new Arrival(wire, start);
            }
        }

        foreach ((JsonValue wire, Socket start, Terminal end) in toBlocks)
        {
            if (Origin(start) is { } origin)
            {
                At(wire).Connect(origin.Block, origin.Index, end.Block, end.Index);
                _arrivals[end] = new Arrival(wire, start);
            }
            else
            {
                Report(wire, $"the wire to {end.Block.Name}[{end.Index}] comes from a connector that no block drives");
            }
        }
    }

    /// <summary>The output and the input. The editor saves a wire that was dragged from an input that way round.</summary>
    private (Socket Output, Socket Input)? FindEnds(JsonValue wire)
    {
        if ((FindSocket(wire, "start_socket"), FindSocket(wire, "end_socket")) is not ({ } start, { } end))
        {
            return null;
        }

        if (start.IsOutput == end.IsOutput)
        {
            Report(wire,
                $"both ends of this wire are {(start.IsOutput ? "outputs" : "inputs")}; it must join an output to an input");
            return null;
        }

        return start.IsOutput ? (start, end) : (end, start);
    }

    private Socket? FindSocket(JsonValue wire, string end)
    {
        object? id = wire[end]?.Content;
        Socket? socket = id is long number ? _sockets.GetValueOrDefault(number) : null;
        if (socket is null)
        {
            Report(wire, id is long
                ? $"the {end} of this wire is {id}, but no block has that socket"
                : $"this wire needs a whole number as its \"{end}\"");
        }

        return socket;
    }

    /// <summary>
    /// The block's output behind any number of connectors. Each is then fed from it directly, so none is walked twice.
    /// </summary>
    private static Terminal? Origin(Socket start)
    {
        List<Connector> passed = [];
        Socket? socket = start;
        while (socket?.Connector is { } connector)
        {
            passed.Add(connector);
            socket = connector.Feed;
            connector.Feed = null;
        }

        passed.ForEach(connector => connector.Feed = socket);
        return socket?.Port;
    }

    private void Report(JsonValue wire, string message) => At(wire).ReportError(message);

    /// <summary>A port of a block.</summary>
    private sealed record Terminal(AddedBlock Block, int Index);

    /// <summary>Belongs either to a block's port or to a connector.</summary>
    private sealed record Socket(bool IsOutput, Terminal? Port, Connector? Connector, JsonValue Owner);

    /// <summary>The wire that ends on an input or a connector, and the socket that it starts from.</summary>
    private sealed record Arrival(JsonValue Wire, Socket Start);

    /// <summary>A bend in a wire.</summary>
    private sealed class Connector
    {
        public Socket? Feed { get; set; }

        public Arrival? Arrival { get; set; }
    }
}
