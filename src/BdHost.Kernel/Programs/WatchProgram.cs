namespace BdHost.Kernel;

/// <summary>Where a guard is among the results of a <see cref="WatchProgram"/>.</summary>
/// <param name="First">The place of its first Bernstein coefficient.</param>
/// <param name="Count">How many it has.</param>
internal readonly record struct GuardCurve(int First, int Count)
{
    /// <summary>The place of how far the guard may be from its polynomial.</summary>
    public int Margin => First + Count;

    /// <summary>The place of whether it keeps clear of zero throughout the step.</summary>
    public int IsClear => First + Count + 1;
}

/// <summary>
/// All that a run wants of a step besides its end, compiled into one program that reads the step's frame: bounds on the guards,
/// the blocks' requirements, the summaries, and samples for the delays. Its first result says whether the step is quiet,
/// which means that it has no event and that the general loop need not look at it.
/// </summary>
internal sealed class WatchProgram
{
    /// <summary>
    /// A guard that ends within this share of its last move from tripping may trip by rounding at an instant there.
    /// </summary>
    public const double NearEnd = 1e-4;

    /// <summary>Places among the results.</summary>
    public const int IsQuiet = 0, AreTotalsExact = 1, FirstTotal = 2;

    /// <summary>How many times its estimated error a sampled guard must keep clear.</summary>
    private const double TailMargin = 16;

    /// <summary>
    /// The terms that a polynomial of eight samples misses nearly cancel over the step: the first changes the mean by less than
    /// this share of itself (Trefethen, Is Gauss quadrature better than Clenshaw-Curtis?, 2008).
    /// </summary>
    private const double TailShareInMean = 1.0 / 32;

    // It holds up to eight copies of the equations that it watches.
    private const int MaxOperations = 2500;

    private readonly StepCurves _curves;
    private readonly List<Expr> _results = [0, 0];
    private readonly List<GuardCurve> _guards = [];
    private readonly bool _inLanes;
    private Expr _isQuiet = 1;

    private WatchProgram(ModelPrograms programs, ColumnSummary[] summaries, Expr[] signals, Layout before, bool inLanes)
    {
        FrameGraph frame = programs.Steps.Frame;
        _inLanes = inLanes;
        Inputs = inLanes ? null : new TimeInputs(frame, before, signals, Chebyshev.Shares.ToArray());
        _curves = new StepCurves(frame, signals, Inputs);
        Layout layout = Inputs?.Layout ?? before;
        Expr[] sides = FrameGraph.Variables(programs.CrossingCount);
        Expr[] totals = FrameGraph.Variables(summaries.Length);
        Expr[] tolerances = FrameGraph.Variables(summaries.Length == 0 ? 0 : summaries.Length + 1);
        Sides = layout.StateCount;
        Totals = layout.StateCount + sides.Length;
        Tolerances = Totals + totals.Length;

        for (int i = 0; i < summaries.Length; i++)
        {
            StepCurve curve = _curves.Of(programs.Results.Results[summaries[i].Column]);
            Summarise(summaries[i].Kind, curve, totals[i], frame.Length, tolerances[i], tolerances[^1]);
        }

        _results[AreTotalsExact] = _isQuiet;
        DelaySamples = _results.Count;
        foreach (Expr source in Equations.Join(programs.Equations.Delays.Select(delay => delay.Source)))
        {
            _results.AddRange(_curves.Samples(source));
        }

        WatchGuards(programs, sides);
        foreach (Expr condition in Array.FindAll(programs.Requirements.Results, ChangesDuringStep))
        {
            RequireForQuiet(_curves.AtEnd(condition));
        }

        _results[IsQuiet] = _isQuiet;
        Guards = [.. _guards];
        Program = FrameGraph.Finish([.. _results], layout.Extend([.. sides, .. totals, .. tolerances]), Chebyshev.Count);
    }

    /// <summary>
    /// Its results, in order: whether the step is quiet; whether the summaries below are accurate; the summaries with this step
    /// included; the delays' samples; and the guards' curves.
    /// </summary>
    public GraphProgram Program { get; }

    public TimeInputs? Inputs { get; }

    /// <summary>The place in the frame of the side that each crossing function is on.</summary>
    public int Sides { get; }

    /// <summary>The place of the summaries so far.</summary>
    public int Totals { get; }

    public int TotalCount => Tolerances - Totals;

    /// <summary>The place of the absolute tolerance of each summarised signal, and after those of the relative one.</summary>
    public int Tolerances { get; }

