using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>How a system was given, and so how it is printed and combined.</summary>
internal enum SystemForm
{
    Gain,
    Factors,
    Polynomials,
    Matrices,
}

/// <summary>
/// A linear system as a value of scripts. Its numbers are worked out when they are first needed, so that a param in it stays
/// free to change for as long as the system only goes into a block.
/// </summary>
internal sealed partial class LinearSystem : ContinuousSystem
{
    // Sums are exact, and their time grows as the fourth power of the order.
    private const int MaxOrder = 400;

    // Operations on systems with params are deferred, and evaluating a chain of them recurses. This bounds its length.
    private const int MaxDeferredDepth = 64;

    private readonly Lazy<ZeroPoleGain> _factors;
    private readonly Lazy<StateSpace> _matrices;
    private int _deferredDepth;

    private LinearSystem(SystemForm form, double? period, Func<ZeroPoleGain> factors)
    {
        Form = form;
        Period = period;
        _factors = new(() => factors() is var found && Math.Max(found.Poles.Length, found.Zeros.Length) <= MaxOrder
            ? found
            : throw new ModelException($"the order of the transfer function is past the limit of {MaxOrder}"));
        _matrices = new(() => Cascade.Of(Factors));
    }

    private LinearSystem(int outputs, int inputs, double? period, Func<StateSpace> matrices)
    {
        Form = SystemForm.Matrices;
        Period = period;
        Outputs = outputs;
        Inputs = inputs;
        _matrices = new(matrices);
        _factors = new(() => Factoring.Of(Matrices, period));
    }

    private LinearSystem(LinearSystem factored)
    {
        Form = SystemForm.Matrices;
        Period = factored.Period;
        _factors = factored._factors;
        _matrices = new(factored.Matrices);
    }

    public SystemForm Form { get; }

    [Script("dt", "The sample time, or None for a continuous system.")]
    public double? Period { get; }

    [Script("ninputs")]
    public int Inputs { get; } = 1;

    [Script("noutputs")]
    public int Outputs { get; } = 1;

    public bool IsSiso => Inputs == 1 && Outputs == 1;

    public ZeroPoleGain Factors => IsSiso
        ? _factors.Value
        : throw new ModelException($"this needs one input and one output, but the system has {Inputs} and {Outputs}; "
            + "pick a pair with G[output, input]");

    public StateSpace Matrices => _matrices.Value;

    /// <summary>The coefficients as they were typed, or as they depend on params; otherwise null.</summary>
    public Ratio? Coefficients { get; private init; }

    /// <summary>The matrices as they were typed, with any params in them; otherwise null.</summary>
    public Equations? Typed { get; private init; }

    [Script("num", "The numerator's coefficients, the highest power first.")]
    public Signal Numerator => Coefficients is { } given
        ? Signal.Vector(given.Numerator)
        : ExactPolynomial.OfRoots(Factors.Gain, Factors.Zeros).Descending();

    [Script("den", "The denominator's coefficients, the highest power first.")]
    public Signal Denominator => Coefficients is { } given
        ? Signal.Vector(given.Denominator)
        : ExactPolynomial.OfRoots(1, Factors.Poles).Descending();

    [Script("nstates")]
    public int States => Form == SystemForm.Matrices ? Matrices.States : Factors.Poles.Length;

    [Script]
    public Signal A => Typed?.A ?? Matrices.A.ToArray();

    [Script]
    public Signal B => Typed?.B ?? Matrices.B.ToArray();

    [Script]
    public Signal C => Typed?.C ?? Matrices.C.ToArray();

    [Script]
    public Signal D => Typed?.D ?? Matrices.D.ToArray();

    public static LinearSystem Of(ZeroPoleGain factors, SystemForm form) =>
        new LinearSystem(form, factors.Period, () => factors).Evaluated();

    public static LinearSystem Of(StateSpace matrices, double? period)
    {
        _ = Rounding.RequireFinite(matrices.Joined().Size());
        return new(matrices.Outputs, matrices.Inputs, period, () => matrices);
    }

