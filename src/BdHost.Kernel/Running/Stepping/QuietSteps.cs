using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Takes steps, and the ticks of the fastest clock, for as long as their compiled programs say that nothing else is needed. They
/// are the very steps that the <see cref="Stepper"/> would take, to the bit, and the first that needs attention is left to it.
/// </summary>
internal sealed unsafe class QuietSteps(
    RunState run, CompiledDormandPrince solver, StepWatch? watch, StepBound bound, Instants instants, CrossingSearch? search,
    DelayRecorder? delays, Summariser? summariser, DisplayRecorder? displays)
{
    /// <summary>Compiling a tick takes about as long as it saves in this many.</summary>
    private const int TicksWorthCompiling = 5000;

    private readonly StepFrame _frame = run.Frame!;
    private readonly Guards? _guards = instants.Events?.Guards;
    private readonly Timetable _timetable = instants.Timetable;
    private int _clock = -1;
    private QuietTicks? _ticks;

    /// <summary>Compiles the tick of the fastest clock, if the run is long enough to gain by that.</summary>
    public void ChooseClock()
    {
        int clock = _timetable.FastestClock;
        if (clock == _clock || clock < 0)
        {
            return;
        }

        if (Math.Max(run.Settings.Span / _timetable.ClockAt(clock).Period, instants.TickCount) > TicksWorthCompiling)
        {
            _clock = clock;
            _ticks = run.Programs.Steps.TickOf(clock) is { } program ? new QuietTicks(program, _frame, run.Memory) : null;
        }
    }

    /// <summary>Goes on from the present, and says how many steps it took.</summary>
    /// <param name="end">Where the run is to pause.</param>
    /// <param name="row">When the next row is due.</param>
    /// <param name="most">The most steps to take.</param>
    public int Run(double end, double row, int most)
    {
        StepControl control = solver.Control;
        most = (int)Math.Min(most, solver.Allowance);
        if (most <= 0 || control.Step == 0 || delays is { LongSteps.KeepsWithinDelays: false })
        {
            return 0;
        }

        if (_clock != _timetable.FastestClock)
        {
            ChooseClock();
        }

        // Steps may reach for the limit, but one that ends near it or near a row needs attention.
        QuietTicks? ticks = _ticks;
        double instant = ticks is null ? _timetable.Next : _timetable.NextBesides(_clock);
        double limit = run.Settings.Earlier(delays is null ? instant : Scalars.Min(instant, delays.NextBreak), end);
        double until = run.Settings.WellBefore(Scalars.Min(limit, row));

        double period = 0;
        double offset = double.PositiveInfinity;
        double ticksBefore = 0;
        if (ticks is not null)
        {
            (period, offset, ticksBefore) = _timetable.ClockAt(_clock);
        }

        double ticksPassed = ticksBefore;
        double nextTick = offset + (ticksPassed + 1) * period;
        double time = run.Time;
        bool isBounded = bound.IsAny;
        watch?.Load(_guards, summariser);
        solver.Prepare();

        int count = 0;
        for (; count < most; count++)
        {
            double reach = nextTick < until ? nextTick : limit;
            double to = control.PlanEnd(time, isBounded ? bound.Limit(time, _frame[FramePlaces.Start], reach) : reach);
            bool endsOnTick = to == nextTick;
            if (!(to < until) || (ticks is not null && !endsOnTick && !(to < nextTick - run.Settings.Window(to))))
            {
                break;
            }

            double error = solver.Attempt(to);
            if (!(error <= 1) || (watch is not null && !IsQuiet(watch, time, to)) || (endsOnTick && !ticks!.Try()))
            {
                break;
            }

            watch?.KeepTotals();
            if (displays is not null)
            {
                RecordStep(displays, time, to);
            }

            solver.Pass(to, error);
            time = to;
            if (endsOnTick)
            {
                ticks!.Pass();
                nextTick = offset + (++ticksPassed + 1) * period;
                if (displays is not null && ticks.ChangesDisplays)
                {
                    displays.RecordAt(time, _frame[FramePlaces.Start]);
                }
            }
        }

        if (count > 0)
        {
            Publish(count, (long)(ticksPassed - ticksBefore));
        }

        return count;
    }

    /// <summary>Watches the attempt in the frame. If it needs no attention, the delays have recorded it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsQuiet(StepWatch watch, double from, double to) =>
        (watch.Run() || (_guards is { HasCrossingOnZero: true } && OnlyLeavesZero(watch, from, to)))
        && (delays is null || delays.TryRecordQuietStep(from, to, watch));

    /// <summary>A step after an event starts with a function on zero, and may be quiet once that has a side again.</summary>
    private bool OnlyLeavesZero(StepWatch watch, double from, double to)
    {
        if (search?.TryDepartures(from, to, watch) != true)
        {
            return false;
        }

        watch.Load(_guards, summariser: null);
        if (!watch.Run())
        {
            return false;
        }

        _guards!.EndStep(to);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RecordStep(DisplayRecorder displays, double from, double to)
    {
        run.Time = from;
        _frame.IsTaken = true;
        displays.RecordStep(from, to);
    }

    /// <summary>Brings the rest of the run up to where the solver is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Publish(int steps, long ticks)
    {
        run.Time = solver.Time;
        Scalars.Copy(_frame[FramePlaces.Start], run.State);
        _frame.IsTaken = false;
        solver.Allowance -= steps;
        summariser?.Adopt(_frame.Numbers + watch!.Program.Totals, stride: 1);
        if (ticks > 0)
        {
            instants.TickCount += ticks;
            run.Evaluations += ticks;
            _timetable.SkipTicks(_clock, passed: _timetable.ClockAt(_clock).Passed + ticks);
        }
    }
}
