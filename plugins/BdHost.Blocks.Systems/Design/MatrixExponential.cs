using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>Higham, "The scaling and squaring method for the matrix exponential revisited" (2005), always at degree 13.</summary>
internal static class MatrixExponential
{
    private const int Degree = 13;

    // Up to this 1-norm, the Pade approximant of that degree is exact to rounding.
    private const double LargestNorm = 5.37;

    public static Matrix<double> Of(Matrix<double> matrix)
    {
        int squarings = (int)Math.Clamp(Math.Ceiling(Math.Log2(matrix.L1Norm() / LargestNorm)), 0, 1024);
        Matrix<double> scaled = matrix * Math.ScaleB(1, -squarings);
        Matrix<double> term = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        (Matrix<double> numerator, Matrix<double> denominator) = (term, term);
        for (int k = 1; k <= Degree; k++)
        {
            term = term * scaled * ((Degree - k + 1.0) / (k * (2 * Degree - k + 1)));
            numerator += term;
            denominator += k % 2 == 0 ? term : -term;
        }

        Matrix<double> result = denominator.LU().Solve(numerator);
        for (int i = 0; i < squarings; i++)
        {
            result *= result;
        }

        return result;
    }
}
