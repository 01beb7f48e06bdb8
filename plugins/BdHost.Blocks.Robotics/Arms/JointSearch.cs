namespace BdHost.Blocks.Robotics;

/// <summary>
/// From the elements of a pose to joint coordinates. Where the pose can be reached only outside the limits, it gives the answer
/// that is least outside them, for <see cref="LimitCheck"/> to refuse. Its memory is the last answer, or zeros.
/// </summary>
/// <remarks>
/// How far each joint is past its limit is one more error to be brought to zero, so a joint that meets its limit stays there
/// while the others do the work. Lengths count in units of the arm's size, so that the search is the same in any units.
/// Slides make that size depend on the pose, so it rides along after q as a last element of the unknown, which no step changes.
/// </remarks>
internal sealed class JointSearch : OpaqueFunction
{
    // Once a pose is known to be in reach, the search persists: with several joints near their limits, few starts lead to it.
    private const int Restarts = 40;
    private const int RestartsInReach = 250;
    private const int PoseSize = 16;
    private const double Required = 1e-10;
    private const double Sought = 1e-13;

    // The share of the error that ten steps must remove for a search to go on.
    private const double Patient = 1e-5;
    private const double Brief = 0.1;

    private readonly JointRange[] _ranges;
    private readonly double[] _restarts;
    private readonly bool _usePrevious;
    private NumericFunction _size;
    private LeastSquares _problem;

    // The pose, and then the weight of the limits: 1, or 0 to search as if there were none.
    private double[] _data = [];
    private double[] _best = [];
    private double[] _trial = [];
    private double[] _outside = [];

    /// <param name="robot">The arm, with its base at the world's origin.</param>
    /// <param name="mask">The weights of the six errors.</param>
    /// <param name="ranges">What each joint may do.</param>
    /// <param name="usePrevious">Whether a search starts from the last answer.</param>
    /// <param name="seed">Chooses the points from which it starts again.</param>
    public JointSearch(DHRobot robot, Signal mask, JointRange[] ranges, bool usePrevious, int seed)
    {
        int n = ranges.Length;
        var random = new Random(seed);
        _ranges = ranges;
        _usePrevious = usePrevious;
        _restarts = [.. Enumerable.Range(0, RestartsInReach * n).Select(_ => random.NextDouble())];
        var goal = (SE3)Symbolic.SymbolsLike(new SE3());
        _size = new NumericFunction(goal, Size(robot, mask, goal));
        _problem = new LeastSquares(
            Signal.Zeros(Shape.Vector(n + 1)), n, PoseSize + 1, Errors,
            (x, step) => x + Signal.Vector(n + 1, i => i < n ? ranges[i].Unit(x[n]) * step[i] : 0));

        Signal Errors(Signal x, Signal data)
        {
            SE3 wanted = new SE3(data[..PoseSize].Reshape(Shape.Matrix(4, 4)));
            SE3 reached = robot.ToolPose(x[..n]);
            Signal miss = Signal.Concatenate(
                (wanted.Translation - reached.Translation) / x[n], (wanted * reached.Inverse()).ToRotationVector());
            Expr Excess(int i) => ranges[i].Excess(x[i]) / ranges[i].Unit(x[n]);
            Expr[] excess = [.. Enumerable.Range(0, n).Where(i => ranges[i].IsLimited).Select(Excess)];
            return Signal.Concatenate(mask * miss, data[PoseSize] * Signal.Vector(excess));
        }
    }

    public override int MemorySize => _usePrevious ? _ranges.Length + 1 : 0;

    public override string FailureReason =>
        "the pose is out of reach: no joint coordinates put the tool there (an arm with fewer than 6 joints may need a mask)";

    public override OpaqueFunction ForRun()
    {
        var copy = (JointSearch)MemberwiseClone();
        copy._problem = _problem.Copy();
        copy._size = _size.Copy();
        copy._data = new double[PoseSize + 1];
        copy._best = new double[_ranges.Length + 1];
        copy._trial = new double[_ranges.Length + 1];
        copy._outside = new double[_ranges.Length + 1];
        return copy;
    }

    /// <summary>The outputs are q, and then the arm's size.</summary>
    public override void Evaluate(OpaqueCall arguments)
    {
        Span<double> memory = arguments.Memory;
        arguments.Inputs.CopyTo(_data);
        _size.Evaluate(arguments.Inputs, _best.AsSpan(^1));
        for (int i = 0; i < _ranges.Length; i++)
        {
            _best[i] = _usePrevious && memory[^1] != 0 ? memory[i] : _ranges[i].Start;
        }

        if (!Search())
        {
            _outside.CopyTo(arguments.Outputs);
            return;
        }

        for (int i = 0; i < _ranges.Length; i++)
        {
            _best[i] = Math.Clamp(_best[i], _ranges[i].Low, _ranges[i].High);
        }

        _best.CopyTo(arguments.Outputs);
        if (_usePrevious)
        {
            _best.CopyTo(memory);
        }
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
        _problem.Derivative(outputs, [.. inputs, 1], [.. direction, 0]);

    private static Expr Size(DHRobot robot, Signal mask, SE3 goal)
    {
        bool slides = robot.Tree.Coordinates.Any(coordinate => coordinate.IsPrismatic);
        Signal reach = Signal.Vector(3, i => slides ? Expr.Select(mask[i], goal.Translation[i], 0) : 0);
        Expr size = robot.Size + LinearAlgebra.Norm(reach);
        return Expr.Select(size > 0, size, 1);
    }

    /// <summary>
    /// Near a singularity the error falls slowly, along a curved valley. So the first start, which keeps the arm on its branch,
    /// is followed patiently; the others are tried briefly, and then the best of all is followed patiently again.
    /// </summary>
    private bool Search()
    {
        Array.Fill(_outside, double.NaN);
        _trial[^1] = _best[^1];
        double least = Descend(_best, Patient);
        for (int restart = 0; least >= Required && restart < (double.IsNaN(_outside[0]) ? Restarts : RestartsInReach); restart++)
        {
            for (int i = 0; i < _ranges.Length; i++)
            {
                _trial[i] = _ranges[i].Restart(_restarts[restart * _ranges.Length + i], _trial[^1]);
            }

            if (Descend(_trial, Brief) is var error && error < least)
            {
                least = error;
                _trial.CopyTo(_best, 0);
            }
        }

        return least <= Sought || Refine(_best, limited: true, Patient) < Required;
    }

    /// <summary>A limit may bar the way to an answer that is within the limits, such as one a whole turn away.</summary>
    private double Descend(Span<double> q, double leastGain)
    {
        double error = Refine(q, limited: true, leastGain);
        if (error < Required || Excess(q) == 0)
        {
            return error;
        }

        bool isReached = Refine(q, limited: false, leastGain) < Required;
        for (int i = 0; i < _ranges.Length; i++)
        {
            q[i] = _ranges[i].Unwind(q[i]);
        }

        if (isReached && !(Excess(q) >= Excess(_outside)))
        {
            q.CopyTo(_outside);
        }

        return Refine(q, limited: true, leastGain);
    }

    private double Refine(Span<double> q, bool limited, double leastGain)
    {
        _data[PoseSize] = limited ? 1 : 0;
        return _problem.Refine(q, _data, Sought, leastGain);
    }

    private double Excess(ReadOnlySpan<double> q)
    {
        double sum = 0;
        for (int i = 0; i < _ranges.Length; i++)
        {
            sum += Math.Abs((_ranges[i].Excess(q[i]) / _ranges[i].Unit(q[^1])).ToDouble());
        }

        return sum;
    }
}
