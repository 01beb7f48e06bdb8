using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class BdReader
{
    private readonly Dictionary<long, Socket> _sockets = [];

    private void AddSockets(JsonValue block, PlacedBlock? placed)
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

                if (!_sockets.TryAdd(id, new Socket(side == "outputs", placed?[(int)index], connector)))
                {
                    throw Error(socket, $"two sockets have the id {id}");
                }
            }
        }
    }

    private void ReadWires(List<JsonValue> wires)
    {
        List<(JsonValue Wire, Socket Start, Plug End)> toBlocks = [];
        foreach (JsonValue wire in wires)
        {
            (Socket? start, Socket? end) =
                (FindSocket(wire, "start_socket", isOutput: true), FindSocket(wire, "end_socket", isOutput: false));
            if (start is null || end is null)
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
        }

        foreach ((JsonValue wire, Socket start, Plug end) in toBlocks)
        {
            if (Origin(start) is { } origin)
            {
                Edit(wire).Connect(origin, end);
            }
            else
            {
                Report(wire, $"the wire to {end} comes from a connector that no block drives");
            }
        }
    }

    private Socket? FindSocket(JsonValue wire, string end, bool isOutput)
    {
        object? id = wire[end]?.Content;
        Socket? socket = id is long number ? _sockets.GetValueOrDefault(number) : null;
        if (socket?.IsOutput == isOutput)
        {
            return socket;
        }

        Report(wire, id is not long ? $"this wire needs a whole number as its \"{end}\""
            : socket is null ? $"the {end} of this wire is {id}, but no block has that socket"
            : $"the {end} of this wire is an {(isOutput ? "input" : "output")}; a wire runs from an output to an input");
        return null;
    }

    /// <summary>
    /// The block's output behind any number of connectors. Each is then fed from it directly, so none is walked twice.
    /// </summary>
    private static Plug? Origin(Socket start)
    {
        List<Connector> passed = [];
        Socket? socket = start;
        while (socket?.Connector is { } connector)
        {
            passed.Add(connector);
            (socket, connector.Feed) = (connector.Feed, null);
        }

        passed.ForEach(connector => connector.Feed = socket);
        return socket?.Port;
    }

    private void Report(JsonValue wire, string message) =>
        Edit(wire).Problems.Add(new Diagnostic(Severity.Error, message, Locate(wire)));

    /// <summary>Belongs either to a block's port or to a connector.</summary>
    private sealed record Socket(bool IsOutput, Plug? Port, Connector? Connector);

    /// <summary>A bend in a wire.</summary>
    private sealed class Connector
    {
        public Socket? Feed { get; set; }
    }
}
