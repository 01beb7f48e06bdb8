namespace BdHost.Blocks.Robotics;

/// <summary>The shape of a motion from one value to another.</summary>
public enum MotionProfile
{
    /// <summary>A third of the time each for speeding up, cruising and slowing down.</summary>
    Trapezoidal,

    /// <summary>A polynomial of degree five, whose acceleration is continuous.</summary>
    Quintic,
}

[Block("JTRAJ", "A smooth motion from one vector of joint coordinates to another.", Category = "Trajectories",
    Example = "JTRAJ([0, 0], [1, -0.5], T=2)",
    Details = "Each element follows a quintic with no acceleration at either end. From T on it holds qf, at rest.")]
public sealed class JointTrajectory : Block
{
    [Parameter("q0", "Where it starts.")]
    public required Signal Start { get; init; }

    [Parameter("qf", "Where it ends.")]
    public required Signal End { get; init; }

    [Parameter("qd0", "The velocity at the start; by default zeros.")]
    public Signal? StartVelocity { get; init; }

    [Parameter("qdf", "The velocity just before the end; by default zeros.")]
    public Signal? EndVelocity { get; init; }

    [Parameter("T", Profile.DurationHelp)]
    public Expr? Duration { get; init; }

    protected override void Define(BlockBuilder block)
    {
        int n = Start.Count;
        var profile = Profile.Quintic(
            Start.RequireVector(n, "q0"), End.RequireVector(n, "qf"), Profile.Duration(block, Duration),
            StartVelocity.VectorOrZeros(n, "qd0"), EndVelocity.VectorOrZeros(n, "qdf"));
        Motion.Outputs(block, "q", profile.InTime(block));
    }
}

[Block("TRAPEZOIDAL", "A scalar motion that speeds up, cruises and slows down.", Category = "Trajectories",
    Example = "TRAPEZOIDAL(0, 1, T=3)", Details = "The acceleration is constant in each part. From T on it holds qf, at rest.")]
public sealed class TrapezoidalTrajectory : Block
{
    [Parameter("q0", "Where it starts.")]
    public required Expr Start { get; init; }

    [Parameter("qf", "Where it ends.")]
    public required Expr End { get; init; }

    [Parameter("V", "The cruising speed: above the mean speed, and at most twice that. By default 1.5 times the mean.")]
    public Expr? Speed { get; init; }

    [Parameter("T", Profile.DurationHelp)]
    public Expr? Duration { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Expr duration = Profile.Duration(block, Duration);
        Expr cruise = Speed is { } speed
            ? Expr.Select(Expr.Equal(Start, End), Profile.UsualCruise, Expr.Abs(speed * duration / (End - Start)))
            : Profile.UsualCruise;
        block.Check(cruise > 1, "V is too small to arrive in time: it must be above |qf - q0|/T");
        const double Rounding = 1e-12;
        block.Check(cruise <= 2 + Rounding, "V is too large to be reached: it must be at most 2 |qf - q0|/T");
        Motion.Outputs(block, "q", Profile.Trapezoid(Start, End, duration, cruise).InTime(block));
    }
}

[Block("TRAJ", "A motion between two values, driven by time or by an input.", Category = "Trajectories",
    Example = "TRAJ([0, 0], [1, 2], traj=\"quintic\")",
    Details = "The input runs from 0 to 1, and the derivatives are with respect to it. Outside that range the output holds.")]
public sealed class PointTrajectory : Block
{
    [Parameter("y0", "Where it starts: a number or an array.")]
    public Signal Start { get; init; } = 0;

    [Parameter("yf", "Where it ends.")]
    public Signal End { get; init; } = 1;

    [Parameter("T", Profile.DurationHelp + " It counts only with time=True.")]
    public Expr? Duration { get; init; }

    [Parameter("time", "Whether time drives it, in which case it has no input.")]
    public bool FollowsTime { get; init; }

    [Parameter("traj", "The profile: \"trapezoidal\" or \"quintic\".")]
    public MotionProfile Kind { get; init; }

    protected override void Define(BlockBuilder block)
    {
        var zeros = Signal.Zeros((End - Start).Shape);
        Expr duration = FollowsTime ? Profile.Duration(block, Duration) : 1;
        Profile profile = Kind == MotionProfile.Quintic
            ? Profile.Quintic(Start + zeros, End + zeros, duration, zeros, zeros)
            : Profile.Trapezoid(Start + zeros, End + zeros, duration, Profile.UsualCruise);
        Input? s = FollowsTime ? null : block.Input("s");
        Motion.Outputs(block, "y", s is null ? profile.InTime(block) : () => profile.Along(s.Value.Scalar));
    }
}

[Block("CTRAJ", "A motion from one pose to another.", Category = "Trajectories",
    Example = "CTRAJ(SE3(), SE3(1, 0, 0) * SE3.Rz(1), 2)",
    Details = "The origin moves on a straight line, and the frame turns about one axis, the shorter way. From T on it holds T2.")]
public sealed class CartesianTrajectory : Block
{
    [Parameter("T1", "The pose at the start.")]
    public required Pose Start { get; init; }

    [Parameter("T2", "The pose at the end.")]
    public required Pose End { get; init; }

    [Parameter("T", Profile.DurationHelp)]
    public Expr? Duration { get; init; }

    [Parameter("trapezoidal", "Whether it speeds up and slows down, and does not move at a constant speed.", Aliases = ["lspb"])]
    public bool Trapezoidal { get; init; } = true;

    protected override void Define(BlockBuilder block)
    {
        Expr duration = Profile.Duration(block, Duration);
        Profile profile = Trapezoidal ? Profile.Trapezoid(0, 1, duration, Profile.UsualCruise) : Profile.Linear(0, 1, duration);
        Func<Motion> progress = profile.InTime(block);
        block.Output("T", () => Start.Interpolate(End, progress().Position.Scalar));
    }
}
