namespace BdHost.Blocks.Robotics;

/// <summary>A position, with its first two derivatives.</summary>
internal sealed record Motion(Signal Position, Signal Velocity, Signal Acceleration)
{
    public static Motion Still(Signal position) => new(position, Signal.Zeros(position.Shape), Signal.Zeros(position.Shape));

    public static Motion Select(Expr condition, Motion whenTrue, Motion whenFalse) => new(
        Signal.Select(condition, whenTrue.Position, whenFalse.Position),
        Signal.Select(condition, whenTrue.Velocity, whenFalse.Velocity),
        Signal.Select(condition, whenTrue.Acceleration, whenFalse.Acceleration));

    public static void Outputs(BlockBuilder block, string name, Func<Motion> motion)
    {
        block.Output(name, () => motion().Position);
        block.Output(name + "d", () => motion().Velocity);
        block.Output(name + "dd", () => motion().Acceleration);
    }
}

/// <summary>A motion in smooth pieces, from time zero to its last knot, and still on either side.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Knots">The times that bound the pieces.</param>
/// <param name="Pieces">Each piece at a time.</param>
internal sealed record Profile(Signal Start, Signal End, Expr[] Knots, Func<Expr, Motion[]> Pieces)
{
    public const string DurationHelp = "How long the motion takes; by default until the end of the run.";

    /// <summary>The default ratio of a trapezoid's cruising speed to its mean speed.</summary>
    public const double UsualCruise = 1.5;

    /// <summary>A block's parameter T, checked, or else the end of the run.</summary>
    public static Expr Duration(BlockBuilder block, Expr? given)
    {
        Expr duration = given ?? block.EndTime;
        block.Check(duration.IsPositive(), given is null
            ? "T is needed unless the run has a finite end after time zero"
            : "T must be finite and above zero");
        return duration;
    }

    public static Profile Linear(Signal start, Signal end, Expr duration) => new(start, end, [0, duration], t =>
        [new Motion(start + t / duration * (end - start), (end - start) / duration, Signal.Zeros(start.Shape))]);

    /// <summary>Speeds up, cruises at <paramref name="cruise"/> times the mean speed, and slows down.</summary>
    public static Profile Trapezoid(Signal start, Signal end, Expr duration, Expr cruise)
    {
        Expr blend = duration * Expr.Clip(1 - 1 / cruise, 0, 0.5);
        Signal speed = cruise / duration * (end - start);
        Signal push = speed / blend;
        return new Profile(start, end, [0, blend, duration - blend, duration], t =>
        [
            new Motion(start + t * t / 2 * push, t * push, push),
            new Motion(start + (t - blend / 2) * speed, speed, Signal.Zeros(start.Shape)),
            new Motion(end - (duration - t) * (duration - t) / 2 * push, (duration - t) * push, -push),
        ]);
    }

    /// <summary>The polynomial with the given end velocities, and no acceleration at either end.</summary>
    public static Profile Quintic(Signal start, Signal end, Expr duration, Signal startVelocity, Signal endVelocity)
    {
        Signal rise = end - start;
        Signal v0 = duration * startVelocity;
        Signal v1 = duration * endVelocity;

        // The coefficients of s^3, s^4 and s^5 that meet the conditions at s = t / duration = 1.
        Signal c3 = 10 * rise - 6 * v0 - 4 * v1;
        Signal c4 = 8 * v0 + 7 * v1 - 15 * rise;
        Signal c5 = 6 * rise - 3 * (v0 + v1);
        Motion At(Expr s) => new(
            start + s * (v0 + s * s * (c3 + s * (c4 + s * c5))),
            (v0 + s * s * (3 * c3 + s * (4 * c4 + s * (5 * c5)))) / duration,
            s * (6 * c3 + s * (12 * c4 + s * (20 * c5))) / (duration * duration));
        return new Profile(start, end, [0, duration], t => [At(t / duration)]);
    }

    /// <summary>The motion against the run's time. The solver stops at each knot.</summary>
    public Func<Motion> InTime(BlockBuilder block)
    {
        Expr passed = block.InstantsPassed(Knots);
        return () => At(block.Time, knot => passed > knot);
    }

    /// <summary>The motion against a signal. The instants at which that passes a knot are located.</summary>
    public Motion Along(Expr s) => At(s, knot => !Expr.Locate(s < Knots[knot]));

    private Motion At(Expr t, Func<int, Expr> hasPassed) => Pieces(t).Append(Motion.Still(End)).Index()
        .Aggregate(Motion.Still(Start), (before, piece) => Motion.Select(hasPassed(piece.Index), piece.Item, before));
}
