namespace BdHost.Kernel;

/// <summary>
/// One whole attempt at a Dormand-Prince step, with a diagram's equations inlined at every stage. For a small system nothing
/// then passes through memory between the stages, and what depends on time alone is computed while they wait on each other.
/// </summary>
/// <remarks>
/// Every form reads the state, the first slope, and the four numbers from <see cref="Time"/>. All but <see cref="ToTick"/>
/// write the new state, the last slope, the error in tolerances, the state of the last inner stage, and inner slopes from the
/// last backwards.
/// </remarks>
internal sealed class StepProgram
{
    private readonly ModelPrograms _programs;
    private readonly bool _inLanes;
    private readonly Layout _layout;
    private readonly Expr[] _state;
    private readonly Expr[] _firstSlope;
    private readonly Expr _start, _end, _length, _relative, _absolute;

    private StepProgram(ModelPrograms programs, bool inLanes)
    {
        (_programs, _inLanes) = (programs, inLanes);
        _state = Each(programs.Layout.StateCount, i => Expr.Of(programs.Equations.ContinuousStates[i].Variable));
        _firstSlope = Each(Size, _ => NewVariable());
        (_start, _end, _relative, _absolute) = (NewVariable(), NewVariable(), NewVariable(), NewVariable());
        _length = _end - _start;
        _layout = programs.Layout.Extend([.. _firstSlope, _start, _end, _relative, _absolute]);
    }

    public static Tableau Tableau => Tableaux.DormandPrince54;

    /// <summary>The number of states.</summary>
    public int Size => _state.Length;

    /// <summary>Where the step's start is read; its end and the relative and absolute tolerances follow.</summary>
    public int Time => 2 * Size;

    /// <summary>Where the error is written.</summary>
    public int Error => 2 * Size;

    /// <summary>Where the state of the last inner stage is written; that stage's slope follows.</summary>
    public int InnerStages => Error + 1;

    /// <summary>
    /// Null if the equations are larger than the limit, or call opaque code, which must have one site in a run.
    /// </summary>
    public static StepProgram? Of(ModelPrograms programs, int mostOperations, bool inLanes = false) =>
        programs.Layout.StateCount > 0 && CanInline(programs.Derivatives, mostOperations - 4 * programs.Layout.StateCount)
            ? new StepProgram(programs, inLanes)
            : null;

    public static bool CanInline(GraphProgram program, int mostOperations) =>
        program.Tape.Code.Length <= mostOperations && !Array.Exists(program.Tape.Code, step => step.Op == Op.Call);

    /// <summary>The attempt for a sweep, which keeps only the inner slope that tells of stiffness.</summary>
    public GraphProgram AttemptInLanes() => Finish(Attempt(1, null), _layout);

    /// <summary>
    /// The attempt for one run. Waves that depend on time alone are taken out into a program of their own, which computes them
    /// for all stages at once in SIMD lanes. It reads what the attempt does, and its results go after the four numbers.
    /// </summary>
    public StepCode AttemptAlone()
    {
        Node[] waves = FindWaves();
        return waves.Length == 0 ? new StepCode(Finish(Attempt(Tableau.Stages - 2, null), _layout), null) : AttemptWith(waves);
    }

    private StepCode AttemptWith(Node[] waves)
    {
        // A lane for each stage, and the rest filled with other times so that no two are the same expression.
        double[] nodes = [.. Tableau.Nodes.Skip(1).Distinct().Concat(Enumerable.Range(1, MachineCode.Lanes).Select(i => i / 97.0))
            .Take(MachineCode.Lanes)];
        Expr[] times = Array.ConvertAll(nodes, StageTime);
        Expr[][] values = Array.ConvertAll(waves, _ => Array.ConvertAll(times, _ => NewVariable()));
        Layout layout = _layout.Extend(Equations.Join(values));
        Expr[] step = Attempt(Tableau.Stages - 2, (stage, rewriter) =>
        {
            for (int i = 0; i < waves.Length; i++)
            {
                rewriter.Replace(waves[i], values[i][Array.IndexOf(nodes, Tableau.Nodes[stage])]);
            }
        });
        Rewriter[] atTimes = Array.ConvertAll(times, time => At(_state, time, StepArithmetic.Inline));
        Expr[] all = [.. waves.SelectMany(wave => atTimes.Select(rewriter => rewriter.Apply(Expr.Of(wave))))];
        return new StepCode(Finish(step, layout), Finish(all, layout, shortestLoop: MachineCode.Lanes));
    }

