using System.Diagnostics;
using System.Numerics;

namespace BdHost.Kernel;

/// <summary>A weight for each of the three stages.</summary>
internal readonly record struct StageWeights(double First, double Second, double Third)
{
    public double this[int stage] => stage == 0 ? First : stage == 1 ? Second : Third;

    public double Of(double first, double second, double third) => First * first + Second * second + Third * third;
}

/// <summary>
/// Radau IIA with three stages, worked out from its nodes. A step is the cubic that starts at the state and obeys the equations
/// at each node. The matrix that takes the cubic's rises to its slopes has one real eigenvalue and a complex pair, which splits
/// Newton's system in two (Hairer and Wanner, Solving Ordinary Differential Equations II, sections IV.5 and IV.8).
/// </summary>
internal static class RadauTableau
{
    public static readonly StageWeights Nodes = new((4 - Math.Sqrt(6)) / 10, (4 + Math.Sqrt(6)) / 10, 1);

    public static readonly StageWeights[] NodeSlopes = [Slope(Nodes[0]), Slope(Nodes[1]), Slope(Nodes[2])];

    public static readonly Mode Real = new(3 + Math.Cbrt(9) - Math.Cbrt(3));

    public static readonly Mode Pair = new(
        new Complex(3 + (Math.Cbrt(3) - Math.Cbrt(9)) / 2, Math.Sqrt(3) * (Math.Cbrt(3) + Math.Cbrt(9)) / 2));

    /// <summary>The weights on the stages' rises that give the cubic's rise at a share of the step.</summary>
    public static StageWeights Rise(double share) => new(Basis(0, share).Value, Basis(1, share).Value, Basis(2, share).Value);

    /// <summary>The weights that give the cubic's slope there, times the step.</summary>
    public static StageWeights Slope(double share) => new(Basis(0, share).Slope, Basis(1, share).Slope, Basis(2, share).Slope);

    // Lagrange's cubic that is 1 at this stage's node, and 0 at the others and at the start.
    private static (double Value, double Slope) Basis(int stage, double share)
    {
        double own = Nodes[stage];
        double a = Nodes[(stage + 1) % 3];
        double b = Nodes[(stage + 2) % 3];
        double scale = own * (own - a) * (own - b);
        return (share * (share - a) * (share - b) / scale, ((share - a) * (share - b) + share * (2 * share - a - b)) / scale);
    }

    /// <summary>An eigenvalue of <see cref="NodeSlopes"/>, with left and right eigenvectors whose product is 1.</summary>
    internal sealed class Mode
    {
        private const double MaxDeterminant = 1e-12;

        public Mode(Complex eigenvalue)
        {
            Complex Entry(int row, int column) => NodeSlopes[row][column] - (row == column ? eigenvalue : 0);
            Complex Cofactor(int row, int column) =>
                Entry((row + 1) % 3, (column + 1) % 3) * Entry((row + 2) % 3, (column + 2) % 3)
                - Entry((row + 1) % 3, (column + 2) % 3) * Entry((row + 2) % 3, (column + 1) % 3);

            Complex[] right = [Cofactor(0, 0), Cofactor(0, 1), Cofactor(0, 2)];
            Complex[] left = [Cofactor(0, 0), Cofactor(1, 0), Cofactor(2, 0)];
            Complex determinant = Entry(0, 0) * right[0] + Entry(0, 1) * right[1] + Entry(0, 2) * right[2];
            if (determinant.Magnitude > MaxDeterminant)
            {
                throw new UnreachableException("faulty tableau: not an eigenvalue");
            }

            Complex product = left[0] * right[0] + left[1] * right[1] + left[2] * right[2];
            Eigenvalue = eigenvalue;
            (LeftReal, LeftImaginary) = Split(left, 1 / product);
            (RightReal, RightImaginary) = Split(right, 1);
        }

        public Complex Eigenvalue { get; }

        public StageWeights LeftReal { get; }

        public StageWeights LeftImaginary { get; }

        public StageWeights RightReal { get; }

        public StageWeights RightImaginary { get; }

        private static (StageWeights Real, StageWeights Imaginary) Split(Complex[] vector, Complex scale)
        {
            Complex a = vector[0] * scale;
            Complex b = vector[1] * scale;
            Complex c = vector[2] * scale;
            return (new(a.Real, b.Real, c.Real), new(a.Imaginary, b.Imaginary, c.Imaginary));
        }
    }
}
