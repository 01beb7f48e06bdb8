using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>A system that another plugin defines, and that <c>c2d</c> can sample.</summary>
internal abstract class ContinuousSystem
{
    public abstract object Sample(double period, string method, double? prewarpFrequency);
}

/// <summary>The two forms of <c>c2d</c>, which must have one owner since they have one name.</summary>
[ScriptGlobals]
internal static class Sampling
{
    [Script("c2d", "The matrices (Phi, Gamma) of x' = A x + B u sampled every T seconds with a zero-order hold.")]
    public static (Signal Phi, Signal Gamma) OfMatrices(Signal A, Signal B, double T) => ControlDesign.Discretize(A, B, T);

    [Script("c2d", "A system sampled every dt seconds, by the method \"zoh\", \"tustin\" or \"matched\".")]
    public static object OfSystem(ContinuousSystem G, double dt, string method = "zoh", double? prewarp_frequency = null) =>
        G.Sample(RequirePeriod(dt, nameof(dt)), method, prewarp_frequency);

    public static double RequirePeriod(double period, string name) => period > 0 && double.IsFinite(period)
        ? period
        : throw new ModelException($"the period {name} must be finite and above zero, not {(Expr)period}");

    public static Matrix<double> Exponential(Matrix<double> matrix) =>
        Matrix<double>.Build.DenseOfArray(MatrixExponential.Of(matrix.ToArray()));

    /// <summary>Van Loan's form, exp([[A, B], [0, 0]] T), with B scaled so that its size forces no extra squarings.</summary>
    public static (Matrix<double> Phi, Matrix<double> Gamma) Hold(Matrix<double> a, Matrix<double> b, double period)
    {
        int states = b.RowCount;
        int inputs = b.ColumnCount;
        double unit = Balancing.PowerOfTwoNear(b.L1Norm());
        Matrix<double> held = Matrix<double>.Build.Dense(inputs, states + inputs);
        Matrix<double> both = Exponential((a * period).Append(b / unit).Stack(held));
        return both.ForAll(double.IsFinite)
            ? (both.SubMatrix(0, states, 0, states), both.SubMatrix(0, states, states, inputs) * (unit * period))
            : throw new ModelException("the system grows past the largest number within one period; try a shorter T");
    }
}
