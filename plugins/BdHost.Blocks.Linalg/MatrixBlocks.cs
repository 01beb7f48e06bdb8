namespace BdHost.Blocks.Linalg;

[Block("INVERSE", "The inverse of a matrix, and its condition number.", Category = LinalgPlugin.Category, Example = "INVERSE()",
    Details = "A matrix that is not square gets its pseudo-inverse. The condition number is as for COND, and costs nothing "
        + "unless it is used.")]
public sealed class MatrixInverse : Block
{
    [Parameter("pinv", "Whether a square matrix gets its pseudo-inverse too, so that it may be singular.")]
    public bool Pseudo { get; init; }

    protected override BlockLook DiagramLook => new() { Text = "A^{−1}" };

    protected override void Define(BlockBuilder block)
    {
        Input a = block.Input();
        block.Output("inv", () => Pseudo || a.Value.Shape.Rows != a.Value.Shape.Columns
            ? LinearAlgebra.PseudoInverse(a.Value)
            : LinearAlgebra.Inverse(a.Value));
        block.Output("cond", () => Spectrum.Condition(a.Value));
    }
}

[Block("COND", "The condition number of a matrix.", Category = LinalgPlugin.Category, Example = "COND()",
    Details = "The largest singular value over the smallest, for a matrix of any shape.")]
public sealed class ConditionNumber : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input a = block.Input();
        block.Output(() => Spectrum.Condition(a.Value));
    }
}

[Block("DET", "The determinant of a square matrix.", Category = LinalgPlugin.Category, Example = "DET()",
    Details = "y = det(u)")]
public sealed class Determinant : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input a = block.Input();
        block.Output(() => LinearAlgebra.Determinant(a.Value));
    }
}

[Block("TRANSPOSE", "The transpose of a matrix.", Category = LinalgPlugin.Category, Example = "TRANSPOSE()",
    Details = "A vector becomes a matrix of one column.")]
public sealed class Transpose : Block
{
    protected override BlockLook DiagramLook => new() { Text = "A^{T}" };

    protected override void Define(BlockBuilder block)
    {
        Input a = block.Input();
        block.Output(() =>
            a.Value.RequireArray().Shape.Rank == 1 ? a.Value.Reshape(Shape.Matrix(a.Value.Count, 1)) : a.Value.Transpose());
    }
}

/// <summary>The orders in which a matrix is flattened.</summary>
public enum FlattenOrder
{
    /// <summary>Row by row, as in C.</summary>
    C,

    /// <summary>Column by column, as in Fortran.</summary>
    F,
}

[Block("FLATTEN", "The elements of a matrix, as a vector.", Category = LinalgPlugin.Category, Example = "FLATTEN(\"F\")",
    Details = "A vector passes unchanged, and a scalar becomes a vector of one.")]
public sealed class Flatten : Block
{
    [Parameter("order", "\"C\" for row by row, or \"F\" for column by column.")]
    public FlattenOrder Order { get; init; } = FlattenOrder.C;

    protected override void Define(BlockBuilder block)
    {
        Input a = block.Input();
        block.Output(() => Signal.Concatenate(Order == FlattenOrder.C ? a.Value : a.Value.Transpose()));
    }
}
