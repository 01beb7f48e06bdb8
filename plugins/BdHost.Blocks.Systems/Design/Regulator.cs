using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace BdHost.Blocks.Systems;

/// <summary>The linear-quadratic regulator of a plant, or the reason why it has none.</summary>
internal sealed class Regulator(Matrix<double> a, Matrix<double> b, bool isSampled)
{
    // A repeated eigenvalue is only known to about a root of the rounding error.
    private const double Nearness = 1e-6;

    public Matrix<double> Gain(Matrix<double> q, Matrix<double> r)
    {
        RequireSymmetric(q, "Q", a.RowCount, "state");
        RequireSymmetric(r, "R", b.ColumnCount, "input");
        if (LeastEigenvalue(r) <= 0)
        {
            throw new ModelException("R must be positive definite: every input needs a cost above zero");
        }

        Matrix<double> bt = b.Transpose();
        if (new Riccati(a, b * r.LU().Solve(bt), q, isSampled).Solve() is { } x)
        {
            Matrix<double> gain = isSampled ? (r + bt * x * b).LU().Solve(bt * x * a) : r.LU().Solve(bt * x);
            if (gain.ForAll(double.IsFinite) && Modes(a - b * gain).All(mode => Margin(mode) > 1e-13 * mode.Magnitude))
            {
                return gain;
            }
        }

        throw new ModelException(Diagnose(q));
    }

    private static void RequireSymmetric(Matrix<double> weights, string name, int size, string each)
    {
        if (weights.RowCount != size || weights.ColumnCount != size)
        {
            throw new ModelException(
                $"{name} must be {size}x{size}, with a row for each {each}, but is {weights.RowCount}x{weights.ColumnCount}");
        }

        if ((weights - weights.Transpose()).L1Norm() > 1e-10 * weights.L1Norm())
        {
            throw new ModelException($"{name} must be symmetric");
        }
    }

    private static double LeastEigenvalue(Matrix<double> symmetric) =>
        symmetric.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);

    private static Vector<Complex> Modes(Matrix<double> matrix) => matrix.Evd(Symmetricity.Asymmetric).EigenValues;

    private static string Show(Complex mode) => Math.Abs(mode.Imaginary) <= Nearness * mode.Magnitude
        ? (mode.Real + 0.0).ToString("G6", CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{Math.Round(mode.Real, 12) + 0.0:G6} +/- {Math.Abs(mode.Imaginary):G6}j");

    // The test of Popov, Belevitch and Hautus: [A - sI, B] loses rank at a mode that B does not touch.
    private static bool IsUntouched(Complex mode, Matrix<double> dynamics, Matrix<double> inputs)
    {
        double size = dynamics.L1Norm() > 0 ? dynamics.L1Norm() : 1;
        Matrix<Complex> shifted = (dynamics.ToComplex() - mode * Matrix<Complex>.Build.DenseIdentity(dynamics.RowCount)) / size;
        Matrix<Complex> pencil = shifted.Append((inputs / Math.Max(inputs.L1Norm(), 1e-300)).ToComplex());
        return pencil.Svd(computeVectors: false).S.Min(value => value.Magnitude) < Nearness;
    }

    /// <summary>How far a mode lies within the stable region.</summary>
    private double Margin(Complex mode) => isSampled ? 1 - mode.Magnitude : -mode.Real;

    private string Diagnose(Matrix<double> q)
    {
        double edge = Nearness * (isSampled ? 1 : a.L1Norm());
        foreach (Complex mode in Modes(a).Where(mode => Margin(mode) <= edge))
        {
            if (IsUntouched(mode, a, b))
            {
                return $"the system is not stabilisable: its mode at {Show(mode)} does not decay, and no input reaches it";
            }

            if (Margin(mode) >= -edge && IsUntouched(mode, a.Transpose(), q))
            {
                return $"no optimal gain stabilises the system: its mode at {Show(mode)} neither grows nor decays, "
                    + "and Q puts no cost on it";
            }
        }

        return LeastEigenvalue(q) < -1e-10 * q.L1Norm()
            ? "no optimal gain stabilises the system, as Q is not positive semidefinite"
            : "the Riccati equation is too ill-conditioned to solve; scale the states and the inputs to like sizes";
    }
}
