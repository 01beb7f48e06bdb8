using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Takes steps, and the ticks of the fastest clock, for as long as their compiled programs say that nothing else is needed. They
/// are the very steps that the <see cref="Stepper"/> would take, to the bit; it is left the first that needs attention.
/// </summary>
internal sealed unsafe class QuietSteps(
    RunState run, CompiledDormandPrince solver, StepFrame frame, StepWatch? watch, StepBound bound, Instants instants,
    DelayRecorder? delays, Summariser? summariser)
{
    private (int Clock, FrameRoutine? Routine, int[] Slots, AlignedVectors? Results) _tick = (-1, null, [], null);
    private readonly double* _firstSlope = frame.Numbers + frame.Places.FirstSlope;
    private readonly double[] _held = run.Held;
    private double* _tickResults;

    /// <summary>Compiles now all that <see cref="Run"/> would at its first call.</summary>
    public void Prepare()
    {
        if (instants.Timetable.FastestClock is >= 0 and int clock)
        {
            BindTick(clock);
        }

        Take(0, 0, most: 0, 0, 0, 0);
    }

    /// <summary>Goes on from the present, and says how many steps it took.</summary>
    /// <param name="end">Where the run is to pause.</param>
    /// <param name="row">When the next row is due.</param>
    /// <param name="most">The most steps to take.</param>
    public int Run(double end, double row, int most)
    {
        most = (int)Math.Min(most, solver.Allowance);
        if (most <= 0 || solver.Control.Step == 0 || delays is { LongSteps.KeepsWithinDelays: false }
            || instants.Events is { Guards.HasOneOnZero: true })
        {
            return 0;
        }

        Timetable timetable = instants.Timetable;
        int clock = timetable.FastestClock;
        bool ticks = clock >= 0 && BindTick(clock);
        double instant = Scalars.Min(ticks ? timetable.NextBesides(clock) : timetable.Next, delays?.NextBreak ?? double.MaxValue);
        double limit = run.Settings.Earlier(instant, end), until = Scalars.Min(limit, row);
        if (watch is not null)
        {
            StepWatch.Load(watch.Program, frame.Numbers, 1, instants.Events?.Guards, summariser);
        }

        solver.Prepare();
        (double period, double offset, double passed) = ticks ? timetable.ClockAt(clock) : (0, double.PositiveInfinity, 0);
        (int count, double nowPassed) = Take(limit, until - 2 * run.Settings.Window(until), most, period, offset, passed);
        if (count > 0)
        {
            run.Time = solver.Time;
            solver.State.CopyTo(run.State);
            solver.Allowance -= count;
            summariser?.Adopt(frame.Numbers + watch!.Program.Totals, 1);
        }

        if (nowPassed > passed)
        {
            instants.TickCount += (long)(nowPassed - passed);
            run.Evaluations += (long)(nowPassed - passed);
            timetable.Pass();
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, double Passed) Take(double limit, double until, int most, double period, double offset, double passed)
    {
        StepControl control = solver.Control;
        (int count, double time, double tick) = (0, solver.Time, offset + (passed + 1) * period);
        ReadOnlySpan<double> state = frame[FramePlaces.Start];
        for (bool isBounded = bound.IsAny; count < most; count++)
        {
            double reach = tick < until ? tick : limit;
            double end = control.PlanEnd(time, isBounded ? bound.Limit(time, state, reach) : reach);
            if (!(end < until) || (end != tick && tick < double.MaxValue && !(end < tick - run.Settings.Window(end))))
            {
                break;
            }

            double error = solver.Attempt(end);
            if (!(error <= 1) || (watch is not null && !Watch(time, end)) || (end == tick && !IsPlainTick()))
            {
                break;
            }

            watch?.KeepTotals();
            solver.Pass(end, error);
            time = end;
            if (end == tick)
            {
                PassTick();
                tick = offset + (++passed + 1) * period;
            }
        }

        return (count, passed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Watch(double from, double to) =>
        watch!.Run() && (delays is null
            || (!delays.LongSteps.IsNearLongest(to - from)
                && delays.TryRecord(from, to, watch.Results[watch.Program.DelaySamples..])));

    /// <summary>Works out the tick at the end of the attempt, and says whether it has no other effects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainTick()
    {
        _tick.Routine!.Run();
        return *_tickResults != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassTick()
    {
        double* results = _tickResults + 1, slope = _firstSlope;
        for (double* end = slope + frame.Places.Size; slope < end;)
        {
            *slope++ = *results++;
        }

        double[] held = _held;
        foreach (int slot in _tick.Slots)
        {
            held[slot] = *results++;
        }
    }

    private bool BindTick(int clock)
    {
        if (_tick.Clock != clock)
        {
            _tick = (clock, null, [], null);
            if (run.Programs.Steps.TickOf(clock) is { } program)
            {
                var results = new AlignedVectors(1, program.Program.Count);
                _tickResults = results[0];
                _tick = (clock, new FrameRoutine(program.Program.Bind(run.Memory), frame, _tickResults), program.Slots, results);
            }
        }

        return _tick.Routine is not null;
    }
}
