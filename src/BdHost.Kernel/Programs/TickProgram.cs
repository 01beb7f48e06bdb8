namespace BdHost.Kernel;

/// <summary>
/// A tick of one clock at the end of the step in a frame. Its first result says whether that is all that happens there. Then come
/// the slopes after the tick, and the new values for <see cref="Slots"/>.
/// </summary>
/// <param name="Program">The program.</param>
/// <param name="Slots">The held values that the tick changes.</param>
/// <param name="ChangesDisplays">Whether a display shows something that jumps at the tick.</param>
internal sealed record TickProgram(GraphProgram Program, int[] Slots, bool ChangesDisplays)
{
    /// <summary>Places among the results.</summary>
    public const int IsPlain = 0, FirstSlope = 1;

    private const int MaxOperations = 1200;

    private readonly Lazy<MachineCode> _inLanes = new(() => MachineCode.Of(Program, inLanes: true));

    public MachineCode InLanes => _inLanes.Value;

    /// <summary>Null if the tick is large, or has effects that only a whole instant sees to.</summary>
    public static TickProgram? Of(ModelPrograms programs, int clock)
    {
        Update[] updates =
            [programs.Ticks[clock], .. programs.Latches.Where(stage => stage.Clock == clock).Select(stage => stage.Update)];
        Expr undisturbed = Undisturbed(programs);
        Expr[] all = [undisturbed, .. programs.Equations.Derivatives, .. Equations.Join(updates.Select(u => u.Program.Results))];
        var whole = new GraphProgram(all, programs.Layout);
        if (!AttemptProgram.CanInline(whole, MaxOperations) || programs.DelaySources.Length > 0
            || programs.BeforeInstant.Program.Count > 0 || MovesTimetable(programs, updates))
        {
            return null;
        }

        // Each update sees those before it, and none may disturb anything.
        FrameGraph frame = programs.Steps.Frame;
        List<StateElement> targets = [];
        List<Expr> values = [];
        Rewriter Now()
        {
            Rewriter rewriter = frame.At(frame[frame.Places.End], frame.To, Expr.Of);
            for (int i = 0; i < targets.Count; i++)
            {
                rewriter.Replace(targets[i].Variable, values[i]);
            }

            return rewriter;
        }

        Expr isPlain = 1;
        foreach (Update update in updates)
        {
            values.AddRange(Now().Apply(update.Program.Results));
            targets.AddRange(update.Targets);
            isPlain &= Now().Apply(undisturbed);
        }

        isPlain &= !values.Aggregate((Expr)0, (sum, value) => sum + (value - value));
        return new TickProgram(
            FrameGraph.Finish([isPlain, .. Now().Apply(programs.Equations.Derivatives), .. values], frame.Layout),
            [.. updates.SelectMany(update => update.Addresses).Select(address => address.Index)],
            ChangesDisplays: Array.Exists(updates, update => update.IsReadBy(programs.Displays)));
    }

    /// <summary>Whether every switch keeps its mode, no condition holds, and every requirement does.</summary>
    private static Expr Undisturbed(ModelPrograms programs)
    {
        Expr holds = 1;
        foreach (Expr guard in programs.Switches.Guards)
        {
            holds = guard < 0 & holds;
        }

        holds = programs.Conditions.Results.Aggregate(holds, (all, condition) => !condition & all);
        return programs.Requirements.Results.Aggregate(holds, (all, requirement) => requirement & all);
    }

    /// <summary>Whether the updates reach a scheduled switch or a crossing function.</summary>
    private static bool MovesTimetable(ModelPrograms programs, Update[] updates)
    {
        Expr[] scheduled =
            Array.ConvertAll(Array.FindAll(programs.Switches.All, one => one.Slope is not null), one => one.Argument);
        var reader = new GraphProgram([.. scheduled, .. programs.Guards.Results[..programs.CrossingCount]], programs.Layout);
        return Array.Exists(updates, update => update.IsReadBy(reader));
    }
}
