namespace BdHost.Kernel;

public sealed partial class Diagram
{
    /// <summary>A diagram of the same blocks and wires, to be compiled and not edited, with one source replaced.</summary>
    /// <param name="source">A block with no inputs; null to replace none.</param>
    /// <param name="replacement">What takes its place, its name and its ports' names.</param>
    /// <param name="parameters">The params, which a subsystem's own diagram does not list.</param>
    internal Diagram CopyWith(PlacedBlock? source, Block replacement, OrderedDictionary<string, Signal> parameters)
    {
        var copy = new Diagram(Catalog) { Here = source?.Location };
        PlacedBlock? standIn = source is null ? null : copy.Place(source.TypeName, () => replacement, null);
        standIn?.GivenName = source!.Name;
        source?.OutputNames.CopyTo(standIn!.OutputNames, 0);
        copy._blocks.AddRange(_blocks.Where(block => block != source));
        copy.Wires.AddRange(Wires.Select(wire => wire.Source == source ? wire with { Source = standIn! } : wire));
        copy.Watches.AddRange(Watches.Select(watch => watch.Source is { } plug && plug.Block == source
            ? watch with { Source = new Plug(standIn, plug.Selector) }
            : watch));
        copy.WiringFaults.AddRange(WiringFaults);
        copy.Problems.AddRange(Problems);
        foreach ((string name, Signal parameter) in parameters)
        {
            copy.Parameters[name] = parameter;
        }

        return copy;
    }
}
