using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>Small matrix operations that are traced in full, so that zeros drop out and derivatives are exact.</summary>
internal static class Matrices
{
    public static Signal Row(this Signal matrix, int row) => Signal.Vector(matrix.Shape.Columns, j => matrix[row, j]);

    public static Signal Column(this Signal matrix, int column) => Signal.Vector(matrix.Shape.Rows, i => matrix[i, column]);

    public static Signal FromColumns(params IReadOnlyList<Signal> columns) =>
        Signal.Matrix(columns[0].Count, columns.Count, (i, j) => columns[j][i]);

    /// <summary>One matrix above another.</summary>
    public static Signal Stack(Signal top, Signal bottom) =>
        Signal.Concatenate(top, bottom).Reshape(Shape.Matrix(top.Shape.Rows + bottom.Shape.Rows, top.Shape.Columns));

    public static Signal Diagonal(Signal values) => Signal.Matrix(values.Count, values.Count, (i, j) => i == j ? values[i] : 0);

    /// <summary>A symmetric matrix, from its entries on and above the diagonal.</summary>
    public static Signal Symmetric(int size, Func<int, int, Expr> upper)
    {
        Signal triangle = Signal.Matrix(size, size, (i, j) => i <= j ? upper(i, j) : 0);
        return Signal.Matrix(size, size, (i, j) => triangle[Math.Min(i, j), Math.Max(i, j)]);
    }

    public static Signal Skew(Signal w) => Signal.Matrix([0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]);

    public static Signal Inverse3(Signal a) => 1 / Determinant(a)
        * FromColumns(Cross(a.Row(1), a.Row(2)), Cross(a.Row(2), a.Row(0)), Cross(a.Row(0), a.Row(1)));

    /// <summary>An inertia tensor from a 3x3 matrix, <c>[xx, yy, zz]</c> or <c>[xx, yy, zz, xy, yz, xz]</c>.</summary>
    public static Signal InertiaTensor(Signal given, string name)
    {
        Signal tensor = (given.IsArray, given.Shape.Rows, given.Shape.Columns) switch
        {
            (true, 3, 3) => given,
            (true, 3, 1) => Diagonal(given),
            (true, 6, 1) =>
                Signal.Matrix([given[0], given[3], given[5]], [given[3], given[1], given[4]], [given[5], given[4], given[2]]),
            _ => throw new ModelException($"{name} must be a 3x3 matrix, or a vector of 3 or 6, but is {given.Describe()}"),
        };
        const double RoundingShare = 1e-9;
        Expr isAsymmetric = Norm(tensor - tensor.Transpose()) > RoundingShare * Norm(tensor);
        return isAsymmetric.TryGetConstant(out double value) && value != 0
            ? throw new ModelException($"{name} must be a symmetric matrix")
            : tensor;
    }
}

/// <summary>L D Lᵀ of a symmetric positive definite matrix (Golub and Van Loan, Matrix Computations, section 4.1).</summary>
internal sealed class SymmetricFactors
{
    private const double NegligiblePivot = 1e-14;

    private readonly Expr[,] _lower;
    private readonly Expr[] _reciprocals;
    private readonly Expr[] _isPositive;

    public SymmetricFactors(Signal matrix)
    {
        int n = matrix.Shape.Rows;
        _lower = new Expr[n, n];
        _reciprocals = new Expr[n];
        _isPositive = new Expr[n];
        var scaled = new Expr[n, n];
        for (int j = 0; j < n; j++)
        {
            for (int i = j; i < n; i++)
            {
                scaled[i, j] = matrix[i, j];
                for (int k = 0; k < j; k++)
                {
                    scaled[i, j] -= scaled[i, k] * _lower[j, k];
                }
            }

            _isPositive[j] = !(scaled[j, j] <= NegligiblePivot * Expr.Abs(matrix[j, j]));
            _reciprocals[j] = 1 / scaled[j, j];
            for (int i = j + 1; i < n; i++)
            {
                _lower[i, j] = scaled[i, j] * _reciprocals[j];
            }
        }
    }

    /// <summary>False if a pivot is not positive. A NaN in the matrix is not judged here, but where it arose.</summary>
    public Expr IsDefinite => _isPositive.Aggregate((all, next) => all & next);

    /// <summary>False if the pivot of one row is not positive.</summary>
    public Expr HasPivot(int row) => _isPositive[row];

    public Signal Solve(Signal b)
    {
        Expr[] x = b.Elements.ToArray();
        for (int i = 0; i < x.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                x[i] -= _lower[i, k] * x[k];
            }
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] *= _reciprocals[i];
            for (int k = i + 1; k < x.Length; k++)
            {
                x[i] -= _lower[k, i] * x[k];
            }
        }

        return Signal.Vector(x);
    }
}
