namespace BdHost.Blocks.Systems;

/// <summary>Reads the matrices of a linear system as users write them: a number is 1x1, and a vector a row or a column.</summary>
internal static class Matrices
{
    public static bool IsLine(Signal value) => value.Shape.Rows == 1 || value.Shape.Columns == 1;

    /// <summary>A matrix as it is, and anything less as one row.</summary>
    public static Signal RowWise(Signal value, string name) =>
        !value.IsArray || value.Count == 0 ? throw new ModelException($"{name} must be a matrix, but is {value.Describe()}")
        : value.Shape.Rank == 2 ? value
        : value.Reshape(Shape.Matrix(1, value.Count));

    /// <summary>The square A, and the B that has as many rows.</summary>
    public static (Signal A, Signal B) Pair(Signal a, Signal b)
    {
        Signal square = RowWise(a, "A");
        int states = square.Shape.Rows;
        if (square.Shape.Columns != states)
        {
            throw new ModelException($"A must be square, but is {a.Describe()}");
        }

        Signal inputs = b.Shape.Rank < 2 && states > 1 ? RowWise(b, "B").Transpose() : RowWise(b, "B");
        return inputs.Shape.Rows == states
            ? (square, inputs)
            : throw new ModelException($"B needs a row for each state, but A is {a.Describe()} and B is {b.Describe()}");
    }
}
