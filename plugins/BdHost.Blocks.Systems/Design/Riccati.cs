using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>
/// The algebraic Riccati equation A'X + XA - XGX + Q = 0, or when sampled A'X(I + GX)^-1 A - X + Q = 0. Its stabilising solution
/// spans the stable subspace of a Hamiltonian matrix, which the matrix sign function picks out (Byers, "Solving the algebraic
/// Riccati equation with the matrix sign function", 1987; Gardiner and Laub, 1986, for the sampled form).
/// </summary>
internal sealed record Riccati(Matrix<double> A, Matrix<double> G, Matrix<double> Q, bool IsSampled)
{
    private const int MaxSignIterations = 100;
    private const int MaxRefinements = 4;

    // Both iterations converge quadratically, so a relative change this small leaves only rounding.
    private const double RefinedEnough = 1e-8;
    private const double SignSettled = 1e-13;

    // Below this, a change that has stopped halving is rounding too.
    private const double SignStalled = 1e-6;

    private Matrix<double> Identity => Matrix<double>.Build.DenseIdentity(A.RowCount);

    /// <summary>The solution, or null if none is found to good accuracy. The caller must check that it stabilises.</summary>
    public Matrix<double>? Solve()
    {
        // What a solution lacks obeys an equation of the same form, so the same method refines it.
        Matrix<double> solution = 0 * Identity;
        Riccati rest = this;
        for (int pass = 0; pass <= MaxRefinements && rest.Estimate() is { } correction; pass++)
        {
            solution += correction;
            if (correction.L1Norm() <= RefinedEnough * solution.L1Norm())
            {
                return solution;
            }

            rest = Around(solution);
        }

        return null;
    }

    private static Matrix<double> Symmetric(Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;

    private static Matrix<double> Join(Matrix<double> a, Matrix<double> b, Matrix<double> c, Matrix<double> d) =>
        a.Append(b).Stack(c.Append(d));

    private static Matrix<double>? Sign(Matrix<double> matrix)
    {
        double lastChange = double.PositiveInfinity;
        for (int iteration = 0; iteration < MaxSignIterations && matrix.ForAll(double.IsFinite); iteration++)
        {
            // Scaling by the determinant brings the eigenvalues near 1 in a few steps, however far apart they start.
            var factors = matrix.LU();
            double scale = Math.Exp(factors.U.Diagonal().Average(pivot => Math.Log(Math.Abs(pivot))));
            if (!double.IsNormal(scale))
            {
                break;
            }

            Matrix<double> next = (matrix / scale + scale * factors.Inverse()) / 2;
            double change = (next - matrix).L1Norm() / next.L1Norm();
            if (change < SignSettled || (change < SignStalled && change > lastChange / 2))
            {
                return next;
            }

            matrix = next;
            lastChange = change;
        }

        return null;
    }

    private Riccati Around(Matrix<double> x)
    {
        if (!IsSampled)
        {
            return this with { A = A - G * x, Q = Symmetric(2 * x * A - x * G * x + Q) };
        }

        var feedback = (Identity + G * x).LU();
        Matrix<double> closed = feedback.Solve(A);
        return this with { A = closed, G = Symmetric(feedback.Solve(G)), Q = Symmetric(A.Transpose() * x * closed - x + Q) };
    }

    private Matrix<double>? Estimate()
    {
        // The unit of X is chosen so that the two off-diagonal blocks are of one size.
        double unit = Math.Sqrt(Q.L1Norm() / G.L1Norm());
        unit = double.IsNormal(unit) ? unit : 1;
        if (Sign(Hamiltonian(G * unit, Q / unit)) is not { } sign)
        {
            return null;
        }

        int size = A.RowCount;
        Matrix<double> annihilator = sign + Matrix<double>.Build.DenseIdentity(2 * size);
        Matrix<double> x = annihilator.SubMatrix(0, 2 * size, size, size).QR()
            .Solve(-annihilator.SubMatrix(0, 2 * size, 0, size));
        return x.ForAll(double.IsFinite) ? Symmetric(x) * unit : null;
    }

    private Matrix<double> Hamiltonian(Matrix<double> g, Matrix<double> q)
    {
        if (!IsSampled)
        {
            return Join(A, -g, -q, -A.Transpose());
        }

        // Cayley's transform of the symplectic pencil takes the unit disc to the left half plane, and needs no inverse of A.
        Matrix<double> now = Join(A, 0 * Identity, -q, Identity);
        Matrix<double> next = Join(Identity, g, 0 * Identity, A.Transpose());
        return (now + next).LU().Solve(now - next);
    }
}
