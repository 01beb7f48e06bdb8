namespace BdHost.Blocks.Core;

/// <summary>A linear system given by its four matrices.</summary>
internal sealed class MatrixModel(Signal a, Signal b, Signal c, Signal d) : LinearModel(a.Shape.Rows, b.Shape.Columns)
{
    protected override Expr HasFeedthrough => d.Map(entry => !!entry).Any();

    /// <summary>Takes the matrices as a model gives them, where a scalar or a vector may stand for one.</summary>
    public static MatrixModel Of(Signal a, Signal b, Signal c, Signal? d)
    {
        int n = a.Shape.Rows;
        a = Fitted(a, "A", n, n);
        b = Fitted(b, "B", n, b.Shape.Rank == 2 ? b.Shape.Columns : n == 1 ? b.Count : 1);
        c = Fitted(c, "C", c.Shape.Rank == 2 ? c.Shape.Rows : n == 1 ? c.Count : 1, n);
        int outputs = c.Shape.Rows;
        int inputs = b.Shape.Columns;
        bool isAbsent = d is null || (d.Shape.Rank == 0 && d.Scalar.IsZero());
        return new MatrixModel(
            a, b, c, isAbsent ? Signal.Zeros(Shape.Matrix(outputs, inputs)) : Fitted(d!, "D", outputs, inputs));
    }

    protected override Signal Advance(Signal x, Signal u) => LinearAlgebra.Multiply(a, x) + LinearAlgebra.Multiply(b, u);

    protected override Signal Output(Signal x, Signal u) => LinearAlgebra.Multiply(c, x) + LinearAlgebra.Multiply(d, u);

    private static Signal Fitted(Signal given, string name, int rows, int columns)
    {
        var shape = Shape.Matrix(rows, columns);
        bool isRowOrColumn = given.Shape.Rank < 2 && given.Count == shape.Count && (rows == 1 || columns == 1);
        return given.IsArray && (given.Shape == shape || isRowOrColumn)
            ? given.Reshape(shape)
            : throw new ModelException($"{name} must be {shape}, but is {given.Describe()}");
    }
}
