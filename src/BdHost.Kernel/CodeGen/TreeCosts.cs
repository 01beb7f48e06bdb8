namespace BdHost.Kernel;

/// <summary>Estimates of running time, in additions, by which a <see cref="Schedule"/> decides what to make a loop of.</summary>
/// <param name="code">The tape's instructions.</param>
/// <param name="isRelaxed">Whether the program may use the approximations of <see cref="StepArithmetic"/>.</param>
internal sealed class TreeCosts(Instruction[] code, bool isRelaxed)
{
    private const int CopyCost = 2;
    private const int DivisionCost = 4;
    private const int SeriesCost = 30;

    // Straight-line code longer than this no longer fits the instruction cache, and is slower by this factor.
    private const int MaxCachedLength = 10_000;
    private const int UncachedSlowdown = 2;

    /// <summary>Whether a loop computes a function, such as a sine, by an inline SIMD series and not by a call.</summary>
    public bool IsSeries(Op op) => isRelaxed && StepArithmetic.HasSeries(op);

    /// <summary>How much of the program a tree counts for: its operations and the store of its value, or else a series.</summary>
    public int SizeOf(Tree tree) => tree.Steps.Exists(step => IsSeries(code[step].Op)) ? SeriesCost : tree.Steps.Count + 1;

    /// <summary>Whether a tree costs so much that copying its operands hardly matters.</summary>
    public bool IsCostly(Tree tree) => CostOf(tree) >= SeriesCost;

    /// <summary>Whether a tree, as straight-line code, costs more than the copies that it needs to join a loop.</summary>
    public bool OutweighsCopies(Tree tree, int copies) =>
        CostOf(tree) * (code.Length > MaxCachedLength ? UncachedSlowdown : 1) > CopyCost * copies;

    /// <summary>A function that a loop would have to call just the same counts as one addition.</summary>
    private int CostOf(Tree tree) => tree.Steps.Sum(step => code[step].Op switch
    {
        Op.Divide or Op.Sqrt => DivisionCost,
        Op.Pow when isRelaxed => DivisionCost,
        var op => IsSeries(op) ? SeriesCost : 1,
    });
}
