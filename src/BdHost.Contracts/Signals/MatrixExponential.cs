namespace BdHost;

/// <summary>The exponential of a matrix of numbers, by which a linear system is advanced exactly.</summary>
/// <remarks>
/// Scaling and squaring of Taylor's series (Moler and Van Loan, "Nineteen dubious ways to compute the exponential of a matrix",
/// method 3). It only adds and multiplies matrices, so the units of the states make no difference to the rounding. The distance
/// of each diagonal element from 1 is carried apart, so a slow mode survives the many squarings that a fast one needs.
/// </remarks>
public static class MatrixExponential
{
    private const double MaxNorm = 0.5;

    // At that norm, the next term is below the rounding of the first.
    private const int Terms = 15;

    // In a chain of states the series for a far corner starts late: one term for each link, of which this many are waited for.
    private const int LongestChain = 24;

    // Enough to bring the largest double below that norm.
    private const int MaxSquarings = 1025;

    /// <summary>exp(matrix). Elements that are too large to hold are not finite.</summary>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    public static double[,] Of(double[,] matrix)
    {
        int size = matrix.GetLength(0);
        if (matrix.GetLength(1) != size)
        {
            throw new ArgumentException("the matrix must be square", nameof(matrix));
        }

        double[][] rows = Rows(size, (i, j) => matrix[i, j]);
        double norm = rows.Select(row => row.Sum(Math.Abs)).DefaultIfEmpty().Max();
        int squarings = (int)Math.Clamp(Math.Ceiling(Math.Log2(norm / MaxNorm)), 0, MaxSquarings);
        double[][] power = SeriesLessIdentity(Rows(size, (i, j) => Math.ScaleB(matrix[i, j], -squarings)));
        var change = new double[size];
        for (int i = 0; i < size; i++)
        {
            change[i] = power[i][i];
            power[i][i] += 1;
        }

        for (int i = 0; i < squarings; i++)
        {
            power = Square(power, change);
        }

        var result = new double[size, size];
        for (int i = 0; i < result.Length; i++)
        {
            result[i / size, i % size] = power[i / size][i % size];
        }

        return result;
    }

    private static double[][] Rows(int size, Func<int, int, double> element) =>
        [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => element(i, j)).ToArray())];

    private static double[][] Product(double[][] left, double[][] right, double factor) => Array.ConvertAll(left, weights =>
    {
        var row = new double[weights.Length];
        for (int k = 0; k < weights.Length; k++)
        {
            AddTo(row, right[k], weights[k] * factor);
        }

        return row;
    });

    private static void AddTo(double[] sum, double[] row, double weight)
    {
        for (int j = 0; weight != 0 && j < sum.Length; j++)
        {
            sum[j] += weight * row[j];
        }
    }

    /// <summary>By Horner's rule: X + X (X + X (...) / 3) / 2.</summary>
    private static double[][] SeriesLessIdentity(double[][] matrix)
    {
        double[][] sum = matrix;
        for (int k = Terms + Math.Min(matrix.Length, LongestChain); k >= 2; k--)
        {
            sum = Product(matrix, sum, 1.0 / k);
            for (int i = 0; i < matrix.Length; i++)
            {
                AddTo(sum[i], matrix[i], 1);
            }
        }

        return sum;
    }

    /// <param name="matrix">What to square.</param>
    /// <param name="change">Its diagonal less 1, which becomes that of the square.</param>
    private static double[][] Square(double[][] matrix, double[] change)
    {
        double[][] square = Product(matrix, matrix, 1);
        for (int i = 0; i < matrix.Length; i++)
        {
            change[i] *= 2 + change[i];
            for (int j = 0; j < matrix.Length; j++)
            {
                change[i] += j == i ? 0 : matrix[i][j] * matrix[j][i];
            }

            // Whichever of the two is the smaller has the more digits.
            if (Math.Abs(change[i]) < 0.5)
            {
                square[i][i] = 1 + change[i];
            }
            else
            {
                change[i] = square[i][i] - 1;
            }
        }

        return square;
    }
}
