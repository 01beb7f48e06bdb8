namespace BdHost.Blocks.Core;

/// <summary>The ways in which the terms of a PID controller combine.</summary>
public enum PidStructure
{
    /// <summary>P + I/s + D s.</summary>
    Parallel,

    /// <summary>P (1 + I/s + D s).</summary>
    Ideal,

    /// <summary>The same as <see cref="Ideal"/>.</summary>
    Standard,

    /// <summary>P (1 + I/s) (1 + D s).</summary>
    Series,
}

/// <summary>What continuous and sampled PID controllers share: all but how they integrate and differentiate.</summary>
public abstract class PidBlock : Block
{
    private protected PidBlock()
    {
    }

    [Parameter("P", "The proportional gain.")]
    public Expr P { get; init; } = 0;

    [Parameter("I", "The integral gain.")]
    public Expr I { get; init; } = 0;

    [Parameter("D", "The derivative gain.")]
    public Expr D { get; init; } = 0;

    [Parameter("I_limit", "Bounds on the integral term, its gain included: a number for either side of zero, or (min, max).")]
    public Signal? IntegralLimit { get; init; }

    [Parameter("structure", "\"parallel\" is P + I/s + D s, \"ideal\" or \"standard\" is P (1 + I/s + D s), and \"series\" is "
        + "P (1 + I/s) (1 + D s).")]
    public PidStructure Structure { get; init; } = PidStructure.Parallel;

    /// <summary>What the controller is called by the terms that it has, such as "PI".</summary>
    private protected string Terms => (P.IsZero(), I.IsZero(), D.IsZero()) switch
    {
        (false, true, true) => "P",
        (false, false, true) => "PI",
        (false, true, false) => "PD",
        _ => "PID",
    };

    /// <summary>Declares the two inputs, and gives the error.</summary>
    private protected static Func<Signal> DeclareError(BlockBuilder block)
    {
        Input measured = block.Input("measured");
        Input demand = block.Input("demand");
        return () => demand.Value.Scalar - measured.Value.Scalar;
    }

    /// <summary>Declares the output. A term whose gain is the constant zero has no state, and does not read the error.</summary>
    /// <param name="block">The controller.</param>
    /// <param name="error">The error, as the terms see it.</param>
    /// <param name="integral">Declares the integral of a rate, within limits.</param>
    /// <param name="derivative">Declares the derivative of a signal.</param>
    private protected void DeclareOutput(
        BlockBuilder block, Func<Signal> error,
        Func<Func<Signal>, Limits?, Signal> integral, Func<Func<Signal>, Func<Signal>> derivative)
    {
        Limits? limits = Limits.OfBand(block, IntegralLimit, "I_limit");
        Expr integralGain = Structure == PidStructure.Parallel ? I : P * I;
        Expr derivativeGain = Structure is PidStructure.Ideal or PidStructure.Standard ? P * D : D;
        Signal integralTerm = integralGain.IsZero() ? 0 : integral(() => integralGain * error(), limits);
        Signal WithoutDerivative() => P.IsZero() ? integralTerm : P * error() + integralTerm;
        Func<Signal>? slope = derivativeGain.IsZero()
            ? null
            : derivative(Structure == PidStructure.Series ? WithoutDerivative : error);
        block.Output(() => slope is null ? WithoutDerivative() : WithoutDerivative() + derivativeGain * slope());
    }
}

[Block("PID", "A continuous PID controller.", Category = Categories.Continuous, Example = "PID(P=4, I=3, D=1, D_pole=20)",
    Details = "It acts on e = demand - measured. The derivative is s / (s/D_pole + 1). The states start at zero, so the D "
        + "term kicks if the first error is not zero. A limited integral unwinds as soon as the error reverses.")]
public sealed class Pid : PidBlock
{
    private readonly Expr? _derivativePole;

    [Parameter("D_pole", "The bandwidth of the derivative's filter, in rad/s.", Position = 3)]
    public Expr DerivativePole
    {
        get => _derivativePole ?? 1;
        init => _derivativePole = value;
    }

    protected override BlockLook DiagramLook => new() { Text = $"{Terms}(s)" };

    protected override void Define(BlockBuilder block) => DeclareOutput(
        block,
        DeclareError(block),
        (rate, limits) => LimitedIntegral.Output(LimitedIntegral.Declare(block, "integral", 0, rate, limits), limits),
        signal =>
        {
            block.CheckPositive(DerivativePole, "D_pole");
            if (_derivativePole is null)
            {
                block.Warn("D_pole is not given, so the derivative is filtered at only 1 rad/s, as in bdsim; give one well "
                    + "above the loop's bandwidth, such as D_pole=100, or D_pole=1 to keep this");
            }

            return Derivative.Filtered(block, "filter", 0, DerivativePole, signal);
        });
}

[Block("PID_S", "A sampled PID controller.", Category = Categories.Sampled, Example = "PID_S(clock(0.1), P=2, I=1.5, D=0.3)",
    Details = "It latches e = demand - measured at the start and after each tick. In parallel form u[k] = P e[k] + i[k] + D "
        + "(e[k] - e[k-1]) / T and i[k+1] = i[k] + I T e[k], with both states starting at zero.")]
public sealed class SampledPid : PidBlock
{
    [Parameter("clock", "When the controller acts.", Position = 0)]
    public required Clock Clock { get; init; }

    [Parameter("I_band",
        "The integral is cleared after an error outside this band: a number for either side of zero, or (min, max).",
        Position = 5)]
    public Signal? IntegralBand { get; init; }

    protected override BlockLook DiagramLook => new() { Text = $"{Terms}(z)" };

    protected override void Define(BlockBuilder block)
    {
        Limits? band = Limits.OfBand(block, IntegralBand, "I_band");
        Func<Signal> error = block.Latch(Clock, DeclareError(block));
        Expr IsInBand(Signal _) => band is null ? 1 : Expr.Equal(band.Clip(error()).Scalar, error().Scalar);
        DeclareOutput(
            block,
            error,
            (rate, limits) => SampledIntegrator.Accumulate(block, "integral", Clock, 0, rate, limits, IsInBand),
            signal => SampledDerivative.Difference(block, "previous", Clock, 0, signal));
    }
}
