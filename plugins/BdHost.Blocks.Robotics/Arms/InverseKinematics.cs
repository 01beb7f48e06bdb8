namespace BdHost.Blocks.Robotics;

[Block("IKINE", "Joint coordinates that put an arm's tool at a pose.", Category = "Arms",
    Example = "IKINE(Puma560(), q0=Puma560().qn)",
    Details = "It iterates until the error in rotation, and that in position as a share of the arm's size, is below 1e-10, and "
        + "starts again from other points if it stalls. The answer is within the joints' limits; a joint with none is not "
        + "wrapped. A pose that is out of reach, or only within reach past a limit, fails the run.")]
public sealed class InverseKinematics : ArmBlock
{
    [Parameter(
        "q0", "Where the search starts; by default as near zero as the limits allow. A joint given outside them is freed.")]
    public Signal? Q0 { get; init; }

    [Parameter("useprevious", "Whether each search after the first starts from the last answer, and not from q0.")]
    public bool UsePrevious { get; init; } = true;

    [Parameter("ik", "The method. The only one is \"ikine_LM\", Levenberg-Marquardt.")]
    public string Method { get; init; } = "ikine_LM";

    [Parameter("args", "Options. \"mask\" weights the errors in x, y, z and the three rotations, in the world's axes.")]
    public IReadOnlyDictionary<string, object?>? Options { get; init; }

    [Parameter("seed", "Chooses the points from which a stalled search starts again.")]
    public int Seed { get; init; }

    protected override void Define(BlockBuilder block)
    {
        if (Method != "ikine_LM")
        {
            throw new ModelException($"the only method for ik is \"ikine_LM\", not \"{Method}\"");
        }

        Signal? start = Q0?.RequireVector(Robot.JointCount, "q0");
        Signal mask = Mask();
        Input pose = block.Input("T");
        block.Output("q", () => Solve(pose.Value.As<SE3>("an SE3 pose"), start?.ToArray(), mask));
    }

    private Signal Solve(SE3 wanted, double[]? start, Signal mask)
    {
        JointRange[] ranges = [.. Enumerable.Range(0, Robot.JointCount).Select(i => new JointRange(Robot.Tree, i, start?[i]))];

        // An arm far from the world's origin would otherwise lose digits to that distance.
        SE3 shift = SE3.Trans(-Robot.Base.Translation);
        DHRobot centered = Robot with { Base = SE3.Rt(Robot.Base) };
        var search = new JointSearch(centered, mask, ranges, UsePrevious, Seed);
        Expr[] q = search.Apply((shift * wanted).Elements, ranges.Length + 1)[..^1];
        Expr refusal = 0;
        foreach ((int i, JointRange range) in ranges.Index().Where(each => each.Item.IsLimited))
        {
            refusal += new LimitCheck(range).Apply([q[i]], 1)[0];
        }

        return Signal.Vector(q) + refusal;
    }

    private Signal Mask()
    {
        // These tune the Python toolbox's search, and leave what counts as an answer as it is here.
        string[] tuning = ["ilimit", "slimit", "tol", "k", "method"];
        if (Options?.Keys.FirstOrDefault(key => key != "mask" && !tuning.Contains(key)) is { } unknown)
        {
            throw new ModelException($"args has no option '{unknown}'; it has mask");
        }

        return Options?.GetValueOrDefault("mask") is { } mask
            ? Signal.From(mask).RequireVector(6, "the mask")
            : Signal.Vector(6, _ => 1);
    }
}
