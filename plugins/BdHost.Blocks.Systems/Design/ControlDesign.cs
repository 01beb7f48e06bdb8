using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Blocks.Systems;

/// <summary>Sampling and state feedback for linear systems. The matrices must be known before a run.</summary>
[ScriptGlobals]
public static class ControlDesign
{
    [Script("c2d", "The matrices (Phi, Gamma) of x' = A x + B u sampled every T seconds with a zero-order hold.")]
    public static (Signal Phi, Signal Gamma) Discretize(Signal A, Signal B, double T)
    {
        (Matrix<double> a, Matrix<double> b) = Plant(A, B);
        if (!(T > 0 && double.IsFinite(T)))
        {
            throw new ModelException($"the period T must be finite and above zero, not {(Expr)T}");
        }

        // Van Loan's form, exp([[A, B], [0, 0]] T), with B scaled so that its size forces no extra squarings.
        (int states, int inputs) = (b.RowCount, b.ColumnCount);
        double unit = b.L1Norm() > 0 ? Math.ScaleB(1, Math.ILogB(b.L1Norm())) : 1;
        Matrix<double> held = Matrix<double>.Build.Dense(inputs, states + inputs);
        Matrix<double> both = MatrixExponential.Of((a * T).Append(b / unit).Stack(held));
        return both.ForAll(double.IsFinite)
            ? (both.SubMatrix(0, states, 0, states).ToArray(), (both.SubMatrix(0, states, states, inputs) * (unit * T)).ToArray())
            : throw new ModelException("the system grows past the largest number within one period; try a shorter T");
    }

    [Script("lqr", "The gain K of u = -K x that minimises the integral of x'Qx + u'Ru for x' = A x + B u.")]
    public static Signal Lqr(Signal A, Signal B, Signal Q, Signal R) => Gain(A, B, Q, R, isSampled: false);

    [Script("dlqr", "The gain K of u = -K x that minimises the sum of x'Qx + u'Ru for x[k+1] = A x[k] + B u[k].")]
    public static Signal Dlqr(Signal A, Signal B, Signal Q, Signal R) => Gain(A, B, Q, R, isSampled: true);

    private static Signal Gain(Signal a, Signal b, Signal q, Signal r, bool isSampled)
    {
        (Matrix<double> dynamics, Matrix<double> inputs) = Plant(a, b);
        return new Regulator(dynamics, inputs, isSampled).Gain(Numbers(q, "Q"), Numbers(r, "R")).ToArray();
    }

    private static (Matrix<double> A, Matrix<double> B) Plant(Signal a, Signal b)
    {
        (a, b) = Matrices.Pair(a, b);
        return (Numbers(a, "A"), Numbers(b, "B"));
    }

    private static Matrix<double> Numbers(Signal value, string name)
    {
        Shape shape = Matrices.RowWise(value, name).Shape;
        double[] numbers = value.ToArray();
        return Array.TrueForAll(numbers, double.IsFinite)
            ? Matrix<double>.Build.DenseOfRowMajor(shape.Rows, shape.Columns, numbers)
            : throw new ModelException($"{name} holds a number that is not finite");
    }
}
