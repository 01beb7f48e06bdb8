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
    private readonly Layout _layout;
    private readonly Expr[] _state;
    private readonly Expr[] _firstSlope;
    private readonly Expr _start, _end, _relative, _absolute;

    private StepProgram(ModelPrograms programs)
    {
        static Expr NewVariable() => Expr.Of(new Variable("step", Dependence.Flow));
        _programs = programs;
        _state = [.. programs.Equations.ContinuousStates.Select(element => Expr.Of(element.Variable))];
        _firstSlope = Array.ConvertAll(_state, _ => NewVariable());
        (_start, _end, _relative, _absolute) = (NewVariable(), NewVariable(), NewVariable(), NewVariable());
        _layout = programs.Layout.Extend(_firstSlope.Concat([_start, _end, _relative, _absolute]).Select(variable => variable.Node!));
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

    /// <summary>Null if the equations are larger than the limit, or call opaque code, which must have one site in a run.</summary>
    public static StepProgram? Of(ModelPrograms programs, int mostOperations) =>
        programs.Layout.StateCount > 0 && CanInline(programs.Derivatives, mostOperations - 4 * programs.Layout.StateCount)
            ? new StepProgram(programs)
            : null;

    public static bool CanInline(GraphProgram program, int mostOperations) =>
        program.Tape.Code.Length <= mostOperations && !Array.Exists(program.Tape.Code, step => step.Op == Op.Call);

    /// <param name="innerSlopes">How many to write: all five for dense output, or one to judge stiffness.</param>
    public GraphProgram Attempt(int innerSlopes)
    {
        (List<Expr[]> points, List<Expr[]> slopes, Expr error) = Stages(_firstSlope);
        return Finish([.. points[^1], .. slopes[^1], error, .. points[^2], .. Enumerable.Range(2, innerSlopes).SelectMany(back => slopes[^back])]);
    }

    /// <summary>
    /// A step from one instant to a tick, and the tick. It finds its own first slope, and writes the error, which is NaN if any
    /// new value is not finite, then the new state, then the results of each update.
    /// </summary>
    /// <param name="updates">The clock's tick and its latches, in order; each sees those before it.</param>
    public GraphProgram ToTick(IEnumerable<Update> updates)
    {
        (List<Expr[]> points, _, Expr error) = Stages(At(_state, _start, Expr.Of).Apply(_programs.Equations.Derivatives));
        List<(StateElement Target, Expr Value)> changes = [];
        foreach (Update update in updates)
        {
            Rewriter rewriter = At(points[^1], _end, Expr.Of);
            changes.ForEach(change => rewriter.Replace(change.Target.Variable, change.Value));
            changes.AddRange(update.Targets.Zip(rewriter.Apply(update.Program.Results)));
        }

        Expr[] values = [.. changes.Select(change => change.Value)];
        return Finish([values.Aggregate(error, (sum, value) => sum + (value - value)), .. points[^1], .. values]);
    }

    private (List<Expr[]> Points, List<Expr[]> Slopes, Expr Error) Stages(Expr[] firstSlope)
    {
        List<Expr[]> points = [_state], slopes = [firstSlope];
        Expr step = _end - _start;
        Expr Sum(IEnumerable<StageTerm> terms, int i) =>
            terms.Aggregate(default(Expr), (sum, term) => StepArithmetic.MultiplyAdd(term.Weight, slopes[term.Stage][i], sum));
        for (int stage = 1; stage < Tableau.Stages; stage++)
        {
            // The newest slope is added last and alone, so that the next stage waits on one instruction.
            StageTerm[] row = Tableau.Rows[stage];
            points.Add([.. _state.Select((x, i) => StepArithmetic.MultiplyAdd(
                step * row[^1].Weight, slopes[row[^1].Stage][i], StepArithmetic.MultiplyAdd(step, Sum(row[..^1], i), x)))]);
            Expr time = Tableau.Nodes[stage] == 1 ? _end : _start + Tableau.Nodes[stage] * step;
            slopes.Add(At(points[^1], time, StepArithmetic.Inline).Apply(_programs.Equations.Derivatives));
        }

        // The difference of a value and itself turns an infinite state into NaN.
        return (points, slopes, Largest([.. points[^1].Select((x, i) => Expr.Abs(Sum(Tableau.Errors[0], i))
            * (step / StepArithmetic.MultiplyAdd(_relative, Expr.Max(Expr.Abs(_state[i]), Expr.Abs(x)), _absolute) + (x - x)))]));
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

    private GraphProgram Finish(Expr[] results) => new(Optimiser.Create(_ => true, node => !_layout.Contains(node)).Apply(results), _layout);

    private static Expr Largest(ReadOnlySpan<Expr> values) =>
        values.Length == 1 ? values[0] : Expr.Max(Largest(values[..(values.Length / 2)]), Largest(values[(values.Length / 2)..]));
}
