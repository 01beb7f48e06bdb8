namespace BdHost.Blocks.Robotics;

[Block("IKINE", "Joint coordinates that put an arm's tool at a pose.", Category = "Arms",
    Example = "IKINE(Puma560(), q0=Puma560().qn)",
    Details = "It iterates until the error in position and rotation is below 1e-10, and starts again from other points if it "
        + "stalls. Angles are not wrapped, and joint limits are not enforced. A pose out of reach fails the run.")]
public sealed class InverseKinematics : ArmBlock
{
    [Parameter("q0", "Where the search starts; by default zeros.")]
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

        Signal start = Q0.VectorOrZeros(Robot.JointCount, "q0");
        Signal mask = Mask();
        Input pose = block.Input("T");
        block.Output("q", () =>
        {
            SE3 wanted = pose.Value.As<SE3>("an SE3 pose");
            var search = new JointSearch(Robot, mask, start.ToArray(), UsePrevious, Seed);
            return Signal.Vector(search.Apply(wanted.Elements, Robot.JointCount));
        });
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

/// <summary>From the elements of a pose to joint coordinates. Its memory is the last answer, and whether there is one.</summary>
internal sealed class JointSearch : OpaqueFunction
{
    private const int Restarts = 40;
    private const double Required = 1e-10;
    private const double Sought = 1e-13;
    private const double Patient = 1e-5, Brief = 0.1;

    private readonly double[] _start;
    private readonly double[] _restarts;
    private readonly bool _usePrevious;
    private LeastSquares _problem;
    private double[] _trial = [];

    public JointSearch(DHRobot robot, Signal mask, double[] start, bool usePrevious, int seed)
    {
        int n = robot.JointCount;
        var random = new Random(seed);
        (_start, _usePrevious) = (start, usePrevious);
        _restarts = [.. Enumerable.Range(0, Restarts * n).Select(i => Draw(robot.Links[i % n], start[i % n], random))];
        _problem = new LeastSquares(
            robot.Zeros, n, 16, (q, wanted) => mask * Error(new SE3(wanted.Reshape(Shape.Matrix(4, 4))), robot.ToolPose(q)),
            (q, step) => q + step);
    }

    public override int MemorySize => _usePrevious ? _start.Length + 1 : 0;

    public override string FailureReason =>
        "the pose is out of reach: no joint coordinates put the tool there (an arm with fewer than 6 joints may need a mask)";

    public override OpaqueFunction ForRun()
    {
        var copy = (JointSearch)MemberwiseClone();
        (copy._problem, copy._trial) = (_problem.Copy(), new double[_start.Length]);
        return copy;
    }

    public override void Evaluate(OpaqueCall arguments)
    {
        Span<double> q = arguments.Outputs, memory = arguments.Memory;
        ReadOnlySpan<double> first = _usePrevious && memory[^1] != 0 ? memory[..^1] : _start;
        if (!Search(first, arguments.Inputs, q))
        {
            q.Fill(double.NaN);
        }
        else if (_usePrevious)
        {
            q.CopyTo(memory);
            memory[^1] = 1;
        }
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
        _problem.Derivative(outputs, inputs, direction);

    /// <summary>
    /// Near a singularity the error falls slowly, along a curved valley. So the first start, which keeps the arm on its branch,
    /// is followed patiently; the others are tried briefly, and then the best of all is followed patiently again.
    /// </summary>
    private bool Search(ReadOnlySpan<double> first, ReadOnlySpan<double> pose, Span<double> best)
    {
        first.CopyTo(best);
        double least = _problem.Refine(best, pose, Sought, Patient);
        for (int i = 0; i < Restarts && least >= Required; i++)
        {
            _restarts.AsSpan(i * best.Length, best.Length).CopyTo(_trial);
            if (_problem.Refine(_trial, pose, Sought, Brief) is var error && error < least)
            {
                least = error;
                _trial.CopyTo(best);
            }
        }

        return least <= Sought || _problem.Refine(best, pose, Sought, Patient) < Required;
    }

    private static Signal Error(SE3 wanted, SE3 reached) =>
        Signal.Concatenate(wanted.Translation - reached.Translation, (wanted * reached.Inverse()).ToRotationVector());

    private static double Draw(Link link, double start, Random random)
    {
        double span = link.IsPrismatic ? 1 : Math.PI;
        double[] range =
            link.Limits?.ToArray() is { } limits && limits.All(double.IsFinite) ? limits : [start - span, start + span];
        return double.Lerp(range[0], range[1], random.NextDouble());
    }
}
