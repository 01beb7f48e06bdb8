namespace BdHost.Kernel;

/// <summary>A place in a buffer. In a loop it moves on by the stride each time round.</summary>
internal readonly record struct Access(Store Store, int Index, int Stride = 0);

/// <summary>One operation of a <see cref="Fragment"/>.</summary>
/// <param name="Op">The operation; a variable is any read from memory.</param>
/// <param name="Operands">The positions of earlier operations in the fragment.</param>
internal sealed record Operation(Op Op, int[] Operands)
{
    public double Constant { get; init; }

    public Access Source { get; init; }

    public Node? Node { get; init; }

    /// <summary>For a call or its output, the number of the call site.</summary>
    public int Site { get; init; }

    /// <summary>Where the value is to be written, if anywhere.</summary>
    public Access? Target { get; set; }

    public bool IsLeaf => Op is Op.Constant or Op.Variable;
}

/// <summary>What one emitted method does: some operations, once or in a loop.</summary>
internal sealed record Fragment(List<Operation> Operations, int Repeats = 1)
{
    /// <summary>Code that is there already, in place of operations.</summary>
    public Method? Code { get; init; }
}
