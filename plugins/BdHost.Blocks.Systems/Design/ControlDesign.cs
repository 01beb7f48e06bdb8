using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>Sampling and state feedback for linear systems. The matrices must be known before a run.</summary>
[ScriptGlobals]
public static class ControlDesign
{
    /// <summary>The matrices of x' = A x + B u sampled every T seconds with a zero-order hold.</summary>
    public static (Signal Phi, Signal Gamma) Discretize(Signal A, Signal B, double T)
    {
        (Matrix<double> a, Matrix<double> b) = Plant(A, B);
        (Matrix<double> phi, Matrix<double> gamma) = Sampling.Hold(a, b, Sampling.RequirePeriod(T, nameof(T)));
        return (phi.ToArray(), gamma.ToArray());
    }

    [Script("lqr", "The gain K of u = -K x that minimises the integral of x'Qx + u'Ru for x' = A x + B u.")]
    public static Signal Lqr(Signal A, Signal B, Signal Q, Signal R) => Gain(A, B, Q, R, isSampled: false);

    [Script("dlqr", "The gain K of u = -K x that minimises the sum of x'Qx + u'Ru for x[k+1] = A x[k] + B u[k].")]
    public static Signal Dlqr(Signal A, Signal B, Signal Q, Signal R) => Gain(A, B, Q, R, isSampled: true);

    private static Signal Gain(Signal a, Signal b, Signal q, Signal r, bool isSampled)
    {
        (Matrix<double> dynamics, Matrix<double> inputs) = Plant(a, b);
        return Regulator.Design(dynamics, inputs, Numbers(q, "Q"), Numbers(r, "R"), isSampled).Gain.ToArray();
    }

    internal static (Matrix<double> A, Matrix<double> B) Plant(Signal a, Signal b)
    {
        (a, b) = Matrices.Pair(a, b);
        return (Numbers(a, "A"), Numbers(b, "B"));
    }

    internal static Matrix<double> Numbers(Signal value, string name)
    {
        Shape shape = Matrices.RowWise(value, name).Shape;
        double[] numbers = value.ToArray();
        return Array.TrueForAll(numbers, double.IsFinite)
            ? Matrix<double>.Build.DenseOfRowMajor(shape.Rows, shape.Columns, numbers)
            : throw new ModelException($"{name} holds a number that is not finite");
    }
}
