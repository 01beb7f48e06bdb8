using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>The functions with which scripts design state feedback and observers.</summary>
[ScriptGlobals]
internal static class FeedbackFunctions
{
    [Script("place", "The gain K of u = -K x that gives A - B K these poles, which may repeat.")]
    public static Signal Place(Signal A, Signal B, object poles)
    {
        (Matrix a, Matrix b) = ControlDesign.Plant(A, B);
        return PolePlacement.Gain(a, b, Arguments.Complexes(poles, nameof(poles))).ToArray();
    }

    [Script("lqe", "The Kalman gain L for x' = A x + B u + G w, y = C x + v, where w and v have the covariances QN and RN.")]
    public static Signal Lqe(Signal A, Signal G, Signal C, Signal QN, Signal RN) =>
        Estimator(A, G, C, QN, RN, isSampled: false).Gain.ToArray();

    [Script("dlqe", "The gain L of the sampled Kalman predictor, x[k+1] = A x[k] + B u[k] + L (y[k] - C x[k]).")]
    public static Signal Dlqe(Signal A, Signal G, Signal C, Signal QN, Signal RN) =>
        Estimator(A, G, C, QN, RN, isSampled: true).Gain.ToArray();

    [Script("ctrb", "The controllability matrix [B, A B, A^2 B, ...].")]
    public static Signal Controllability(Signal A, Signal B)
    {
        (Matrix a, Matrix b) = ControlDesign.Plant(A, B);
        return Krylov(a, b).ToArray();
    }

    [Script("obsv", "The observability matrix, whose rows are C, C A, C A^2, ...")]
    public static Signal Observability(Signal A, Signal C)
    {
        StateSpace system = Equations.Of(A, Signal.Zeros(Shape.Matrix(Matrices.RowWise(A, "A").Shape.Rows, 1)), C, 0).Evaluate();
        return Krylov(system.A.Transpose(), system.C.Transpose()).Transpose().ToArray();
    }

    /// <summary>The gain, the covariance of the error, and the matrix that the error follows.</summary>
    public static (Matrix Gain, Matrix Covariance, Matrix Dynamics) Estimator(
        Signal a, Signal g, Signal c, Signal qn, Signal rn, bool isSampled)
    {
        StateSpace system = Equations.Of(Matrices.RowWise(a, "A"), g, c, 0).Evaluate();
        Matrix noise = ControlDesign.Numbers(qn, "QN");
        if (noise.RowCount != system.Inputs || noise.ColumnCount != system.Inputs)
        {
            throw new ModelException(
                $"QN must be {system.Inputs}x{system.Inputs}, with a row for each column of G, but is {qn.Describe()}");
        }

        (Matrix gain, Matrix covariance) = Regulator.Design(
            system.A.Transpose(), system.C.Transpose(), system.B * noise * system.B.Transpose(), ControlDesign.Numbers(rn, "RN"),
            isSampled, RegulatorWords.OfEstimation);
        return (gain.Transpose(), covariance, system.A - gain.Transpose() * system.C);
    }

    private static Matrix Krylov(Matrix a, Matrix b)
    {
        Matrix all = b;
        for (int power = 1; power < a.RowCount; power++)
        {
            b = a * b;
            all = all.Append(b);
        }

        return all;
    }
}
