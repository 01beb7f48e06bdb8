namespace BdHost.Kernel;

/// <summary>
/// The short way through the commonest hybrid case: a clock so fast that one step spans its period, and nothing else to attend
/// to. Each step and its tick are then one emitted method. The numbers are those of the long way, to the bit; a step that is
/// rejected, or anything not finite, is left for the long way to deal with.
/// </summary>
internal sealed class TickRunner
{
    private readonly RunState _run;
    private readonly Timetable _timetable;
    private readonly int _clock;
    private readonly Routine _routine;
    private readonly int[] _slots;
    private readonly double[] _inputs;

    private TickRunner(RunState run, Timetable timetable, int clock, TickCode code)
    {
        (_run, _timetable, _clock, _slots) = (run, timetable, clock, code.Slots);
        _routine = code.Program.Bind(run.Memory);
        _inputs = new double[code.Program.Layout.StateCount];
        var tolerance = new Tolerance(run.Settings.Options);
        (_inputs[^2], _inputs[^1]) = (tolerance.Relative, tolerance.Absolute);
    }

    /// <summary>A runner for the fastest clock, if the run has enough ticks to repay compiling one.</summary>
    public static TickRunner? For(RunState run, Timetable timetable)
    {
        const int FewestTicks = 5000;
        int clock = timetable.IsDue.Length - 1;
        for (int i = 0; i < timetable.IsDue.Length; i++)
        {
            clock = timetable.ClockAt(i).Period < timetable.ClockAt(clock).Period ? i : clock;
        }

        bool isWorthIt = clock >= 0 && InlinedStepper(run) is not null
            && timetable.ClockAt(clock).Period * FewestTicks < run.Settings.End - run.Settings.Start;
        return isWorthIt && run.Programs.Inlined.ToTickOf(clock) is { } code ? new TickRunner(run, timetable, clock, code) : null;
    }

    /// <summary>Passes ticks that come before a time and before any other instant, and says how many.</summary>
    public int Run(double until, long most)
    {
        (double period, double offset, double passed) = _timetable.ClockAt(_clock);
        until = Math.Min(until, _timetable.NextBesides(_clock));
        until = Math.Min(until - 32 * _run.Settings.Rounding(until), _run.Time + most * period);
        if (InlinedStepper(_run) is not { } solver || !(Math.Min(solver.Control.Step, solver.Control.MaxStep) > period * 1.001))
        {
            return 0;
        }

        double[] inputs = _inputs, outputs = _routine.Values, held = _run.Held;
        (int[] slots, int size, int count, double time) = (_slots, _run.State.Length, 0, _run.Time);
        _run.State.CopyTo(inputs, 0);
        for (double next; (next = offset + (passed + count + 1) * period) < until; count++, time = next)
        {
            (inputs[2 * size], inputs[2 * size + 1]) = (time, next);
            _routine.Run(0, inputs, outputs);
            if (!(outputs[0] <= 1))
            {
                break;
            }

            for (int i = 0; i < size; i++)
            {
                inputs[i] = outputs[1 + i];
            }

            for (int i = 0; i < slots.Length; i++)
            {
                held[slots[i]] = outputs[1 + size + i];
            }
        }

        if (count > 0)
        {
            _run.Time = time;
            inputs.AsSpan(0, size).CopyTo(_run.State);
            _timetable.Pass();
            _run.Solver.Restart(time, _run.State);
        }

        return count;
    }

    private static InlinedRungeKutta? InlinedStepper(RunState run) =>
        ((run.Solver as AutoSolver)?.Current ?? run.Solver) as InlinedRungeKutta;
}
