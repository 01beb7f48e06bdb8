namespace BdHost;

/// <summary>
/// Where the author of a model file drew a block. The unit is a pixel of an editor whose ports are 20 apart, and whoever draws
/// may scale the whole and move a block a little, to straighten its wires.
/// </summary>
/// <param name="x">The middle of the block, to the right.</param>
/// <param name="y">The middle of its ports, downward.</param>
public sealed class BlockPlacement(double x, double y)
{
    /// <summary>The middle of the block, to the right.</summary>
    public double X { get; } = x;

    /// <summary>The middle of its ports, downward.</summary>
    public double Y { get; } = y;

    /// <summary>Whether it faces left, with its inputs on the right.</summary>
    public bool IsFlipped { get; init; }

    /// <summary>For each input in turn, the points that its wire passes on the way to it, where the author chose any.</summary>
    public IReadOnlyList<IReadOnlyList<(double X, double Y)>> Routes { get; init; } = [];
}