    /// <summary>Where the delays' samples begin among the results.</summary>
    public int DelaySamples { get; }

    /// <summary>One for each guard; none in lanes.</summary>
    public GuardCurve[] Guards { get; }

    /// <summary>What a run must follow through each step.</summary>
    public static Expr[] SignalsOf(ModelPrograms programs, ColumnSummary[] summaries) =>
    [
        .. programs.Guards.Results,
        .. Array.ConvertAll(summaries, summary => programs.Results.Results[summary.Column]),
        .. Equations.Join(programs.Equations.Delays.Select(delay => delay.Source)),
        .. Array.FindAll(programs.Requirements.Results, ChangesDuringStep),
    ];

    /// <summary>Null if those signals are too large, or call opaque code. Then every step needs attention.</summary>
    public static WatchProgram? Of(ModelPrograms programs, ColumnSummary[] summaries, Layout before, bool inLanes)
    {
        Expr[] signals = SignalsOf(programs, summaries);
        return AttemptProgram.CanInline(new GraphProgram(signals, programs.Layout), MaxOperations)
            ? new WatchProgram(programs, summaries, signals, before, inLanes)
            : null;
    }

    private static bool ChangesDuringStep(Expr value) => value.DependsOn(Dependence.Continuous);

    /// <summary>With the new condition in front, each comparison compiles to one branch, and never to a 0 or a 1.</summary>
    private void RequireForQuiet(Expr condition) => _isQuiet = condition & _isQuiet;

    private void WatchGuards(ModelPrograms programs, Expr[] sides)
    {
        for (int i = 0; i < sides.Length; i++)
        {
            StepCurve curve = _curves.Of(programs.Guards.Results[i]);
            Watch(curve.Coefficients, Array.ConvertAll(curve.Coefficients, value => -sides[i] * value), curve.Tail, Op.Less);
        }

        foreach (Switch one in Array.FindAll(programs.Switches.All, one => one.Slope is null))
        {
            StepCurve curve = _curves.Of(one.Argument);
            Expr[][] guards = Array.ConvertAll(curve.Coefficients, one.BranchlessGuards);
            for (int guard = 0; guard < guards[0].Length; guard++)
            {
                Expr[] approach = Array.ConvertAll(guards, all => all[guard]);
                Watch(approach, approach, curve.Tail, Op.LessOrEqual);
            }
        }
    }

    /// <summary>
    /// Requires a guard to stay clear of zero. Its first coefficient is skipped: the step may start on zero, and the last step or
    /// instant has dealt with that.
    /// </summary>
    private void Watch(Expr[] coefficients, Expr[] approach, Expr tail, Op comparison)
    {
        Expr margin = TailMargin * tail;
        Expr isClear = 1;
        for (int k = 1; k < approach.Length; k++)
        {
            Expr ahead = k == approach.Length - 1 ? NearEnd * Expr.Abs(approach[k] - approach[k - 1]) : 0;
            isClear = Simplifier.Binary(comparison, approach[k] + ahead, -margin) & isClear;
        }

        RequireForQuiet(isClear);
        if (!_inLanes)
        {
            _guards.Add(new GuardCurve(_results.Count, coefficients.Length));
            _results.AddRange([.. coefficients, margin, isClear]);
        }
    }

    /// <summary>An extreme at an end of the step is taken at once. One that may lie within it needs attention.</summary>
    private void Summarise(Summary kind, StepCurve curve, Expr total, Expr length, Expr absolute, Expr relative)
    {
        Expr[] coefficients = curve.Coefficients;
        Expr error = kind == Summary.Integral ? TailShareInMean * curve.Tail : curve.Tail;
        RequireForQuiet(error <= absolute + relative * Expr.Abs(coefficients[^1]));
        if (kind == Summary.Integral)
        {
            Expr sum = total + length * (1.0 / coefficients.Length) * coefficients.Aggregate((a, b) => a + b);
            RequireForQuiet(Expr.Abs(sum) < double.PositiveInfinity);
            _results.Add(sum);
            return;
        }

        Expr IsWithin(Expr value, Expr extreme) => kind == Summary.Maximum ? value <= extreme : value >= extreme;
        Expr best = Expr.Select(IsWithin(coefficients[^1], total), total, coefficients[^1]);
        RequireForQuiet(Expr.Abs(best) < double.PositiveInfinity);
        foreach (Expr coefficient in coefficients[..^1])
        {
            RequireForQuiet(IsWithin(coefficient, best));
        }

        _results.Add(best);
    }
}
