namespace BdHost.Kernel;

/// <summary>What one trace knows about a block; also the block's view of the diagram.</summary>
internal sealed class TracedBlock(FlatBlock flat, Tracer tracer) : IBlockHost
{
    public FlatBlock Flat { get; } = flat;

    /// <summary>Null if the block could not be made.</summary>
    public BlockBuilder? Builder { get; set; }

    public TracedOutput[] Outputs { get; } = new TracedOutput[flat.Placed.OutputCount];

    public string Name => Flat.Name;

    public int SameNameIndex => tracer.SameNameIndices[Flat.Index];

    public bool AllowsNativeCode => Flat.Placed.Diagram.Catalog.AllowsNativeCode;

    public bool IsConnected(int port) => Flat.Sources[port] is not null || !Flat.Placed.OptionalInputs[port];

    public Signal ReadInput(int port) => IsConnected(port)
        ? tracer.ReadInput(Flat, port)
        : throw new ModelException($"{Flat.InputLabel(port)} is not connected");

    public string SourceName(int port) =>
        Flat.Sources[port] is { Index: >= 0 } source ? source.OutputName
        : IsConnected(port) ? throw new AlreadyReported() : "";

    public State StateOf(object block)
    {
        for (DiagramInstance? instance = Flat.Instance; instance is not null; instance = instance.Owner?.Instance)
        {
            if (block is Plug plug && instance.Blocks.TryGetValue(plug.Block, out FlatBlock? found))
            {
                BlockBuilder builder = tracer[found].Builder ?? throw new AlreadyReported();
                return builder.Declarations.OfType<StateDeclaration>().FirstOrDefault()?.State
                    ?? throw new ModelException($"block '{found.Name}' has no state");
            }
        }

        throw new ModelException($"a state belongs to a block of this diagram, not to {Conversion.Describe(block)}");
    }

    public (int Inputs, int Outputs) Include(object source, IReadOnlyDictionary<string, object?>? names) =>
        Flat.Placed.InnerPorts;
}

internal enum TraceStatus : byte
{
    Waiting,
    Active,
    Done,
    Failed,
}

internal struct TracedOutput
{
    public TraceStatus Status;
    public Signal? Value;

    /// <summary>The length of the longest chain of feedthrough that ends here.</summary>
    public int Level;
}

/// <summary>Abandons an equation that needs something whose fault has been reported.</summary>
internal sealed class AlreadyReported : Exception;
