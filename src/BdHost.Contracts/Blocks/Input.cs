namespace BdHost;

/// <summary>An input port of a block.</summary>
public sealed class Input
{
    private readonly BlockBuilder _block;

    internal Input(BlockBuilder block, int index, string? name)
    {
        _block = block;
        Index = index;
        Name = name;
    }

    /// <summary>The signal on the port. Read it only inside an equation; an output that reads it has feedthrough.</summary>
    public Signal Value
    {
        get
        {
            HasBeenRead = true;
            return _block.Host.ReadInput(Index);
        }
    }

    /// <summary>
    /// The name of what feeds the port, as <c>block</c> or <c>block[port]</c>. Read it only inside an equation.
    /// </summary>
    public string SourceName => _block.Host.SourceName(Index);

    /// <summary>Whether a wire ends on the port, as it need not on an optional one. Read it only inside an equation.</summary>
    public bool IsConnected => _block.Host.IsConnected(Index);

    internal bool IsOptional { get; set; }

    internal int Index { get; }

    internal string? Name { get; }

    internal bool HasBeenRead { get; private set; }
}
