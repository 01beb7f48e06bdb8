using static BdHost.Kernel.StepArithmetic;

namespace BdHost.Kernel;

/// <summary>
/// One whole attempt at a Dormand-Prince step, with a diagram's equations inlined at every stage. For a small system nothing
/// then passes through memory between the stages. It reads a <see cref="StepFrame"/>, and writes that frame's second half.
/// </summary>
internal sealed class AttemptProgram
{
    // Six copies of larger equations cost more to compile, and in the instruction cache, than inlining saves.
    private const int MaxOperationsAlone = 240;
    private const int MaxOperationsInLanes = 3000;
    private const int OperationsForEachState = 4;

    private readonly FrameGraph _frame;
    private readonly Expr[] _derivatives;
    private readonly bool _inLanes;

    private AttemptProgram(FrameGraph frame, Expr[] derivatives, bool inLanes, bool hasDenseOutput)
    {
        _frame = frame;
        _derivatives = derivatives;
        _inLanes = inLanes;

        // The first slope is given, and the last two stages share a time.
        Inputs = inLanes ? null : new TimeInputs(frame, frame.Layout, derivatives, Tableau.Nodes[1..^1]);
        Program = FrameGraph.Finish(Attempt(hasDenseOutput), Inputs?.Layout ?? frame.Layout);
    }

    public GraphProgram Program { get; }

    /// <summary>What must be put into the frame first. In lanes there is nothing: each has its own times.</summary>
    public TimeInputs? Inputs { get; }

    private static Tableau Tableau => Tableaux.DormandPrince54;

    /// <summary>
    /// The program for a single run. Null if the equations are too large, or if they call opaque code, which cannot be copied.
    /// </summary>
    public static AttemptProgram? Alone(ModelPrograms programs) => Fits(programs, MaxOperationsAlone)
        ? new AttemptProgram(programs.Steps.Frame, programs.Equations.Derivatives, inLanes: false, hasDenseOutput: true)
        : null;

    /// <summary>The same for the lanes of a sweep, where only a watch reads the dense output.</summary>
    public static AttemptProgram? InLanes(ModelPrograms programs, bool hasDenseOutput) => Fits(programs, MaxOperationsInLanes)
        ? new AttemptProgram(programs.Steps.Frame, programs.Equations.Derivatives, inLanes: true, hasDenseOutput)
        : null;

    /// <summary>Whether a program is small enough, and calls nothing but what <see cref="TimeInputs"/> can supply.</summary>
    public static bool CanInline(GraphProgram program, int maxOperations) => program.Tape.Code.Length <= maxOperations
        && !Array.Exists(program.Tape.Code, step => step.Op == Op.Call && !TimeInputs.IsFixedDelay(step.Node!));

    private static bool Fits(ModelPrograms programs, int maxOperations) => programs.Layout.StateCount > 0
        && CanInline(programs.Derivatives, maxOperations - OperationsForEachState * programs.Layout.StateCount);

    private static Expr Largest(ReadOnlySpan<Expr> values) =>
        values.Length == 1 ? values[0] : Expr.Max(Largest(values[..(values.Length / 2)]), Largest(values[(values.Length / 2)..]));

    private Expr[] Attempt(bool hasDenseOutput)
    {
        Expr[] start = _frame[FramePlaces.Start];
        Expr[] absolute = _frame[_frame.Places.Absolute];
        Expr length = _frame.Length;
        List<Expr[]> points = [start];
        List<Expr[]> slopes = [_frame[_frame.Places.FirstSlope]];
        Expr Sum(ReadOnlySpan<StageTerm> terms, int i) =>
            terms.IsEmpty ? 0 : MultiplyAdd(terms[^1].Weight, slopes[terms[^1].Stage][i], Sum(terms[..^1], i));
        for (int stage = 1; stage < Tableau.Stages; stage++)
        {
            // The newest slope is added last and alone, so that the rest of the sum need not wait for it.
            StageTerm[] row = Tableau.Rows[stage];
            points.Add(_frame.Each(i => MultiplyAdd(
                length * row[^1].Weight, slopes[row[^1].Stage][i], MultiplyAdd(length, Sum(row.AsSpan(..^1), i), start[i]))));
            Rewriter rewriter = _frame.At(points[^1], _frame.TimeAt(Tableau.Nodes[stage]), Inline);
            Inputs?.Supply(rewriter, Array.IndexOf(Inputs.Shares, Tableau.Nodes[stage]));
            slopes.Add(rewriter.Apply(_derivatives));
        }

        // Each state's error, as a share of what is allowed. Adding x - x makes it NaN if the state is infinite.
        Expr[] errors = _frame.Each(i =>
        {
            Expr x = points[^1][i];
            Expr from = Expr.Abs(start[i]);
            Expr to = Expr.Abs(points[^1][i]);
            Expr allowed =
                MultiplyAdd(_frame.Relative, _inLanes ? Expr.Select(to < from, from, to) : Expr.Max(from, to), absolute[i]);
            return Expr.Abs(Sum(Tableau.Errors[0], i)) * (length / allowed + (x - x));
        });
        Expr[] bulges = _frame.Each(i => hasDenseOutput ? length * Sum(Tableau.Bulge, i) : 0);

        // The results are in the order of the frame's places. The last stage but one serves the test for stiffness.
        return Equations.Join([points[^1], slopes[^1], [Largest(errors)], bulges, points[^2], slopes[^2]]);
    }
}
