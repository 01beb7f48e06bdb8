using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BdHost.Blocks.Core;

/// <summary>
/// The principal power of a square matrix. A symmetric one goes through its eigenvalues. Any other may lack a basis of
/// eigenvectors, so it goes by inverse scaling and squaring (Higham, Functions of Matrices, chapters 6, 7 and 11).
/// </summary>
internal sealed class FractionalPower(int size, double power) : OpaqueFunction
{
    // Square roots are taken until the matrix is this near the identity, where its series converges quickly.
    private const double SeriesRadius = 0.25;
    private const double RootOfEpsilon = 1e-8;
    private const int MaxIterations = 100;
    private const double Rounding = 2.2e-16;

    public override string FailureReason => "the matrix has a negative or zero eigenvalue, and so no real power";

    public override void Evaluate(OpaqueCall arguments)
    {
        Matrix<double> a = CreateMatrix.Dense(size, size, arguments.Inputs.ToArray());

        // Rows are read as columns both ways, and the power of a transpose is the transpose of the power.
        Matrix<double>? result = !a.ForAll(double.IsFinite) ? null : a.IsSymmetric() ? OfSymmetric(a) : OfGeneral(a);
        arguments.Outputs.Fill(double.NaN);
        result?.ToColumnMajorArray().CopyTo(arguments.Outputs);
    }

    private Matrix<double> OfSymmetric(Matrix<double> a)
    {
        Evd<double> evd = a.Evd(Symmetricity.Symmetric);
        double noise = size * Rounding * a.L1Norm();
        Vector<double> powers = evd.D.Diagonal().Map(x => Math.Pow(x < 0 && x >= -noise ? 0 : x, power), Zeros.Include);
        return (evd.EigenVectors * CreateMatrix.DenseOfDiagonalVector(powers)).TransposeAndMultiply(evd.EigenVectors);
    }

    private Matrix<double>? OfGeneral(Matrix<double> a)
    {
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(size);
        Matrix<double>? root = a;
        int roots = 0;
        for (; root is not null && (root - identity).L1Norm() > SeriesRadius; roots++)
        {
            root = roots < MaxIterations ? SquareRoot(root, identity) : null;
        }

        if (root is null)
        {
            return null;
        }

        double whole = Math.Floor(power);
        Matrix<double> result = BinomialSeries(root - identity, identity, power - whole);
        for (int i = 0; i < roots; i++)
        {
            result *= result;
        }

        return result * (whole < 0 ? a.Inverse() : a).Power((int)Math.Abs(whole));
    }

    /// <summary>(I + E) to a power between 0 and 1, for a small E.</summary>
    private static Matrix<double> BinomialSeries(Matrix<double> e, Matrix<double> identity, double fraction)
    {
        Matrix<double> sum = identity;
        Matrix<double> term = identity;
        for (int k = 0; term.L1Norm() > Rounding / 4; k++)
        {
            term = term * e * ((fraction - k) / (k + 1));
            sum += term;
        }

        return sum;
    }

    /// <summary>The product form of Denman and Beavers' iteration; null if it does not converge.</summary>
    private static Matrix<double>? SquareRoot(Matrix<double> a, Matrix<double> identity)
    {
        Matrix<double> root = a;
        Matrix<double> product = a;
        for (int i = 0; i < MaxIterations && product.ForAll(double.IsFinite); i++)
        {
            // Convergence is quadratic, so the step taken from this near is the last that changes anything.
            bool isLast = (product - identity).L1Norm() < RootOfEpsilon;
            Matrix<double> inverse = product.Inverse();
            root = root * (identity + inverse) / 2;
            product = (identity + (product + inverse) / 2) / 2;
            if (isLast)
            {
                return root;
            }
        }

        return null;
    }
}