    public static LinearSystem Of(Equations typed, double? period)
    {
        var system = new LinearSystem(typed.D.Shape.Rows, typed.D.Shape.Columns, period, typed.Evaluate) { Typed = typed };
        if (!typed.HasParams)
        {
            // Evaluated now, so that a mistake is reported at the line that made it.
            _ = system.Matrices;
        }

        return system;
    }

    public static LinearSystem Of(Ratio coefficients, double? period, SystemForm form = SystemForm.Polynomials) =>
        new LinearSystem(form, period, () => coefficients.Factor(period)) { Coefficients = coefficients }.Evaluated();

    /// <summary>A system, or a number or a matrix as a gain, or the dict that <c>linearize</c> gives.</summary>
    public static LinearSystem From(object? value, double? period = null) => value switch
    {
        LinearSystem system => system,
        IReadOnlyDictionary<string, object?> linear => Of(Equations.Of(linear, out double? dt), dt),
        long or double or bool or Signal { IsArray: true, Shape.Rank: 0 } =>
            Of(new Ratio([Signal.From(value).Scalar], [1]), period, SystemForm.Gain),
        Signal { IsArray: true, Shape.Rank: 2 } gain => Of(StateSpace.OfGain(ControlDesign.Numbers(gain, "the gain")), period),
        Complex => throw new ModelException("a system's coefficients are real; for its value at a complex point, write G(point)"),
        _ => throw new ModelException("expected a system from tf, ss or zpk, a number or a matrix"),
    };

    public ZeroPoleGain Channel(int output, int input) =>
        IsSiso ? Factors : Factoring.Of(Matrices.Channel(output, input), Period);

    [Script("poles", "The poles, sorted by real and then imaginary part.")]
    public Complex[] Poles() => IsSiso ? Factors.Poles : Factoring.Poles(Matrices.A, Period);

    [Script("zeros", "The zeros, sorted by real and then imaginary part.")]
    public Complex[] Zeros() =>
        IsSiso ? Factors.Zeros : RootSet.Paired(TransmissionZeros.Of(Matrices, Period is null ? 0 : 1).Roots);

    [Script("dcgain", "The gain at zero frequency.")]
    public Signal DcGain() => IsSiso ? Factors.DcGain : Signal.Matrix(Outputs, Inputs, (i, j) => Channel(i, j).DcGain);

    [Script("minreal", "The system without the poles and zeros that cancel.")]
    public LinearSystem Minimal(double tol = MinimalTolerance)
    {
        if (!(tol >= 0 && tol < 1))
        {
            throw new ModelException("tol is a fraction of a root's size, from 0 to 1");
        }

        if (!IsSiso)
        {
            return Of(Reachability.Minimal(Matrices, Period is null ? 0 : 1), Period);
        }

        ZeroPoleGain least = Factors.Cancelled(tol);
        if (Form != SystemForm.Matrices)
        {
            return Of(least, Form);
        }

        if (least.Poles.Length == States)
        {
            return this;
        }

        // If dropping the unconnected states is enough, the others keep their meaning.
        StateSpace connected = Reachability.Connected(Matrices, out _);
        return connected.States == least.Poles.Length ? Of(connected, Period) : Of(least, Form).AsMatrices();
    }

    /// <summary>
    /// The same system in state space. It keeps its factors, which are more accurate than those of the matrices.
    /// </summary>
    public LinearSystem AsMatrices() => Form == SystemForm.Matrices ? this : new LinearSystem(this);

    public override object Sample(double period, string method, double? prewarpFrequency) =>
        Discretization.Sample(this, period, method, prewarpFrequency);

    public override string ToString() => Textbook.Print(this);

    /// <summary>Evaluates the factors now, so that a mistake has its line; unless that would fix the value of a param.</summary>
    private LinearSystem Evaluated()
    {
        bool mayDefer = Coefficients is { HasParams: true } && _deferredDepth < MaxDeferredDepth;
        if (!mayDefer)
        {
            _ = Factors;
        }

        return this;
    }
}
