namespace BdHost;

/// <summary>
/// Finds the step p that minimises |J p + r|² + (damping |p|)², for any shape and rank of J. One QR factorisation with column
/// pivoting serves every damping, which Givens rotations then work in (Moré, The Levenberg-Marquardt algorithm: implementation
/// and theory, 1978, sections 3 and 5).
/// </summary>
internal sealed class DampedLeastSquares(int rows, int columns)
{
    // This share of the least pivot picks the shortest of equally good steps. Its square is lost in rounding.
    private const double TieBreak = 1e-8;
    private const double RadiusTolerance = 0.1;
    private const int MaxDampingTrials = 30;

    // J with columns of unit length, and then R above its diagonal and Householder's vectors from there down.
    private readonly double[] _matrix = new double[checked(rows * columns)];
    private readonly double[] _lengths = new double[columns];
    private readonly int[] _order = new int[columns];

    // Row by row, with the columns in the pivots' order. The damped triangle has the right-hand side as a last column.
    private readonly double[] _triangle = new double[checked(Math.Min(rows, columns) * columns)];
    private readonly double[] _damped = new double[checked(columns * (columns + 1))];
    private readonly double[] _row = new double[columns + 1];
    private readonly double[] _ordered = new double[columns];
    private readonly double[] _reflected = new double[rows];
    private double _leastDamping;

    /// <summary>Where to put J, column by column, before <see cref="Factor"/>.</summary>
    public Span<double> Matrix => _matrix;

    public int Rank { get; private set; }

    public Span<double> Column(int column) => _matrix.AsSpan(column * rows, rows);

    /// <summary>Factors J with each column times a unit. The rank is judged as if all columns had one length.</summary>
    public void Factor(ReadOnlySpan<double> units)
    {
        for (int j = 0; j < columns; j++)
        {
            _order[j] = j;
            double length = Vectors.Norm(Column(j));
            _lengths[j] = units[j] == 0 ? 0 : length * units[j];
            if (_lengths[j] > 0)
            {
                Vectors.Divide(Column(j), length);
            }
            else
            {
                Column(j).Clear();
            }
        }

        Rank = 0;
        double leastPivot = double.PositiveInfinity;
        for (; Rank < Math.Min(rows, columns) && TryEliminate(Rank); Rank++)
        {
            leastPivot = Math.Min(leastPivot, Math.Abs(Row(Rank)[Rank]));
        }

        for (int k = 0; k < Rank; k++)
        {
            for (int j = k + 1; j < columns; j++)
            {
                Row(k)[j] = Column(_order[j])[k] * _lengths[_order[j]];
            }
        }

        _leastDamping = TieBreak * leastPivot;
    }

    /// <summary>The part of some residuals that steps can change, as <see cref="Rank"/> numbers: the top of Q' r.</summary>
    public void Project(ReadOnlySpan<double> residuals, Span<double> projected)
    {
        residuals.CopyTo(_reflected);
        for (int k = 0; k < Rank; k++)
        {
            Reflect(Column(_order[k])[k..], _reflected.AsSpan(k));
        }

        _reflected.AsSpan(0, Rank).CopyTo(projected);
    }

    /// <summary>What a step adds to the projected residuals: R p.</summary>
    public void Predict(ReadOnlySpan<double> step, Span<double> change)
    {
        for (int j = 0; j < columns; j++)
        {
            _ordered[j] = step[_order[j]];
        }

        for (int k = 0; k < Rank; k++)
        {
            change[k] = MatrixProduct.Dot(Row(k)[k..], _ordered.AsSpan(k));
        }
    }

    /// <summary>Finds the best step that is no longer than about a radius, and gives its damping.</summary>
    /// <param name="projected">The projected residuals.</param>
    /// <param name="radius">How long the step may be.</param>
    /// <param name="isPinned">Which elements of the step are given. They do not count in its length.</param>
    /// <param name="step">The step.</param>
    public double SolveWithin(ReadOnlySpan<double> projected, double radius, ReadOnlySpan<bool> isPinned, Span<double> step)
    {
        // Newton's method on the reciprocal of the length rises to the answer from below.
        double damping = Rank < columns || isPinned.Contains(true) ? _leastDamping : 0;
        double length = Solve(projected, damping, isPinned, step);
        for (int i = 0; i < MaxDampingTrials && length > (1 + RadiusTolerance) * radius; i++)
        {
            damping = double.Hypot(damping, Math.Sqrt(length / radius - 1) / Sensitivity(length));
            length = Solve(projected, damping, isPinned, step);
        }

        return damping;
    }

