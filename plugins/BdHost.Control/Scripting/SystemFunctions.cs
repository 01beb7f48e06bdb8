namespace BdHost.Control;

/// <summary>The functions with which scripts make and join systems. They are spelled as in python-control.</summary>
[ScriptGlobals]
internal static class SystemFunctions
{
    [Script("tf", "The transfer function num / den, the highest power first. With dt it is sampled, and in z.")]
    public static LinearSystem TransferFunction(Signal num, Signal den, double? dt = null)
    {
        static Expr[] Coefficients(Signal given, string name) =>
            given is { IsArray: true, Count: > 0, IsKnown: true, Shape: { Rank: < 2 } or { Rows: 1 } }
                ? given.Elements.ToArray()
                : throw new ModelException($"{name} must be a list of numbers, but is {given.Describe()}");
        return LinearSystem.Of(new Ratio(Coefficients(num, nameof(num)), Coefficients(den, nameof(den))), Arguments.Period(dt));
    }

    [Script("tf", "The variable \"s\", or \"z\" with a dt, from which to write transfer functions.")]
    public static LinearSystem Variable(string name, double? dt = null) => (name, Arguments.Period(dt)) switch
    {
        ("s", null) => LinearSystem.Of(new Ratio([1, 0], [1]), null),
        ("z", { } period) => LinearSystem.Of(new Ratio([1, 0], [1]), period),
        _ => throw new ModelException("write tf(\"s\"), or for a sampled system tf(\"z\", dt)"),
    };

    [Script("tf", "A system as a transfer function.")]
    public static LinearSystem TransferFunction(object G) =>
        LinearSystem.Of(LinearSystem.From(G).Factors, SystemForm.Polynomials);

    [Script("ss", "The system x' = A x + B u, y = C x + D u. With dt it is sampled.")]
    public static LinearSystem StateSpace(Signal A, Signal B, Signal C, Signal? D = null, double? dt = null) =>
        LinearSystem.Of(Equations.Of(A, B, C, D ?? 0), Arguments.Period(dt));

    [Script("ss", "A system, or what linearize() gives, in state space.")]
    public static LinearSystem StateSpace(object G) => LinearSystem.From(G).AsMatrices();

    [Script("zpk", "The transfer function with these zeros and poles, and k as the ratio of its leading coefficients.")]
    public static LinearSystem Factored(object z, object p, Expr k, double? dt = null)
    {
        static Complex[] Roots(object given, string name) => RootSet.RequirePaired(Arguments.Complexes(given, name), name);
        var unit = new ZeroPoleGain(Roots(z, "zeros"), Roots(p, "poles"), 1, Arguments.Period(dt));
        return LinearSystem.Of(unit, SystemForm.Factors).ReverseTimes((Signal)k);
    }

    [Script("zpk", "A system in factors.")]
    public static LinearSystem Factored(object G) => LinearSystem.Of(LinearSystem.From(G).Factors, SystemForm.Factors);

    [Script("feedback", "The closed loop G / (1 + G H); with sign=1, G / (1 - G H).")]
    public static LinearSystem Feedback(object G, object? H = null, double sign = -1) =>
        LinearSystem.From(G, (H as LinearSystem)?.Period).Feedback(H, sign);

    [Script("minreal", "A system without the poles and zeros that cancel, to within the fraction tol.")]
    public static LinearSystem Minimal(object G, double tol = LinearSystem.MinimalTolerance) => LinearSystem.From(G).Minimal(tol);

    [Script("pade", "The (num, den) of order n that stands for a delay of T seconds.")]
    public static (Signal Numerator, Signal Denominator) Pade(Expr T, int n = 1, int? numdeg = null) =>
        Filters.Pade(T, n, numdeg ?? n);

    [Script("butter", "A Butterworth filter of order N, with its corner at Wn rad/s. With dt it is sampled.")]
    public static LinearSystem Butterworth(int N, double[] Wn, string btype = "low", double? dt = null) =>
        LinearSystem.Of(Filters.Butterworth(N, Wn, btype, Arguments.Period(dt)), SystemForm.Factors);
}
