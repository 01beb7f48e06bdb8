namespace BdHost;

/// <summary>
/// Matrix operations on signals. They allocate nothing during a run. A singular matrix gives NaN, which ends the run with
/// that reason only if it is used.
/// </summary>
public static class LinearAlgebra
{
    // Past this many multiplications, a SIMD loop beats unrolled code and compiles far sooner.
    private const int MaxUnrolledProducts = 4096;

    /// <summary>The matrix product, as NumPy's <c>@</c>: a vector is a row on the left and a column on the right.</summary>
    public static Signal Multiply(Signal a, Signal b)
    {
        Shape left = a.RequireArray().Shape;
        Shape right = b.RequireArray().Shape;
        (int rows, int inner, int columns) = left.Rank == 2
            ? (left.Rows, left.Columns, right.Columns)
            : (1, left.Count, right.Columns);
        if (left.Rank == 0 || right.Rank == 0 || inner != right.Rows)
        {
            throw new ModelException($"the shapes do not match for a matrix product: {left} times {right}");
        }

        Shape shape = (left.Rank, right.Rank) switch
        {
            (2, 2) => Shape.Matrix(rows, columns),
            (1, 1) => Shape.Scalar,
            _ => Shape.Vector(rows * columns),
        };
        long products = Math.Min(NonZeros(a) * columns, NonZeros(b) * rows);
        if (products > MaxUnrolledProducts && products * 4 > (long)rows * inner * columns)
        {
            return Signal.Own(shape, new MatrixProduct(rows, inner, columns).Apply([.. a.Elements, .. b.Elements], shape.Count));
        }

        ReadOnlySpan<Expr> p = a.Elements;
        ReadOnlySpan<Expr> q = b.Elements;
        var sums = new Expr[shape.Count];
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < inner; k++)
            {
                for (int j = 0; j < columns && !p[i * inner + k].Is(0); j++)
                {
                    sums[i * columns + j] += p[i * inner + k] * q[k * columns + j];
                }
            }
        }

        return Signal.Own(shape, sums);
    }

    /// <summary>The cross product of two vectors of three.</summary>
    public static Signal Cross(Signal a, Signal b) => a.RequireArray().Count == 3 && b.RequireArray().Count == 3
        ? Signal.Vector(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])
        : throw new ModelException($"a cross product needs two vectors of 3, not {a.Describe()} and {b.Describe()}");

    /// <summary>The root of the sum of the squares of the elements.</summary>
    public static Expr Norm(Signal a)
    {
        Expr sum = 0;
        foreach (Expr element in a.RequireArray().Elements)
        {
            sum += element * element;
        }

        // The squares of constants may be out of range although their norm is not. Signals are not scaled, which would be slow.
        bool isOutOfRange = sum.TryGetConstant(out double squares) && !double.IsNormal(squares);
        return isOutOfRange && Array.TrueForAll(a.Elements.ToArray(), element => element.TryGetConstant(out _))
            ? Vectors.Norm(a.ToArray())
            : Expr.Sqrt(sum);
    }

    /// <summary>The x, shaped as <paramref name="b"/>, for which <c>a @ x = b</c>.</summary>
    public static Signal Solve(Signal a, Signal b)
    {
        int size = SquareSize(a);
        return b.RequireArray().Shape.Rows == size
            ? Signal.Own(b.Shape, new LinearSolve(size, b.Shape.Columns).Apply([.. a.Elements, .. b.Elements], b.Count))
            : throw new ModelException($"cannot solve {a.Describe()} for {b.Describe()}");
    }

    /// <summary>The inverse of a square matrix.</summary>
    public static Signal Inverse(Signal a) => Solve(a, Signal.Identity(SquareSize(a)));

    /// <summary>The determinant of a square matrix.</summary>
    public static Expr Determinant(Signal a) => SquareSize(a) switch
    {
        1 => a[0],
        2 => a[0] * a[3] - a[1] * a[2],
        3 => Multiply(a[0..3], Cross(a[3..6], a[6..9])).Scalar,
        int size => new LuDeterminant(size).Apply(a.Elements, 1)[0],
    };

    /// <summary>The Moore-Penrose inverse. Singular values within rounding of zero count as zero.</summary>
    public static Signal PseudoInverse(Signal a)
    {
        Shape shape = MatrixShape(a);
        return shape.Rows < shape.Columns
            ? PseudoInverse(a.Transpose()).Transpose()
            : Signal.Own(
                Shape.Matrix(shape.Columns, shape.Rows), new SvdInverse(shape.Rows, shape.Columns).Apply(a.Elements, a.Count));
    }

    /// <summary>The singular values of a matrix, largest first.</summary>
    public static Signal SingularValues(Signal a)
    {
        Shape shape = MatrixShape(a);
        return shape.Rows < shape.Columns
            ? SingularValues(a.Transpose())
            : Signal.Vector(new SvdValues(shape.Rows, shape.Columns).Apply(a.Elements, shape.Columns));
    }

    private static long NonZeros(Signal a)
    {
        long count = 0;
        foreach (Expr element in a.Elements)
        {
            count += element.Is(0) ? 0 : 1;
        }

        return count;
    }

    private static Shape MatrixShape(Signal a) =>
        a.RequireArray().Shape.Rank == 2 ? a.Shape : throw new ModelException($"expected a matrix, but got {a.Describe()}");

    private static int SquareSize(Signal a) => MatrixShape(a).Rows == a.Shape.Columns
        ? a.Shape.Rows
        : throw new ModelException($"expected a square matrix, but got {a.Describe()}");
}
