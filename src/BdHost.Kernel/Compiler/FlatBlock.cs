namespace BdHost.Kernel;

/// <summary>One port of a block of the flat diagram.</summary>
internal sealed record Port(FlatBlock Block, int Index)
{
    /// <summary>The output as users name it: <c>block</c>, or <c>block[1]</c> if it has several.</summary>
    public string OutputName => Block.Placed.OutputCount == 1 ? Block.Name : $"{Block.Name}[{Index}]";
}

/// <summary>One use of a diagram: the top one, or one instance of a subsystem.</summary>
internal sealed class DiagramInstance(Diagram diagram, FlatBlock? owner)
{
    public Diagram Diagram { get; } = diagram;

    /// <summary>The subsystem block that this is the inside of.</summary>
    public FlatBlock? Owner { get; } = owner;

    public string Prefix { get; } = owner is null ? "" : owner.Name + ".";

    public int Depth { get; } = owner is null ? 0 : owner.Instance.Depth + 1;

    public Dictionary<PlacedBlock, FlatBlock> Blocks { get; } = new(diagram.Blocks.Count);

    public Port OutputOf(Plug plug) => Blocks.TryGetValue(plug.Block, out FlatBlock? block)
        ? FlatDiagram.OutputOf(block, plug.Selector)
        : throw new ModelException($"block '{plug.Block.Name}' has been removed, or belongs to another diagram");
}

/// <summary>One block of the flat diagram. A subsystem and its port blocks stay, and merely forward signals.</summary>
internal sealed class FlatBlock(PlacedBlock placed, DiagramInstance instance, int index)
{
    public PlacedBlock Placed { get; } = placed;

    public DiagramInstance Instance { get; } = instance;

    /// <summary>Its position in the flat diagram.</summary>
    public int Index { get; } = index;

    public string Name => Instance.Prefix + Placed.Name;

    /// <summary>What feeds each input; null where the wiring is at fault.</summary>
    public Port?[] Sources { get; } = new Port?[placed.InputCount];

    /// <summary>For a subsystem or an inport, the block whose inputs are this one's outputs.</summary>
    public FlatBlock? ForwardsFrom { get; set; }

    public Diagnostic Problem(string message, SourceLocation? location = null, Severity severity = Severity.Error) =>
        Placed.Problem(message, location, Instance.Prefix, severity);

    public Diagnostic Problem(Exception fault) =>
        Problem(Faults.Describe(fault, Placed.Plugin), (fault as ModelException)?.Location);

    public string InputLabel(int port) => Label("input", port, Placed.InputNames);

    public string OutputLabel(int port) => Label("output", port, Placed.OutputNames);

    private static string Label(string side, int port, string?[] names) =>
        names[port] is { } name ? $"{side} {port} ({name})" : $"{side} {port}";
}
