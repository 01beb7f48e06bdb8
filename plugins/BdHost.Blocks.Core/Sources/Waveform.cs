namespace BdHost.Blocks.Core;

/// <summary>The shapes of a <see cref="Waveform"/>.</summary>
public enum WaveShape
{
    Square,
    Sine,
    Triangle,
}

[Block("WAVEFORM", "A square, sine or triangle wave.", Category = Categories.Sources, Example = "WAVEFORM(\"sine\", freq=2)",
    Details = "The place in the cycle is p = (freq t - phase) mod 1. The square wave is high while p < duty. The sine and the "
        + "triangle rise through their middle at p = 0. The solver stops at every edge and corner.")]
public sealed class Waveform : Block
{
    [Parameter("wave", "\"square\", \"sine\" or \"triangle\".")]
    public WaveShape Wave { get; init; } = WaveShape.Square;

    [Parameter("freq", "The frequency.")]
    public Expr Frequency { get; init; } = 1;

    [Parameter("unit", "The unit of freq: \"Hz\" or \"rad/s\".")]
    public string Unit { get; init; } = "Hz";

    [Parameter("phase", "A delay, as a fraction of a cycle.")]
    public Expr Phase { get; init; } = 0;

    [Parameter("amplitude", "The distance from the middle to a peak.")]
    public Signal Amplitude { get; init; } = 1;

    [Parameter("offset", "The middle value.")]
    public Signal Offset { get; init; } = 0;

    [Parameter("min", "The lowest value. Given together, min and max replace amplitude and offset.")]
    public Signal? Min { get; init; }

    [Parameter("max", "The highest value.")]
    public Signal? Max { get; init; }

    [Parameter("duty", "The fraction of each cycle for which the square wave is high.")]
    public Expr Duty { get; init; } = 0.5;

    protected override BlockLook DiagramLook => new()
    {
        Icon = Wave switch { WaveShape.Sine => Icons.Sine, WaveShape.Triangle => Icons.Triangle, _ => Icons.Square },
    };

    protected override void Define(BlockBuilder block)
    {
        bool isHertz = Arguments.IsHertz(Unit);
        Expr period = (isHertz ? 1 : Math.Tau) / Frequency;
        if (Wave != WaveShape.Sine)
        {
            block.CheckPositive(Frequency, "freq");
        }

        Signal y = Wave switch
        {
            WaveShape.Square =>
                Shapes.Choose(IsHigh(block, period), Bounded(Max, Offset + Amplitude), Bounded(Min, Offset - Amplitude)),
            WaveShape.Sine => Scaled(Expr.Sin((isHertz ? Math.Tau : 1) * Frequency * block.Time - Math.Tau * Phase)),
            _ => Scaled(Triangle(block, period)),
        };
        block.Output(() => y);
    }

    private Signal Bounded(Signal? bound, Signal otherwise) => Min is null || Max is null ? otherwise : bound!;

    private Signal Scaled(Expr wave) =>
        Min is null || Max is null ? Offset + Amplitude * wave : (Max + Min) / 2 + (Max - Min) / 2 * wave;

    private Expr IsHigh(BlockBuilder block, Expr period)
    {
        block.Check((Duty >= 0) & (Duty <= 1), "duty must be from 0 to 1");
        return block.PeriodsPassed(period, Phase * period) - block.PeriodsPassed(period, (Phase + Duty) * period);
    }

    private Expr Triangle(BlockBuilder block, Expr period)
    {
        Expr half = period / 2;
        Expr trough = (Phase - 0.25) * period;
        Expr corners = block.PeriodsPassed(half, trough);
        Expr direction = 1 - 2 * (corners - 2 * Expr.Floor(corners / 2));
        return direction * (2 * ((block.Time - trough) / half - corners) - 1);
    }
}
