namespace BdHost;

/// <summary>
/// The singular value decomposition of a matrix with no more columns than rows, by one-sided Jacobi rotations (Hestenes,
/// 1958; Demmel and Veselić, 1992). It leaves A V = 2^Exponent W, where the columns of W are orthogonal. It works with lengths
/// and cosines, never with squares, so that no scale overflows or underflows.
/// </summary>
internal sealed class JacobiSvd(int rows, int columns)
{
    private const int MaxSweeps = 60;

    // Entries up to this power of two leave room for the length of a column.
    private const int GreatestExponent = 1000;

    // A column shorter than this has lost digits to underflow, and has no direction to speak of.
    private const double MinLength = 1e-305;

    private readonly double[] _w = new double[rows * columns];
    private readonly double[] _v = new double[columns * columns];
    private readonly double[] _lengths = new double[columns];

    public int Exponent { get; private set; }

    /// <summary>The lengths of the columns of W.</summary>
    public ReadOnlySpan<double> Lengths => _lengths;

    public Span<double> W(int column) => _w.AsSpan(column * rows, rows);

    public Span<double> V(int column) => _v.AsSpan(column * columns, columns);

    /// <summary>Decomposes a matrix, given row by row. False if it is not finite.</summary>
    public bool Decompose(ReadOnlySpan<double> matrix)
    {
        double largest = Vectors.Largest(matrix);
        if (!double.IsFinite(largest))
        {
            return false;
        }

        // Scaling down would lose the smallest entries, so it is done only as far as it must be.
        int exponent = largest == 0 ? 0 : Math.ILogB(largest);
        Exponent = exponent - Math.Clamp(exponent, 0, GreatestExponent);
        Array.Clear(_v);
        for (int j = 0; j < columns; j++)
        {
            V(j)[j] = 1;
            for (int i = 0; i < rows; i++)
            {
                W(j)[i] = Math.ScaleB(matrix[i * columns + j], -Exponent);
            }

            _lengths[j] = Vectors.Norm(W(j));
        }

        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MaxSweeps; sweep++)
        {
            rotated = false;
            for (int p = 0; p < columns; p++)
            {
                for (int q = p + 1; q < columns; q++)
                {
                    rotated |= _lengths[p] >= _lengths[q] ? Orthogonalise(p, q) : Orthogonalise(q, p);
                }
            }
        }

        return true;
    }

    private double CosineBetween(int p, int q)
    {
        if (Vectors.IsSafeToSquare(_lengths[p]) && Vectors.IsSafeToSquare(_lengths[q]))
        {
            return MatrixProduct.Dot(W(p), W(q)) / (_lengths[p] * _lengths[q]);
        }

        double sum = 0;
        for (int i = 0; i < rows; i++)
        {
            sum += W(p)[i] / _lengths[p] * (W(q)[i] / _lengths[q]);
        }

        return sum;
    }

    private bool Orthogonalise(int longer, int shorter)
    {
        double overlap = _lengths[shorter] < MinLength ? 0 : CosineBetween(longer, shorter);
        if (Math.Abs(overlap) <= Vectors.Epsilon * Math.Sqrt(rows))
        {
            return false;
        }

        double ratio = _lengths[shorter] / _lengths[longer];
        if (Vectors.IsSafeToSquare(ratio))
        {
            double zeta = (ratio - 1 / ratio) / (2 * overlap);
            double tangent = -Math.CopySign(1, overlap) / (Math.Abs(zeta) + double.Hypot(1, zeta));
            double cosine = 1 / Math.Sqrt(1 + tangent * tangent);
            Vectors.Rotate(W(longer), W(shorter), cosine, cosine * tangent);
            Vectors.Rotate(V(longer), V(shorter), cosine, cosine * tangent);
            _lengths[longer] = Vectors.Norm(W(longer));
        }
        else
        {
            // The angle may underflow, and all that the rotation does is to take a projection from the shorter column.
            for (int i = 0; i < rows; i++)
            {
                W(shorter)[i] -= overlap * _lengths[shorter] * (W(longer)[i] / _lengths[longer]);
            }
        }

        _lengths[shorter] = Vectors.Norm(W(shorter));
        return true;
    }
}

internal sealed class SvdValues(int rows, int columns) : OpaqueFunction
{
    private readonly JacobiSvd _svd = new(rows, columns);

    public override OpaqueFunction ForRun() => new SvdValues(rows, columns);

    public override void Evaluate(OpaqueCall arguments)
    {
        bool isFinite = _svd.Decompose(arguments.Inputs);
        for (int j = 0; j < columns; j++)
        {
            arguments.Outputs[j] = isFinite ? Math.ScaleB(_svd.Lengths[j], _svd.Exponent) : double.NaN;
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
        if (!_svd.Decompose(arguments.Inputs))
        {
            arguments.Outputs.Fill(double.NaN);
            return;
        }

        double negligible = Vectors.Largest(_svd.Lengths) * (Math.Max(rows, 5) * Vectors.Epsilon);
        arguments.Outputs.Clear();
        for (int k = 0; k < columns; k++)
        {
            if (_svd.Lengths[k] is var length && length > negligible)
            {
                Vectors.Divide(_svd.W(k), length);
                for (int j = 0; j < columns; j++)
                {
                    double weight = Math.ScaleB(_svd.V(k)[j] / length, -_svd.Exponent);
                    MatrixProduct.AddScaled(arguments.Outputs.Slice(j * rows, rows), weight, _svd.W(k));
                }
            }
        }
    }
}
