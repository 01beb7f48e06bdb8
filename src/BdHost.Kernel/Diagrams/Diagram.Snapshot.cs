namespace BdHost.Kernel;

public sealed partial class Diagram
{
    /// <summary>Notes the diagram as it is now.</summary>
    /// <returns>What puts it back, whatever has been added, named or removed meanwhile.</returns>
    internal Action Snapshot()
    {
        Experiment experiment = Experiment;
        List<PlacedBlock> unnamed = _blocks.FindAll(block => block.GivenName is null);
        Action[] parts =
            [Keep(_blocks), Keep(_serials), Keep(Wires), Keep(Watches), Keep(WiringFaults), Keep(Problems), Keep(Parameters)];
        return () =>
        {
            Array.ForEach(parts, restore => restore());
            unnamed.ForEach(block => block.GivenName = null);
            Experiment = experiment;
        };
    }

    private static Action Keep<T>(ICollection<T> collection)
    {
        T[] items = [.. collection];
        return () =>
        {
            collection.Clear();
            Array.ForEach(items, collection.Add);
        };
    }
}
