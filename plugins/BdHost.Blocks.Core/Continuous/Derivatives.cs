namespace BdHost.Blocks.Core;

[Block("DERIV", "Differentiates its input, through a first-order filter.", Category = Categories.Continuous,
    Example = "DERIV(10)",
    Details = "x' = alpha (u - x), y = gain x', which is gain s / (s/alpha + 1). It has feedthrough; DERIV2 has none.")]
public sealed class Derivative : Block
{
    [Parameter("alpha", "The bandwidth of the filter, in rad/s.")]
    public required Expr Alpha { get; init; }

    [Parameter("x0", "The initial state of the filter, which has the shape of the input.")]
    public Signal X0 { get; init; } = 0;

    [Parameter("y0", "The initial output for an input that starts at zero, in place of x0.")]
    public Signal? Y0 { get; init; }

    [Parameter("gain", "A factor on the output.")]
    public Expr Gain { get; init; } = 1;

    protected override BlockLook DiagramLook => BlockLook.TransferFunction([Gain * Alpha, 0], [1, Alpha], "s");

    protected override void Define(BlockBuilder block)
    {
        block.CheckPositive(Alpha, "alpha");
        Input u = block.Input();
        Func<Signal> slope = Filtered(block, "x", Y0 is null ? X0 : -Y0 / (Alpha * Gain), Alpha, () => u.Value);
        block.Output(() => (Gain * slope()).Squeezed());
    }

    /// <summary>Declares a first-order filter, and gives the rate at which it changes.</summary>
    internal static Func<Signal> Filtered(BlockBuilder block, string name, Signal initial, Expr pole, Func<Signal> input)
    {
        ContinuousState x = block.State(name, initial.RequireArray());
        Func<Signal> slope = Once.Of(() => pole * (input().Like(initial) - x.Value));
        x.Derivative(slope);
        return slope;
    }
}

[Block("DERIV2", "Differentiates its input, through a second-order filter.", Category = Categories.Continuous,
    Example = "DERIV2(20, zeta=0.7)",
    Details = "gain wn^2 s / (s^2 + 2 zeta wn s + wn^2), in observer form, so that y = x[0]. It has no feedthrough.")]
public sealed class SecondOrderDerivative : Block
{
    [Parameter("wn", "The natural frequency of the filter.")]
    public required Expr NaturalFrequency { get; init; }

    [Parameter("unit", "The unit of wn: \"rad/s\" or \"Hz\".")]
    public string Unit { get; init; } = "rad/s";

    [Parameter("zeta", "The damping ratio of the filter.")]
    public Expr Zeta { get; init; } = 1;

    [Parameter("x0", "The two initial states.")]
    public Signal X0 { get; init; } = Signal.Vector(0, 0);

    [Parameter("gain", "A factor on the output.")]
    public Expr Gain { get; init; } = 1;

    protected override void Define(BlockBuilder block)
    {
        block.CheckPositive(NaturalFrequency, "wn");
        Expr w = (Arguments.IsHertz(Unit) ? Math.Tau : 1) * NaturalFrequency;
        new CanonicalModel([Gain * w * w, 0], [1, 2 * Zeta * w, w * w], CanonicalForm.Ocf, StateOrder.Backward)
            .Declare(block, X0, clock: null);
    }
}
