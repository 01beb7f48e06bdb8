using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace BdHost.Blocks.Systems;

/// <summary>The linear-quadratic regulator of a plant, or the reason why it has none.</summary>
/// <remarks>Every threshold is relative, and is applied in balanced units of the states and inputs.</remarks>
internal sealed class Regulator(Matrix<double> a, Matrix<double> b, bool isSampled, RegulatorWords words)
{
    // A repeated eigenvalue is only known to about a root of the rounding error.
    private const double Nearness = 1e-6;

    // What a matrix that was typed with ten digits may lack of symmetry or definiteness.
    private const double Sloppiness = 1e-10;

    // A mode whose damping is below this cannot be told from an undamped one.
    private const double MinDamping = 1e-13;

    /// <summary>The gain, and the solution of Riccati's equation.</summary>
    public static (Matrix<double> Gain, Matrix<double> Cost) Design(
        Matrix<double> a, Matrix<double> b, Matrix<double> q, Matrix<double> r, bool isSampled, RegulatorWords? words = null)
    {
        words ??= RegulatorWords.OfFeedback;
        RequireSymmetric(q, words.Q, a.RowCount, "state");
        RequireSymmetric(r, words.R, b.ColumnCount, words.Channel);
        Vector<double> inputUnits = r.Diagonal().Map(weight => 1 / Balancing.PowerOfTwoNear(Math.Sqrt(weight)));
        r = r.MapIndexed((i, j, value) => value * inputUnits[i] * inputUnits[j]);
        b = b.MapIndexed((_, j, value) => value * inputUnits[j]);
        if (LeastEigenvalue(r) <= 0)
        {
            throw new ModelException(
                $"{words.R} must be positive definite: every {words.Channel} needs {words.Weight} above zero");
        }

        Vector<double> units = StateUnits(isSampled ? a - Identity(a) : a, b * r.LU().Solve(b.Transpose()), q);
        var balanced =
            new Regulator(Balancing.Apply(a, units), b.MapIndexed((i, _, value) => value / units[i]), isSampled, words);
        (Matrix<double> gain, Matrix<double> cost) =
            balanced.Solve(q.MapIndexed((i, j, value) => value * units[i] * units[j]), r);
        return (gain.MapIndexed((i, j, value) => value * inputUnits[i] / units[j]),
            cost.MapIndexed((i, j, value) => value / units[i] / units[j]));
    }

    private static Matrix<double> Identity(Matrix<double> like) => Matrix<double>.Build.DenseIdentity(like.RowCount);

    /// <summary>
    /// Balances the Hamiltonian and keeps its form (Benner, "Symplectic balancing of Hamiltonian matrices", 2001).
    /// </summary>
    private static Vector<double> StateUnits(Matrix<double> rates, Matrix<double> g, Matrix<double> q)
    {
        Vector<double> both = Balancing.Units(rates.Append(g).Stack(q.Append(rates.Transpose())));
        int size = rates.RowCount;
        return Vector<double>.Build.Dense(size, i => Balancing.PowerOfTwoNear(Math.Sqrt(both[i]) / Math.Sqrt(both[size + i])));
    }

    private static void RequireSymmetric(Matrix<double> weights, string name, int size, string each)
    {
        if (weights.RowCount != size || weights.ColumnCount != size)
        {
            throw new ModelException(
                $"{name} must be {size}x{size}, with a row for each {each}, but is {weights.RowCount}x{weights.ColumnCount}");
        }

        if ((weights - weights.Transpose()).L1Norm() > Sloppiness * weights.L1Norm())
        {
            throw new ModelException($"{name} must be symmetric");
        }
    }

    private static double LeastEigenvalue(Matrix<double> symmetric) =>
        symmetric.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);

    private static Vector<Complex> Modes(Matrix<double> matrix)
    {
        // Math.NET compares some elements with fixed small numbers.
        double unit = Balancing.PowerOfTwoNear(matrix.L1Norm());
        return (matrix / unit).Evd(Symmetricity.Asymmetric).EigenValues * unit;
    }

    private static string Show(Complex mode)
    {
        double real = Math.Abs(mode.Real) <= Sloppiness * mode.Magnitude ? 0 : mode.Real;
        return Math.Abs(mode.Imaginary) <= Nearness * mode.Magnitude
            ? real.ToString("G6", CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{real:G6} +/- {Math.Abs(mode.Imaginary):G6}j");
    }

    // The test of Popov, Belevitch and Hautus: [A - sI, B] loses rank at a mode that B does not touch.
    private static bool IsUntouched(Complex mode, Matrix<double> dynamics, Matrix<double> inputs)
    {
        Matrix<Complex> shifted = dynamics.ToComplex() - mode * Matrix<Complex>.Build.DenseIdentity(dynamics.RowCount);
        Matrix<Complex> pencil = (shifted / Balancing.PowerOfTwoNear(dynamics.L1Norm()))
            .Append((inputs / Balancing.PowerOfTwoNear(inputs.L1Norm())).ToComplex());
        return pencil.Svd(computeVectors: false).S.Min(value => value.Magnitude) < Nearness;
    }

    private (Matrix<double> Gain, Matrix<double> Cost) Solve(Matrix<double> q, Matrix<double> r)
    {
        Matrix<double> bt = b.Transpose();
        if (new Riccati(a, b * r.LU().Solve(bt), q, isSampled).Solve() is { } x)
        {
            Matrix<double> gain = isSampled ? (r + bt * x * b).LU().Solve(bt * x * a) : r.LU().Solve(bt * x);
            if (gain.ForAll(double.IsFinite) && Modes(a - b * gain).All(mode => Margin(mode) > MinDamping * mode.Magnitude))
            {
                return (gain, x);
            }
        }

        throw new ModelException(Diagnose(q));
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
                return $"the system is not {words.Property}: its mode at {Show(mode)} does not decay, and {words.Untouched}";
            }

            if (Margin(mode) >= -edge && IsUntouched(mode, a.Transpose(), q))
            {
                return $"no optimal gain stabilises the system: its mode at {Show(mode)} neither grows nor decays, "
                    + $"and {words.Unweighted}";
            }
        }

        return LeastEigenvalue(q) < -Sloppiness * q.L1Norm()
            ? $"no optimal gain stabilises the system, as {words.Q} is not positive semidefinite"
            : "the Riccati equation is too ill-conditioned to solve; the system may be nearly uncontrollable or unobservable";
    }
}

/// <summary>An estimator is the regulator of the transposed system, but its faults go by other names.</summary>
internal sealed record RegulatorWords(
    string Q, string R, string Channel, string Weight, string Property, string Untouched, string Unweighted)
{
    public static RegulatorWords OfFeedback { get; } =
        new("Q", "R", "input", "a cost", "stabilisable", "no input reaches it", "Q puts no cost on it");

    public static RegulatorWords OfEstimation { get; } =
        new("QN", "RN", "output", "a variance", "detectable", "no output shows it", "no noise drives it");
}
