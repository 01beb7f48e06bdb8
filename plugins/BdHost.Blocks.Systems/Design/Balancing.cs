using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Finds the units in which a matrix's rows and columns are of like size, so that what follows does not depend on the units that
/// it came in (Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors", 1969).
/// </summary>
internal static class Balancing
{
    private const int MaxSweeps = 200;

    /// <summary>Powers of two, so that <see cref="Apply"/> rounds nothing.</summary>
    public static Vector<double> Units(Matrix<double> matrix)
    {
        double[,] sizes = matrix.PointwiseAbs().ToArray();
        Vector<double> units = Vector<double>.Build.Dense(matrix.RowCount, 1);
        bool hasChanged = true;
        for (int sweep = 0; hasChanged && sweep < MaxSweeps; sweep++)
        {
            hasChanged = false;
            for (int i = 0; i < units.Count; i++)
            {
                double factor = Factor(sizes, i);
                if (factor == 1 || !double.IsNormal(units[i] * factor))
                {
                    continue;
                }

                hasChanged = true;
                units[i] *= factor;
                for (int j = 0; j < units.Count; j++)
                {
                    sizes[j, i] *= factor;
                    sizes[i, j] /= factor;
                }
            }
        }

        return units;
    }

    /// <summary>The matrix for states that are measured in these units.</summary>
    public static Matrix<double> Apply(Matrix<double> matrix, Vector<double> units) =>
        Matrix<double>.Build.Dense(units.Count, units.Count, (i, j) => matrix[i, j] * (units[j] / units[i]));

    public static double PowerOfTwoNear(double size) => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    private static double Factor(double[,] sizes, int index)
    {
        double column = 0;
        double row = 0;
        double own = sizes[index, index];
        for (int j = 0; j < sizes.GetLength(0); j++)
        {
            column += j == index ? 0 : sizes[j, index];
            row += j == index ? 0 : sizes[index, j];
        }

        // A state that only feeds others, or is only fed, has nothing to balance against but its own rate.
        double best = column == 0 ? row / own : row == 0 ? own / column : Math.Sqrt(row) / Math.Sqrt(column);
        return double.IsNormal(best) ? Math.ScaleB(1, (int)Math.Log2(best)) : 1;
    }
}
