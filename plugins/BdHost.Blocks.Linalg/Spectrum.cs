using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Linalg;

/// <summary>The singular values of a matrix, largest first.</summary>
internal sealed class Spectrum(int rows, int columns) : OpaqueFunction
{
    public static Expr[] Of(Signal a) => a is { IsArray: true, Shape.Rank: 2, Count: > 0 }
        ? new Spectrum(a.Shape.Rows, a.Shape.Columns).Apply(a.Elements, Math.Min(a.Shape.Rows, a.Shape.Columns))
        : throw new ModelException($"expected a matrix, but got {a.Describe()}");

    /// <summary>The ratio of the extreme singular values, which is infinite for a singular matrix.</summary>
    public static Expr Condition(Signal a)
    {
        Expr[] values = Of(a);
        return Expr.Select(!values[^1], double.PositiveInfinity, values[0] / values[^1]);
    }

    public override void Evaluate(OpaqueCall arguments)
    {
        // Rows are read as columns, and a matrix has the singular values of its transpose.
        Matrix<double> transpose = CreateMatrix.Dense(columns, rows, arguments.Inputs.ToArray());
        if (transpose.ForAll(double.IsFinite))
        {
            // Math.NET takes any number below about 1e-15 for zero, so the matrix is first brought to a size near 1.
            double largest = transpose.Enumerate().Max(Math.Abs);
            double unit = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
            ((transpose / unit).Svd(computeVectors: false).S * unit).ToArray().CopyTo(arguments.Outputs);
        }
        else
        {
            arguments.Outputs.Fill(double.NaN);
        }
    }
}
