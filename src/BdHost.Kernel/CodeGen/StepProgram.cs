namespace BdHost.Kernel;

/// <summary>
/// One whole attempt at a Dormand-Prince step, with a diagram's equations inlined at every stage. For a small system nothing
/// then passes through memory between the stages, and what depends on time alone is computed while they wait on each other.
/// </summary>
/// <remarks>
/// It reads the state, the first slope, and the four numbers from <see cref="Time"/>. It writes the new state, the last slope,
/// the error in tolerances, the state of the last inner stage, and the inner slopes from the last back to the first.
/// </remarks>
internal sealed class StepProgram
{
    private StepProgram(ModelPrograms programs, bool keepsEveryStage)
    {
        Size = programs.Layout.StateCount;
        Expr[] Variables(int count) => [.. Enumerable.Range(0, count).Select(_ => Expr.Of(new Variable("stage", Dependence.Flow)))];
        Expr[] state = [.. programs.Equations.ContinuousStates.Select(element => Expr.Of(element.Variable))];
        Expr[] settings = Variables(4);
        (Expr time, Expr end, Expr relative, Expr absolute) = (settings[0], settings[1], settings[2], settings[3]);
        List<Expr[]> slopes = [Variables(Size)];
        Layout layout = programs.Layout.Extend(slopes[0].Concat(settings).Select(variable => variable.Node!));

        Expr step = end - time;
        Expr Sum(IEnumerable<StageTerm> terms, int i) => terms.Aggregate(default(Expr), (sum, term) => sum + term.Weight * slopes[term.Stage][i]);
        (Expr[] point, Expr[] before) = (state, state);
        for (int stage = 1; stage < Tableau.Stages; stage++)
        {
            // The newest slope is added last and alone, so that the next stage waits on one instruction.
            StageTerm[] row = Tableau.Rows[stage];
            before = point;
            point = [.. state.Select((x, i) => x + step * Sum(row[..^1], i) + step * row[^1].Weight * slopes[row[^1].Stage][i])];
            slopes.Add(Derivatives(programs, state, point, Tableau.Nodes[stage] == 1 ? end : time + Tableau.Nodes[stage] * step));
        }

        // The difference of a value and itself turns an infinite state into NaN.
        Expr error = Largest([.. point.Select((x, i) =>
        {
            (Expr from, Expr to) = (Expr.Abs(state[i]), Expr.Abs(x));
            return Expr.Abs(Sum(Tableau.Errors[0], i)) * (step / (absolute + relative * Expr.Select(to < from, from, to)) + (x - x));
        })]);
        IEnumerable<Expr[]> inner = slopes[(keepsEveryStage ? 1 : Tableau.Stages - 2)..^1].AsEnumerable().Reverse();
        Expr[] results = [.. point, .. slopes[^1], error, .. before, .. inner.SelectMany(slope => slope)];
        Program = new GraphProgram(Optimiser.Create(_ => true, node => !layout.Contains(node)).Apply(results), layout) { FusesProducts = true };
    }

    public static Tableau Tableau => Tableaux.DormandPrince54;

    public GraphProgram Program { get; }

    /// <summary>The number of states.</summary>
    public int Size { get; }

    /// <summary>Where the step's start is read; its end and the relative and absolute tolerances follow.</summary>
    public int Time => 2 * Size;

    /// <summary>Where the error is written.</summary>
    public int Error => 2 * Size;

    /// <summary>Where the state of the last inner stage is written; that stage's slope follows.</summary>
    public int InnerStages => Error + 1;

    /// <summary>Null if the equations are larger than the limit, or call opaque code, which must have one site in a run.</summary>
    public static StepProgram? Of(ModelPrograms programs, int mostOperations, bool keepsEveryStage)
    {
        Instruction[] code = programs.Derivatives.Tape.Code;
        int states = programs.Layout.StateCount;
        return states > 0 && code.Length + 4 * states <= mostOperations && !Array.Exists(code, step => step.Op == Op.Call)
            ? new StepProgram(programs, keepsEveryStage)
            : null;
    }

    private static Expr[] Derivatives(ModelPrograms programs, Expr[] state, Expr[] point, Expr time)
    {
        var rewriter = new Rewriter(Expr.Of, node => !programs.Layout.Contains(node));
        rewriter.Replace(Variable.Time, time);
        for (int i = 0; i < state.Length; i++)
        {
            rewriter.Replace(state[i].Node!, point[i]);
        }

        return rewriter.Apply(programs.Equations.Derivatives);
    }

    private static Expr Largest(ReadOnlySpan<Expr> values) =>
        values.Length == 1 ? values[0] : Expr.Max(Largest(values[..(values.Length / 2)]), Largest(values[(values.Length / 2)..]));
}
