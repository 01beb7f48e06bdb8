using BdHost.Blocks.Systems;
using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Control;

[ScriptModule("numpy.linalg", "Eigenvalues, least squares and Cholesky's factor.")]
internal sealed class LinalgModule : ScriptModule
{
    [Script("eigvals", "The eigenvalues of a matrix, sorted by real and then imaginary part.")]
    public static object Eigenvalues(Signal a) => PolynomialModule.RealIfAll(Factoring.Poles(Square(a), null));

    [Script("eig", "The sorted eigenvalues of a matrix, and its eigenvectors as columns of length 1.")]
    public static (object Values, object Vectors) Eigenvectors(Signal a)
    {
        (Complex[] values, Matrix<Complex> vectors) = Square(a).Eigenvectors();
        return (PolynomialModule.RealIfAll(values),
            Array.Exists(values, value => value.Imaginary != 0) ? vectors.ToArray() : vectors.Real().ToArray());
    }

    [Script("cholesky", "The lower triangle L for which L @ L.T is a positive definite matrix.")]
    public static double[,] Cholesky(Signal a)
    {
        try
        {
            return Square(a).Cholesky().Factor.ToArray();
        }
        catch (ArgumentException fault)
        {
            throw new ModelException("the matrix is not positive definite", fault);
        }
    }

    [Script("lstsq", "The (x, residuals, rank, singular values) of the shortest x that brings a @ x nearest to b.")]
    public static (Signal X, double[] Residuals, int Rank, double[] SingularValues) Solve(
        Signal a, Signal b, double? rcond = null)
    {
        if (a.Shape.Rank != 2 || b.Shape.Rank == 0 || b.Shape.Rows != a.Shape.Rows)
        {
            throw new ModelException(
                $"lstsq needs a matrix, and a row of b for each of its own, not {a.Describe()} and {b.Describe()}");
        }

        Matrix left = ControlDesign.Numbers(a, "a");
        Matrix right = ControlDesign.Numbers(b.Shape.Rank == 2 ? b : b.Reshape(Shape.Matrix(b.Count, 1)), "b");
        (Matrix x, int rank, double[] values) = LeastSquares(left, right, rcond);
        bool isOverdetermined = rank == left.ColumnCount && left.RowCount > rank;
        double[] residuals = isOverdetermined ? [.. (left * x - right).PointwisePower(2).ColumnSums()] : [];
        return (b.Shape.Rank == 2 ? (Signal)x.ToArray() : x.Column(0).ToArray(), residuals, rank, values);
    }

    public static Matrix Square(Signal a) => a.Shape.Rank == 2 && a.Shape.Rows == a.Shape.Columns
        ? ControlDesign.Numbers(a, "the matrix")
        : throw new ModelException($"expected a square matrix, but got {a.Describe()}");

    public static (Matrix X, int Rank, double[] SingularValues) LeastSquares(Matrix a, Matrix b, double? rcond)
    {
        double unit = Balancing.PowerOfTwoNear(Rounding.RequireFinite(a.L1Norm()));
        double cutoff = rcond is >= 0 ? rcond.Value : Rounding.Epsilon * Math.Max(a.RowCount, a.ColumnCount);
        a /= unit;
        if (a.RowCount > a.ColumnCount)
        {
            // The singular vectors of a tall matrix would fill a square of its height.
            var factors = a.QR();
            a = factors.R;
            b = factors.Q.TransposeThisAndMultiply(b);
        }

        var svd = a.Svd();
        int rank = svd.S.Count(value => value > cutoff * svd.S[0]);
        Matrix along = Dense.Of(rank, b.ColumnCount, (i, j) => svd.U.Column(i) * b.Column(j) / (svd.S[i] * unit));
        return (svd.VT.Part(..rank, ..).Transpose() * along, rank, [.. svd.S * unit]);
    }
}
