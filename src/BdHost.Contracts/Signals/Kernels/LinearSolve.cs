namespace BdHost;

/// <summary>Solves A X = B. Its inputs are A and then B, row by row.</summary>
internal sealed class LinearSolve(int size, int columns) : OpaqueFunction
{
    private double[]? _factors;

    public override string FailureReason => "the matrix is singular";

    /// <summary>
    /// Gaussian elimination with partial pivoting, in place (Golub and Van Loan, Matrix Computations, section 3.4).
    /// </summary>
    /// <param name="a">The matrix; spoiled.</param>
    /// <param name="size">Its order.</param>
    /// <param name="b">The right-hand sides, replaced by the solutions, or by NaN if the matrix is singular.</param>
    /// <returns>The determinant.</returns>
    public static double Eliminate(Span<double> a, int size, Span<double> b)
    {
        int columns = size == 0 ? 0 : b.Length / size;
        double determinant = 1;
        for (int k = 0; k < size; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < size; i++)
            {
                pivot = Math.Abs(a[i * size + k]) > Math.Abs(a[pivot * size + k]) ? i : pivot;
            }

            if (a[pivot * size + k] == 0)
            {
                b.Fill(double.NaN);
                return 0;
            }

            if (pivot != k)
            {
                SwapRows(a, size, k, pivot);
                SwapRows(b, columns, k, pivot);
                determinant = -determinant;
            }

            determinant *= a[k * size + k];
            for (int i = k + 1; i < size; i++)
            {
                double factor = -a[i * size + k] / a[k * size + k];
                MatrixProduct.AddScaled(a.Slice(i * size + k, size - k), factor, a.Slice(k * size + k, size - k));
                MatrixProduct.AddScaled(b.Slice(i * columns, columns), factor, b.Slice(k * columns, columns));
            }
        }

        for (int i = size - 1; i >= 0; i--)
        {
            Span<double> row = b.Slice(i * columns, columns);
            for (int k = i + 1; k < size; k++)
            {
                MatrixProduct.AddScaled(row, -a[i * size + k], b.Slice(k * columns, columns));
            }

            foreach (ref double value in row)
            {
                value /= a[i * size + i];
            }
        }

        return determinant;
    }

    public override OpaqueFunction ForRun() => new LinearSolve(size, columns) { _factors = new double[size * size] };

    public override void Evaluate(OpaqueCall arguments)
    {
        arguments.Inputs[..(size * size)].CopyTo(_factors);
        arguments.Inputs[(size * size)..].CopyTo(arguments.Outputs);
        Eliminate(_factors, size, arguments.Outputs);
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction)
    {
        (Shape square, Shape sides) = (Shape.Matrix(size, size), Shape.Matrix(size, columns));
        Signal change = new Signal(sides, direction[square.Count..])
            - LinearAlgebra.Multiply(new Signal(square, direction[..square.Count]), new Signal(sides, outputs));
        return Apply([.. inputs[..square.Count], .. change.Elements], outputs.Length);
    }

    private static void SwapRows(Span<double> matrix, int width, int first, int second)
    {
        for (int j = 0; j < width; j++)
        {
            (matrix[first * width + j], matrix[second * width + j]) = (matrix[second * width + j], matrix[first * width + j]);
        }
    }
}

internal sealed class LuDeterminant(int size) : OpaqueFunction
{
    private double[]? _factors;

    public override OpaqueFunction ForRun() => new LuDeterminant(size) { _factors = new double[size * size] };

    public override void Evaluate(OpaqueCall arguments)
    {
        arguments.Inputs.CopyTo(_factors);
        arguments.Outputs[0] = LinearSolve.Eliminate(_factors, size, []);
    }
}
