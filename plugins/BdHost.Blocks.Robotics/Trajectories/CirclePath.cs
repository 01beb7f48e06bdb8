namespace BdHost.Blocks.Robotics;

/// <summary>What a frequency and a phase count.</summary>
public enum TurnUnit
{
    /// <summary>Whole turns.</summary>
    Rps,

    /// <summary>Radians.</summary>
    Rad,
}

[Block("CIRCLEPATH", "A point or a pose that goes round a horizontal circle.", Category = "Trajectories",
    Example = "CIRCLEPATH(radius=0.5, frequency=0.2)",
    Details = "y = centre + radius [cos a, sin a, 0], where a = frequency t + phase, in turns or in radians.")]
public sealed class CirclePath : Block
{
    [Parameter("radius", "The radius.")]
    public Expr Radius { get; init; } = 1;

    [Parameter("centre", "The centre, [x, y, z].")]
    public Signal Center { get; init; } = Signal.Vector(0, 0, 0);

    [Parameter("pose", "If given, the output is an SE3 at the point, with this pose's rotation.")]
    public SpatialPose? Orientation { get; init; }

    [Parameter("frequency", "How fast it goes round, anticlockwise.")]
    public Expr Frequency { get; init; } = 1;

    [Parameter("unit", "\"rps\" if frequency and phase count turns, \"rad\" if they count radians.")]
    public TurnUnit Unit { get; init; }

    [Parameter("phase", "The angle at time zero.")]
    public Expr Phase { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Expr angle = (Unit == TurnUnit.Rps ? Math.Tau : 1) * (Frequency * block.Time + Phase);
        Signal point = Center.RequireVector(3, "centre") + Radius * Signal.Vector(Expr.Cos(angle), Expr.Sin(angle), 0);
        block.Output("y", () => Orientation is null ? point : SE3.Rt(Orientation, point));
    }
}
