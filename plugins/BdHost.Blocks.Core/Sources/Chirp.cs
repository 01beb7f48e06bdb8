namespace BdHost.Blocks.Core;

[Block("CHIRP", "A sine whose frequency sweeps evenly.", Category = Categories.Sources, Example = "CHIRP(1, 50, T=10)",
    Details = "y = sin(2 pi (f0 t + (f1 - f0) t^2 / (2 T))). After T the sweep goes on at the same rate.")]
public sealed class Chirp : Block
{
    [Parameter("f0", "The frequency at time 0, in Hz.")]
    public required Expr StartFrequency { get; init; }

    [Parameter("f1", "The frequency at time T, in Hz.")]
    public required Expr EndFrequency { get; init; }

    [Parameter("T", "When the frequency is f1.")]
    public required Expr T { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.Chirp };

    protected override void Define(BlockBuilder block)
    {
        block.CheckPositive(T, "T");
        Expr meanFrequency = StartFrequency + (EndFrequency - StartFrequency) / (2 * T) * block.Time;
        block.Output(() => Expr.Sin(Math.Tau * meanFrequency * block.Time));
    }
}