    /// <summary>
    /// A step from one instant to a tick, and the tick. It finds its own first slope, and writes the error, which is NaN if any
    /// new value is not finite, then the new state, then the results of each update.
    /// </summary>
    /// <param name="updates">The clock's tick and its latches, in order; each sees those before it.</param>
    public GraphProgram ToTick(IEnumerable<Update> updates)
    {
        (List<Expr[]> points, _, Expr error) = Stages(At(_state, _start, Expr.Of).Apply(_programs.Equations.Derivatives), null);
        List<(StateElement Target, Expr Value)> changes = [];
        foreach (Update update in updates)
        {
            Rewriter rewriter = At(points[^1], _end, Expr.Of);
            changes.ForEach(change => rewriter.Replace(change.Target.Variable, change.Value));
            changes.AddRange(update.Targets.Zip(rewriter.Apply(update.Program.Results)));
        }

        Expr[] values = [.. changes.Select(change => change.Value)];
        return Finish([values.Aggregate(error, (sum, value) => sum + (value - value)), .. points[^1], .. values], _layout);
    }

    private static Expr[] Each(int count, Func<int, Expr> element) => [.. Signal.Vector(count, element).Elements];

    private static Expr NewVariable() => Expr.Of(new Variable("step", Dependence.Flow));

    /// <summary>
    /// Counted back from the end, which the last stages then meet exactly; and of one shape for all, to suit a loop.
    /// </summary>
    private Expr StageTime(double node) => _end - Expr.Of(new Node(Op.Multiply, [1 - node, _length]));

    private Node[] FindWaves()
    {
        List<Node> nodes = GraphWalk.Collect(_programs.Equations.Derivatives, node => !_layout.Contains(node));
        HashSet<Node> moving = GraphWalk.Downstream(_programs.Equations.ContinuousStates.Select(state => state.Variable), nodes);
        return [.. nodes.Where(
            node => node.Op is Op.Sin or Op.Cos && node.Dependence.HasFlag(Dependence.Smooth) && !moving.Contains(node))];
    }

    private Expr[] Attempt(int innerSlopes, Action<int, Rewriter>? prepare)
    {
        (List<Expr[]> points, List<Expr[]> slopes, Expr error) = Stages(_firstSlope, prepare);
        return Equations.Join(
            [points[^1], slopes[^1], [error], points[^2], .. slopes[^(innerSlopes + 1)..^1].AsEnumerable().Reverse()]);
    }

    // The JIT spends more on moving the operands of a scalar fused product than the fusing saves.
    private Expr MultiplyAdd(Expr a, Expr b, Expr c) => _inLanes ? StepArithmetic.MultiplyAdd(a, b, c) : c + a * b;

    private (List<Expr[]> Points, List<Expr[]> Slopes, Expr Error) Stages(Expr[] firstSlope, Action<int, Rewriter>? prepare)
    {
        List<Expr[]> points = [_state], slopes = [firstSlope];
        Expr Sum(ReadOnlySpan<StageTerm> terms, int i) =>
            terms.IsEmpty ? 0 : MultiplyAdd(terms[^1].Weight, slopes[terms[^1].Stage][i], Sum(terms[..^1], i));
        for (int stage = 1; stage < Tableau.Stages; stage++)
        {
            // The newest slope is added last and alone, so that the next stage waits on little.
            StageTerm[] row = Tableau.Rows[stage];
            points.Add(Each(Size, i => MultiplyAdd(
                _length * row[^1].Weight, slopes[row[^1].Stage][i], MultiplyAdd(_length, Sum(row.AsSpan(..^1), i), _state[i]))));
            Rewriter rewriter = At(points[^1], StageTime(Tableau.Nodes[stage]), StepArithmetic.Inline);
            prepare?.Invoke(stage, rewriter);
            slopes.Add(rewriter.Apply(_programs.Equations.Derivatives));
        }

        // The difference of a value and itself turns an infinite state into NaN.
        Expr[] errors = Each(Size, i =>
        {
            (Expr x, Expr from, Expr to) = (points[^1][i], Expr.Abs(_state[i]), Expr.Abs(points[^1][i]));
            Expr allowed = MultiplyAdd(_relative, _inLanes ? Expr.Select(to < from, from, to) : Expr.Max(from, to), _absolute);
            return Expr.Abs(Sum(Tableau.Errors[0], i)) * (_length / allowed + (x - x));
        });
        return (points, slopes, Largest(errors));
    }

    private Rewriter At(Expr[] point, Expr time, Func<Node, Expr> transform)
    {
        var rewriter = new Rewriter(transform, node => !_layout.Contains(node));
        rewriter.Replace(Variable.Time, time);
        for (int i = 0; i < Size; i++)
        {
            rewriter.Replace(_state[i].Node!, point[i]);
        }

        return rewriter;
    }

    private static GraphProgram Finish(Expr[] results, Layout layout, int shortestLoop = GraphProgram.UsualShortestLoop) =>
        new(Optimiser.Create(_ => true, node => !layout.Contains(node)).Apply(results), layout) { ShortestLoop = shortestLoop };

    private static Expr Largest(ReadOnlySpan<Expr> values) =>
        values.Length == 1 ? values[0] : Expr.Max(Largest(values[..(values.Length / 2)]), Largest(values[(values.Length / 2)..]));
}
