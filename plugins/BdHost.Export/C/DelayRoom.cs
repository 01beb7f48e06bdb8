namespace BdHost.Export;

/// <summary>
/// Sizes the ring buffers in which delays keep their past: a piece for each step of the solver within the delay.
/// </summary>
internal static class DelayRoom
{
    private const int MaxPieces = 1_000_000;

    // No step is longer than a delay. The template delays.c holds a tuned one to the same bound.
    private const int MaxCutsOfStep = 1000;

    // For events, which cannot be counted beforehand.
    private const int SparePieces = 64;

    // An instant cuts one step. The discontinuity that it makes is followed through the delay four times, and cuts one each time.
    private const int CutsForEachInstant = 5;

    // A delay that is a param may be made this much longer.
    private const int TuningFactor = 2;

    // Model Exchange samples four times in a step, and an importer may choose steps shorter than ours.
    private const int FmuFactor = 8;
    private const int MinFmuPieces = 2048;

    /// <exception cref="ModelException">A delay is too long.</exception>
    public static int ForC(ModelEquations model, double step) => model.Delays.Select(delay => Pieces(model, delay, step))
        .DefaultIfEmpty().Max();

    public static int ForFmu(ModelEquations model, double step) => Math.Max(FmuFactor * ForC(model, step), MinFmuPieces);

    private static int Pieces(ModelEquations model, FixedDelay delay, double step)
    {
        if (!(Graph.DefaultOf(delay.Duration) >= step / MaxCutsOfStep))
        {
            throw model.CannotExport([(delay.Variable.Block, "it cannot be exported, as its time must be a number, or plain "
                + $"arithmetic on params, of at least 1/{MaxCutsOfStep} of the step; take a shorter --max-step")]);
        }

        double time = Graph.DefaultOf(delay.Duration) * (delay.Duration.Kind == TermKind.Constant ? 1 : TuningFactor);
        double instants = model.Timers.Sum(timer => InstantsWithin(timer, time)) + (model.Inputs.Count > 0 ? time / step : 0);
        double shortest = model.Delays.Select(other => Graph.DefaultOf(other.Duration)).Append(step).Min();
        double pieces = Math.Ceiling(time / shortest + CutsForEachInstant * instants + SparePieces);
        if (!(pieces <= MaxPieces))
        {
            string reason = $"it cannot be exported, as its past does not fit in {MaxPieces} steps; take a longer --max-step";
            throw model.CannotExport([(delay.Variable.Block, reason)]);
        }

        return (int)pieces;
    }

    /// <summary>The most instants of a timer that fall within a stretch of time.</summary>
    private static double InstantsWithin(TimerEquations timer, double stretch)
    {
        double[] times = [.. timer.Times.Select(Graph.DefaultOf)];
        if (timer.IsPeriodic)
        {
            return Math.Ceiling(stretch / times[0]);
        }

        int most = 0;
        int first = 0;
        for (int last = 0; last < times.Length; last++)
        {
            while (times[last] - times[first] > stretch)
            {
                first++;
            }

            most = Math.Max(most, last - first + 1);
        }

        return most;
    }
}