    /// <summary>Finds the step for a damping that <see cref="SolveWithin"/> gave, and gives its length.</summary>
    public double Solve(ReadOnlySpan<double> projected, double damping, ReadOnlySpan<bool> isPinned, Span<double> step)
    {
        Array.Clear(_damped);
        for (int k = 0; k < Rank; k++)
        {
            Span<double> row = Damped(k);
            Span<double> source = Row(k);
            row[columns] = -projected[k];
            for (int j = k; j < columns; j++)
            {
                row[j] = isPinned[_order[j]] ? 0 : source[j];
                row[columns] -= isPinned[_order[j]] ? source[j] * step[_order[j]] : 0;
            }
        }

        for (int j = 0; j < columns && damping > 0; j++)
        {
            AddDamping(j, damping);
        }

        for (int j = columns - 1; j >= 0; j--)
        {
            Span<double> row = Damped(j);
            _ordered[j] = (row[columns] - MatrixProduct.Dot(row[(j + 1)..columns], _ordered.AsSpan(j + 1))) / row[j];
            step[_order[j]] = isPinned[_order[j]] ? step[_order[j]] : _ordered[j];
        }

        return Vectors.Norm(_ordered);
    }

    private static void Reflect(ReadOnlySpan<double> mirror, Span<double> values)
    {
        if (MatrixProduct.Dot(mirror, values) is var along and not 0)
        {
            MatrixProduct.AddScaled(values, -along / mirror[0], mirror);
        }
    }

    private Span<double> Row(int row) => _triangle.AsSpan(row * columns, columns);

    private Span<double> Damped(int row) => _damped.AsSpan(row * (columns + 1), columns + 1);

    /// <summary>Takes the column that the earlier ones explain least. False if they explain them all, to rounding.</summary>
    private bool TryEliminate(int k)
    {
        int best = k;
        double largest = 0;
        for (int j = k; j < columns; j++)
        {
            Span<double> rest = Column(_order[j])[k..];
            double square = MatrixProduct.Dot(rest, rest);
            if (square > largest)
            {
                best = j;
                largest = square;
            }
        }

        double length = Math.Sqrt(largest);
        if (length <= Vectors.Epsilon * (columns + Math.Sqrt(rows)) * 2)
        {
            return false;
        }

        (_order[k], _order[best]) = (_order[best], _order[k]);

        // A Householder reflection zeroes the column below the diagonal. Its vector is kept in the column's place.
        Span<double> mirror = Column(_order[k])[k..];
        length = Math.CopySign(length, mirror[0]);
        Vectors.Divide(mirror, length);
        mirror[0] += 1;
        for (int j = k + 1; j < columns; j++)
        {
            Reflect(mirror, Column(_order[j])[k..]);
        }

        Row(k)[k] = -length * _lengths[_order[k]];
        return true;
    }

    /// <summary>Adds the equation damping * p[column] = 0, and keeps the triangle a triangle.</summary>
    private void AddDamping(int column, double damping)
    {
        Array.Clear(_row);
        _row[column] = damping;
        for (int j = column; j < columns; j++)
        {
            if (_row[j] != 0)
            {
                Span<double> row = Damped(j)[j..];
                double length = Math.Sqrt(row[0] * row[0] + _row[j] * _row[j]);
                length = Vectors.IsSafeToSquare(length) ? length : double.Hypot(row[0], _row[j]);
                Vectors.Rotate(row, _row.AsSpan(j), row[0] / length, -_row[j] / length);
            }
        }
    }

    /// <summary>|R'⁻¹ p| / |p| for the damped R and the last step, which tells how fast damping shortens that.</summary>
    private double Sensitivity(double length)
    {
        Vectors.Divide(_ordered, length);
        for (int j = 0; j < columns; j++)
        {
            _ordered[j] /= Damped(j)[j];
            MatrixProduct.AddScaled(_ordered.AsSpan(j + 1), -_ordered[j], Damped(j)[(j + 1)..columns]);
        }

        return Vectors.Norm(_ordered);
    }
}
