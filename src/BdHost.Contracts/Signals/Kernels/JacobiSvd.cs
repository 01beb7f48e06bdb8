namespace BdHost;

/// <summary>
/// The singular value decomposition of a matrix with no more columns than rows, by one-sided Jacobi rotations (Hestenes,
/// 1958; Demmel and Veselić, 1992). It leaves A V = W, where the columns of W are orthogonal.
/// </summary>
internal sealed class JacobiSvd(int rows, int columns)
{
    public const double Epsilon = 2.220446049250313e-16;
    private const int MostSweeps = 60;

    private readonly double[] _w = new double[rows * columns];
    private readonly double[] _v = new double[columns * columns];

    public Span<double> W(int column) => _w.AsSpan(column * rows, rows);

    public Span<double> V(int column) => _v.AsSpan(column * columns, columns);

    public double SquaredValue(int column) => MatrixProduct.Dot(W(column), W(column));

    public void Decompose(ReadOnlySpan<double> matrix)
    {
        Array.Clear(_v);
        for (int j = 0; j < columns; j++)
        {
            V(j)[j] = 1;
            for (int i = 0; i < rows; i++)
            {
                W(j)[i] = matrix[i * columns + j];
            }
        }

        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MostSweeps; sweep++)
        {
            rotated = false;
            for (int p = 0; p < columns; p++)
            {
                for (int q = p + 1; q < columns; q++)
                {
                    rotated |= Orthogonalise(p, q);
                }
            }
        }
    }

    private static void Rotate(Span<double> p, Span<double> q, double cosine, double sine)
    {
        for (int i = 0; i < p.Length; i++)
        {
            (p[i], q[i]) = (cosine * p[i] - sine * q[i], sine * p[i] + cosine * q[i]);
        }
    }

    private bool Orthogonalise(int p, int q)
    {
        (double alpha, double beta, double gamma) = (SquaredValue(p), SquaredValue(q), MatrixProduct.Dot(W(p), W(q)));
        if (!(Math.Abs(gamma) > Epsilon * Math.Sqrt(alpha * beta)))
        {
            return false;
        }

        double zeta = (beta - alpha) / (2 * gamma);
        double tangent = Math.CopySign(1, zeta) / (Math.Abs(zeta) + double.Hypot(1, zeta));
        double cosine = 1 / double.Hypot(1, tangent);
        Rotate(W(p), W(q), cosine, cosine * tangent);
        Rotate(V(p), V(q), cosine, cosine * tangent);
        return true;
    }
}

internal sealed class SvdValues(int rows, int columns) : OpaqueFunction
{
    private readonly JacobiSvd _svd = new(rows, columns);

    public override OpaqueFunction ForRun() => new SvdValues(rows, columns);

    public override void Evaluate(OpaqueCall arguments)
    {
        _svd.Decompose(arguments.Inputs);
        for (int j = 0; j < columns; j++)
        {
            arguments.Outputs[j] = Math.Sqrt(_svd.SquaredValue(j));
        }

        arguments.Outputs.Sort();
        arguments.Outputs.Reverse();
    }
}

internal sealed class SvdInverse(int rows, int columns) : OpaqueFunction
{
    private readonly JacobiSvd _svd = new(rows, columns);

    /// <summary>The rows of the result.</summary>
    public int Rows => columns;

    public override OpaqueFunction ForRun() => new SvdInverse(rows, columns);

    public override void Evaluate(OpaqueCall arguments)
    {
        _svd.Decompose(arguments.Inputs);
        double largest = 0;
        for (int k = 0; k < columns; k++)
        {
            largest = Math.Max(largest, _svd.SquaredValue(k));
        }

        double negligible = largest * Math.Pow(Math.Max(rows, 5) * JacobiSvd.Epsilon, 2);
        arguments.Outputs.Fill(double.IsFinite(largest) ? 0 : double.NaN);
        for (int k = 0; k < columns; k++)
        {
            double square = _svd.SquaredValue(k);
            for (int j = 0; j < columns && square > negligible; j++)
            {
                MatrixProduct.AddScaled(arguments.Outputs.Slice(j * rows, rows), _svd.V(k)[j] / square, _svd.W(k));
            }
        }
    }
}
