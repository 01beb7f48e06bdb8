namespace BdHost.Kernel;

/// <summary>Warns, once, of a run whose steps are so short that it will seem to hang.</summary>
internal sealed class CrawlMonitor(RunState run, Action<Diagnostic> warn)
{
    private const long StepsBetweenLooks = 200_000;
    private const double MaxStepsToGo = 1e8;
    private const double MaxTicks = 1e10;

    private (long Steps, double Time) _lastLook = (0, run.Time);
    private bool _hasWarned;

    /// <summary>A far end time may be meant, with a stop or an interruption to end the run, so this is no error.</summary>
    public void CheckClocks(Timetable timetable)
    {
        for (int clock = 0; clock < timetable.IsDue.Length; clock++)
        {
            double ticks = (run.Settings.End - run.Settings.Start) / timetable.ClockAt(clock).Period;
            if (ticks > MaxTicks)
            {
                warn(run.Programs.Equations.Clocks[clock].Block.Problem(
                    $"its clock ticks about {Faults.Show(ticks, digits: 1)} times in this run, which will take very long",
                    severity: Severity.Warning));
            }
        }
    }

    /// <param name="steps">The steps so far that the solver chose, and no clock forced.</param>
    public void Note(long steps)
    {
        if (_hasWarned || steps - _lastLook.Steps < StepsBetweenLooks)
        {
            return;
        }

        double step = (run.Time - _lastLook.Time) / (steps - _lastLook.Steps);
        double toGo = (run.Settings.End - run.Time) / step;
        _lastLook = (steps, run.Time);
        const double FarBelow = 10;
        _hasWarned = toGo > MaxStepsToGo && step < run.Settings.Options.MaxStep / FarBelow && run.State.Length > 0;
        if (_hasWarned && run.Programs.Equations.ContinuousStates[Roughest(step)] is var state)
        {
            warn(state.Block.Problem(
                $"at t = {Faults.Show(run.Time)}, steps are down to {Faults.Show(step, digits: 1)} s, most of all for "
                + $"the state '{state.Name}', and the run will need about {Faults.Show(toGo, digits: 1)} more; "
                + "if a force there jumps in a way that cannot be located, as v / norm(v) does, smooth it; "
                + "if the model is stiff, use auto, radau or bdf",
                severity: Severity.Warning));
        }
    }

    /// <summary>The state whose rate changes most, in tolerances, a few steps ahead.</summary>
    private int Roughest(double step)
    {
        InterpretedRoutine derivatives = run.Programs.Derivatives.Interpret(run.Memory);
        double[] now = [.. derivatives.Evaluate(run.Time, run.State)];
        const int StepsAhead = 30;
        double[] ahead = derivatives.Evaluate(run.Time, [.. run.State.Zip(now, (x, rate) => x + StepsAhead * step * rate)]);
        return Enumerable.Range(0, now.Length).MaxBy(i => Math.Abs(ahead[i] - now[i]) / run.Tolerance.At(i, run.State[i]));
    }
}
