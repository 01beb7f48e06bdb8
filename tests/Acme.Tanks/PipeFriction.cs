using BdHost;

namespace Acme.Tanks;

[Block("PIPE_FRICTION", "From a Reynolds number to the friction factor of a smooth pipe.")]
public sealed class PipeFriction : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input reynolds = block.Input("reynolds");
        block.Output(() => new Colebrook().Apply([reynolds.Value.Scalar], outputCount: 1)[0]);
    }
}

/// <summary>Solves Colebrook's equation, 1/√f = -2 log10(2.51 / (Re √f)), by iteration.</summary>
internal sealed class Colebrook : OpaqueFunction
{
    private const double LeastTurbulent = 4000;
    private const int Iterations = 30;

    public override string FailureReason => "the flow is not turbulent";

    public override void Evaluate(OpaqueCall arguments)
    {
        double reynolds = arguments.Inputs[0];
        double inverseRoot = 1;
        for (int i = 0; i < Iterations; i++)
        {
            inverseRoot = -2 * Math.Log10(2.51 * inverseRoot / reynolds);
        }

        arguments.Outputs[0] = reynolds >= LeastTurbulent ? 1 / (inverseRoot * inverseRoot) : double.NaN;
    }
}
