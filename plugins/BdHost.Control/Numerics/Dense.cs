global using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
global using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;
using BdHost.Blocks.Systems;
using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Control;

/// <summary>Math.NET's matrices, also where they have no rows or columns or are far from 1 in size.</summary>
internal static class Dense
{
    public static Matrix Zeros(int rows, int columns) => Matrix.Build.Dense(rows, columns);

    public static Matrix Identity(int size) => Matrix.Build.DenseIdentity(size);

    public static Matrix Of(int rows, int columns, Func<int, int, double> element) => Matrix.Build.Dense(rows, columns, element);

    public static Matrix Part(this Matrix matrix, Range rows, Range columns)
    {
        (int top, int height) = rows.GetOffsetAndLength(matrix.RowCount);
        (int left, int width) = columns.GetOffsetAndLength(matrix.ColumnCount);
        return Of(height, width, (i, j) => matrix[top + i, left + j]);
    }

    public static Matrix Beside(this Matrix left, Matrix right) => Of(left.RowCount, left.ColumnCount + right.ColumnCount,
        (i, j) => j < left.ColumnCount ? left[i, j] : right[i, j - left.ColumnCount]);

    public static Matrix Above(this Matrix top, Matrix bottom) => Of(top.RowCount + bottom.RowCount, top.ColumnCount,
        (i, j) => i < top.RowCount ? top[i, j] : bottom[i - top.RowCount, j]);

    public static Matrix Diagonally(this Matrix first, Matrix second) =>
        first.Beside(Zeros(first.RowCount, second.ColumnCount)).Above(Zeros(second.RowCount, first.ColumnCount).Beside(second));

    public static bool IsEmpty(this Matrix matrix) => matrix.RowCount == 0 || matrix.ColumnCount == 0;

    public static double Size(this Matrix matrix) => matrix.IsEmpty() ? 0 : matrix.L1Norm();

    /// <summary>An orthogonal matrix whose first columns span what a matrix's do, and how many those are.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="negligible">The largest singular value that counts as zero.</param>
    public static (Matrix Basis, int Rank) Range(this Matrix matrix, double negligible)
    {
        if (matrix.Size() == 0)
        {
            return (Identity(matrix.RowCount), 0);
        }

        double unit = Balancing.PowerOfTwoNear(matrix.Size());
        var factors = (matrix / unit).Svd();
        return (factors.U, factors.S.Count(value => value * unit > negligible));
    }

    public static Complex[] Eigenvalues(this Matrix matrix)
    {
        if (matrix.IsEmpty())
        {
            return [];
        }

        matrix = Balancing.Apply(matrix, Balancing.Units(matrix));
        double unit = Balancing.PowerOfTwoNear(Rounding.RequireFinite(matrix.Size()));
        return [.. (matrix / unit).Evd(Symmetricity.Asymmetric).EigenValues.Select(value => value * unit)];
    }

    /// <summary>The sorted eigenvalues, and a column of length 1 for each.</summary>
    public static (Complex[] Values, Matrix<Complex> Vectors) Eigenvectors(this Matrix matrix)
    {
        // Balancing would cost a symmetric matrix the right angles between its eigenvectors.
        Vector units = matrix.IsSymmetric() ? Vector.Build.Dense(matrix.RowCount, 1) : Balancing.Units(matrix);
        matrix = Balancing.Apply(matrix, units);
        double unit = Balancing.PowerOfTwoNear(matrix.Size());
        var found = (matrix / unit).Evd(matrix.IsSymmetric() ? Symmetricity.Symmetric : Symmetricity.Asymmetric);

        // The two columns of a pair hold the real and imaginary parts of the first one's vector.
        Complex Element(int i, int j) => units[i] * found.EigenValues[j].Imaginary switch
        {
            > 0 => new Complex(found.EigenVectors[i, j], found.EigenVectors[i, j + 1]),
            < 0 => new Complex(found.EigenVectors[i, j - 1], -found.EigenVectors[i, j]),
            _ => found.EigenVectors[i, j],
        };
        int[] order =
            [.. Enumerable.Range(0, units.Count).OrderBy(j => (found.EigenValues[j].Real, found.EigenValues[j].Imaginary))];
        return (Array.ConvertAll(order, j => found.EigenValues[j] * unit),
            Matrix<Complex>.Build.Dense(order.Length, order.Length, (i, j) => Element(i, order[j])).NormalizeColumns(2));
    }

    /// <summary>The solution of A X = B, or null if A is singular to within rounding in its best units.</summary>
    public static Matrix? TrySolve(this Matrix a, Matrix b)
    {
        if (a.IsEmpty() || b.IsEmpty())
        {
            return b;
        }

        Vector units = Balancing.Units(a);
        Matrix balanced = Balancing.Apply(a, units);
        Matrix inverse = balanced.LU().Inverse();

        // A condition number that the units of the rows and columns do not affect.
        double errorBound = inverse.PointwiseAbs().PointwiseMultiply(balanced.Transpose().PointwiseAbs()).Enumerate().Sum();
        return errorBound * Rounding.Accumulated < 1 ? Balancing.Apply(inverse, 1 / units) * b : null;
    }
}
