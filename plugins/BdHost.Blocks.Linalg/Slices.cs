namespace BdHost.Blocks.Linalg;

[Block("SLICE1", "Picks elements of a vector.", Category = LinalgPlugin.Category, Example = "SLICE1((None, None, -1))",
    Details = "A whole number gives a scalar. A list, even of one, or a slice gives a vector.")]
public sealed class VectorSlice : Block
{
    [Parameter("index", "A whole number, a list of them, a tuple (start, stop, step), or None for all.")]
    public object? Index { get; init; }

    protected override void Define(BlockBuilder block)
    {
        var selection = Selection.Read(Index, "index");
        Input input = block.Input();
        block.Output(() =>
        {
            Signal v = input.Value is { IsArray: true, Shape.Rank: 1 } vector
                ? vector
                : throw new ModelException($"expected a vector, but got {input.Value.Describe()}");
            int[] picked = selection.Positions(v.Count);
            return selection.IsLoneNumber ? v[picked[0]] : Signal.Vector(picked.Length, i => v[picked[i]]);
        });
    }
}

[Block("SLICE2", "Picks rows and columns of a matrix.", Category = LinalgPlugin.Category, Example = "SLICE2(cols=[0, 1])",
    Details = "A single row or column gives a vector, and two whole numbers a scalar. Two lists pick single elements, pair by "
        + "pair, and give a vector.")]
public sealed class MatrixSlice : Block
{
    [Parameter("rows", "A whole number, a list of them, a tuple (start, stop, step), or None for all.")]
    public object? Rows { get; init; }

    [Parameter("cols", "The columns, in the same way.")]
    public object? Columns { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Selection down = Selection.Read(Rows, "rows");
        Selection across = Selection.Read(Columns, "cols");
        bool inPairs = down.Listed.Length > 1 && across.Listed.Length > 1;
        if (inPairs && down.Listed.Length != across.Listed.Length)
        {
            throw new ModelException("two lists pick elements pair by pair, so rows and cols must be equally long");
        }

        Input input = block.Input();
        block.Output(() =>
        {
            Signal a = input.Value is { IsArray: true, Shape.Rank: 2 } matrix
                ? matrix
                : throw new ModelException($"expected a matrix, but got {input.Value.Describe()}");
            int[] rows = down.Positions(a.Shape.Rows);
            int[] columns = across.Positions(a.Shape.Columns);
            if (inPairs)
            {
                return Signal.Vector(rows.Length, i => a[rows[i], columns[i]]);
            }

            Signal part = Signal.Matrix(rows.Length, columns.Length, (i, j) => a[rows[i], columns[j]]);
            return down.IsLoneNumber && across.IsLoneNumber ? part.Scalar
                : down.Listed.Length == 1 || across.Listed.Length == 1 ? Signal.Concatenate(part)
                : part;
        });
    }
}
