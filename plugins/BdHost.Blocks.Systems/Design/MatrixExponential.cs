using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Scaling and squaring of Taylor's series (Moler and Van Loan, "Nineteen dubious ways to compute the exponential of a matrix",
/// method 3). It only adds and multiplies matrices, so the units of the states make no difference to the rounding. The distance
/// of each diagonal element from 1 is carried apart, so a slow mode survives the many squarings that a fast one needs.
/// </summary>
internal static class MatrixExponential
{
    private const double LargestNorm = 0.5;

    // At that norm, the next term is below the rounding of the first.
    private const int Terms = 15;

    // In a chain of states the series for a far corner starts late: one term for each link, of which this many are waited for.
    private const int LongestChain = 24;

    private const int MostSquarings = 1070;

    public static Matrix<double> Of(Matrix<double> matrix)
    {
        int squarings = (int)Math.Clamp(Math.Ceiling(Math.Log2(matrix.L1Norm() / LargestNorm)), 0, MostSquarings);
        Matrix<double> result = SeriesLessIdentity(matrix * Math.ScaleB(1, -squarings));
        Vector<double> change = result.Diagonal();
        result.SetDiagonal(change + 1);
        for (int i = 0; i < squarings; i++)
        {
            result = Square(result, change);
        }

        return result;
    }

    private static Matrix<double> SeriesLessIdentity(Matrix<double> matrix)
    {
        (Matrix<double> term, Matrix<double> sum) = (matrix, matrix);
        for (int k = 2; k <= Terms + Math.Min(matrix.RowCount, LongestChain); k++)
        {
            term = term * matrix / k;
            sum += term;
        }

        return sum;
    }

    /// <param name="matrix">What to square.</param>
    /// <param name="change">Its diagonal less 1, which becomes that of the square.</param>
    private static Matrix<double> Square(Matrix<double> matrix, Vector<double> change)
    {
        Matrix<double> square = matrix * matrix;
        for (int i = 0; i < matrix.RowCount; i++)
        {
            change[i] *= 2 + change[i];
            for (int j = 0; j < matrix.RowCount; j++)
            {
                change[i] += j == i ? 0 : matrix[i, j] * matrix[j, i];
            }

            if (Math.Abs(change[i]) < 0.5)
            {
                square[i, i] = 1 + change[i];
            }
            else
            {
                change[i] = square[i, i] - 1;
            }
        }

        return square;
    }
}
