using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>
/// What <c>import control</c> gives: the names that scripts have anyway, python-control's other spellings of them, and its
/// designs, which give three values where the built-in ones give the gain alone.
/// </summary>
[ScriptModule("control", "Linear systems and controller design, as python-control spells them.")]
internal sealed class ControlModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames =>
    [
        "tf", "ss", "zpk", "feedback", "minreal", "pade", "c2d", "butter", "poles", "zeros", "dcgain", "damp", "margin",
        "bandwidth", "frequency_response", "step_info", "step_response", "place", "ctrb", "obsv",
        "bode", "nyquist", "root_locus", "pzmap", "step",
    ];

    [Script("TransferFunction", "As tf(num, den, dt).")]
    public static LinearSystem TransferFunction(Signal num, Signal den, double? dt = null) =>
        SystemFunctions.TransferFunction(num, den, dt);

    [Script("StateSpace", "As ss(A, B, C, D, dt).")]
    public static LinearSystem StateSpace(Signal A, Signal B, Signal C, Signal D, double? dt = null) =>
        SystemFunctions.StateSpace(A, B, C, D, dt);

    [Script("tf2ss", "As ss(G).")]
    public static LinearSystem ToStateSpace(object G) => SystemFunctions.StateSpace(G);

    [Script("ss2tf", "As tf(G).")]
    public static LinearSystem ToTransferFunction(object G) => SystemFunctions.TransferFunction(G);

    [Script("sample_system", "As c2d(G, dt, method).")]
    public static object Sample(LinearSystem G, double dt, string method = "zoh", double? prewarp_frequency = null) =>
        Sampling.OfSystem(G, dt, method, prewarp_frequency);

    [Script("series", "The systems one after another.")]
    public static LinearSystem Series(LinearSystem G, params object[] next) =>
        next.Aggregate(G, (all, one) => all.ReverseTimes(one));

    [Script("parallel", "The sum of the systems.")]
    public static LinearSystem Parallel(LinearSystem G, params object[] others) =>
        others.Aggregate(G, (all, one) => all.Plus(one));

    [Script("bode_plot", "As bode(G, omega).")]
    public static Figure Bode(object G, Signal? omega = null, bool Hz = false) => PictureFunctions.Bode(G, omega, Hz);

    [Script("nyquist_plot", "As nyquist(G, omega).")]
    public static Figure Nyquist(object G, Signal? omega = null) => PictureFunctions.Nyquist(G, omega);

    [Script("rlocus", "As root_locus(G).")]
    public static Figure RootLocus(object G) => PictureFunctions.RootLocus(G);

    [Script("acker", "As place(A, B, poles).")]
    public static Signal Acker(Signal A, Signal B, object poles) => FeedbackFunctions.Place(A, B, poles);

    [Script("lqr", "The (K, S, E) of the optimal regulator: its gain, the solution of Riccati's equation, and its poles.")]
    public static (Signal Gain, Signal Cost, Complex[] Poles) Lqr(Signal A, Signal B, Signal Q, Signal R) =>
        Regulate(A, B, Q, R, isSampled: false);

    [Script("lqr", "The same for a system, which may be sampled.")]
    public static (Signal Gain, Signal Cost, Complex[] Poles) Lqr(LinearSystem G, Signal Q, Signal R) =>
        Regulate(G.A, G.B, Q, R, isSampled: G.Period is not null);

    [Script("dlqr", "The (K, S, E) of the optimal sampled regulator.")]
    public static (Signal Gain, Signal Cost, Complex[] Poles) Dlqr(Signal A, Signal B, Signal Q, Signal R) =>
        Regulate(A, B, Q, R, isSampled: true);

    [Script("lqe", "The (L, P, E) of the Kalman filter: its gain, the covariance of its error, and its poles.")]
    public static (Signal Gain, Signal Covariance, Complex[] Poles) Lqe(Signal A, Signal G, Signal C, Signal QN, Signal RN) =>
        WithPoles(FeedbackFunctions.Estimator(A, G, C, QN, RN, isSampled: false));

    [Script("dlqe", "The (L, P, E) of the sampled Kalman predictor.")]
    public static (Signal Gain, Signal Covariance, Complex[] Poles) Dlqe(Signal A, Signal G, Signal C, Signal QN, Signal RN) =>
        WithPoles(FeedbackFunctions.Estimator(A, G, C, QN, RN, isSampled: true));

    private static (Signal, Signal, Complex[]) Regulate(Signal a, Signal b, Signal q, Signal r, bool isSampled)
    {
        (Matrix dynamics, Matrix inputs) = ControlDesign.Plant(a, b);
        (Matrix gain, Matrix cost) =
            Regulator.Design(dynamics, inputs, ControlDesign.Numbers(q, "Q"), ControlDesign.Numbers(r, "R"), isSampled);
        return WithPoles((gain, cost, dynamics - inputs * gain));
    }

    private static (Signal, Signal, Complex[]) WithPoles((Matrix Gain, Matrix Solution, Matrix Dynamics) design) =>
        (design.Gain.ToArray(), design.Solution.ToArray(), Factoring.Poles(design.Dynamics, null));
}
