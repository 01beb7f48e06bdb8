using static BdHost.SplitMix64;

namespace BdHost.Blocks.Core;

/// <summary>The distributions of <see cref="Noise"/>.</summary>
public enum NoiseKind
{
    Gaussian,
    Uniform,
}

[Block("NOISE", "Random numbers, drawn afresh at each tick.", Category = Categories.Sources,
    Example = "NOISE(clock(0.01), scale=0.1, seed=7)",
    Details = "y = mean + scale r, where r is standard normal, or uniform between -1 and 1. The first number is drawn at the "
        + "start. Each depends only on the seed and the tick's number, so runs repeat exactly, whatever the solver.")]
public sealed class Noise : Block
{
    [Parameter("clock", "When to draw.")]
    public required Clock Clock { get; init; }

    [Parameter("scale", "The standard deviation, or half the width of the uniform range. An array gives independent elements.")]
    public Signal Scale { get; init; } = 1;

    [Parameter("mean", "The mean. An array gives independent elements.")]
    public Signal Mean { get; init; } = 0;

    [Parameter("kind", "\"gaussian\" or \"uniform\".")]
    public NoiseKind Kind { get; init; } = NoiseKind.Gaussian;

    [Parameter("seed", "Any number; equal seeds give equal sequences. By default it is made from the block's name.")]
    public Expr? Seed { get; init; }

    [Parameter("size", "The length of the output, to get a vector from a scalar scale and mean.")]
    public int? Size { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.Noise };

    protected override void Define(BlockBuilder block)
    {
        block.CheckOrder(0, Scale, "scale must not be negative");
        Signal like = Mean + Scale + Signal.Zeros(Size is int size ? Shape.Vector(size) : Shape.Scalar);
        Expr tick = Expr.Max(block.PeriodsPassed(Clock.Period, Clock.Offset), 0);
        block.Output(() =>
            Mean + Scale * new Signal(like.Shape, new Draw(Kind).Apply([Seed ?? SeedOf(block), tick], like.Count)));
    }

    // Not string.GetHashCode, which differs from one process to the next.
    private static double SeedOf(BlockBuilder block)
    {
        const int BitsInDouble = 53;
        return Mix((ulong)block.Namesakes, block.Name) >> (64 - BitsInDouble);
    }

    private sealed class Draw(NoiseKind kind) : OpaqueFunction
    {
        public override void Evaluate(OpaqueCall arguments)
        {
            ulong stream = Mix(Mix(BitConverter.DoubleToUInt64Bits(arguments.Inputs[0] + 0.0)) ^ (ulong)arguments.Inputs[1]);
            for (int i = 0; i < arguments.Outputs.Length; i++)
            {
                ulong bits = Mix(stream ^ (ulong)i);

                // Box and Muller's transform.
                arguments.Outputs[i] = kind == NoiseKind.Uniform
                    ? 2 * ToUnitInterval(bits) - 1
                    : Math.Sqrt(-2 * Math.Log(ToUnitInterval(bits))) * Math.Cos(Math.Tau * ToUnitInterval(Mix(bits)));
            }
        }

        public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
            new Expr[outputs.Length];
    }
}
