using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace BdHost.Kernel;

/// <summary>The <see cref="QuietTicks"/> of several runs at once. Each run may give the clock a period of its own.</summary>
internal sealed class LaneTicks
{
    // The slots of the timing. A tick after Until is too near some other instant, or the end, to be taken alone.
    private const int Period = 0;
    private const int Offset = 1;
    private const int Passed = 2;
    private const int Next = 3;
    private const int Until = 4;
    private const int Limit = 5;
    private const int TimingSlots = 6;

    private readonly int _clock;
    private readonly int[] _heldSlots;
    private readonly int _stateCount;
    private readonly LaneRoutine _routine;
    private readonly LaneSlots _timing, _held, _slopes;

    public LaneTicks(int clock, TickProgram tick, LaneSlots frame, FramePlaces places, LaneSlots held, LaneAllocator memory)
    {
        _clock = clock;
        _heldSlots = tick.Slots;
        _stateCount = places.Size;
        _routine = new LaneRoutine(tick.InLanes, frame, held, memory.Allocate(tick.Program.Count), memory);
        _timing = memory.Allocate(TimingSlots);
        _held = held;
        _slopes = frame.From(places.FirstSlope);
    }

    /// <summary>Takes over a run's clock.</summary>
    public void Load(int lane, RunState run, Timetable timetable)
    {
        (double period, double offset, double passed) = timetable.ClockAt(_clock);
        double limit = run.Settings.Earlier(timetable.NextBesides(_clock), run.Settings.End);
        _timing.Scatter(lane, [period, offset, passed, offset + (passed + 1) * period, run.Settings.WellBefore(limit), limit]);
    }

    /// <summary>Gives a run back its clock, and what the ticks have changed.</summary>
    public void Unload(int lane, RunState run, Timetable timetable)
    {
        timetable.SkipTicks(_clock, passed: _timing[Passed, lane]);
        foreach (int slot in _heldSlots)
        {
            run.Held[slot] = _held[slot, lane];
        }
    }

    /// <summary>Passes the plain ticks on which steps have just ended, and moves those lanes' limits on.</summary>
    /// <param name="isAccepted">The lanes that have taken a step.</param>
    /// <param name="time">Where each lane now is.</param>
    /// <param name="limit">Where each lane's present stretch ends.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(Lanes isAccepted, in Lanes time, ref Lanes limit)
    {
        Lanes ticks = isAccepted & Vector512.Equals(time, _timing[Next]) & Vector512.LessThan(time, _timing[Until]);
        if (ticks.ExtractMostSignificantBits() == 0)
        {
            return;
        }

        _routine.Run();
        ticks = Vector512.AndNot(ticks, Vector512.Equals(_routine.Results[TickProgram.IsPlain], Lanes.Zero));
        LaneSlots slopes = _routine.Results.From(TickProgram.FirstSlope);
        LaneSlots values = slopes.From(_stateCount);
        _slopes.Take(slopes, _stateCount, ticks);
        for (int i = 0; i < _heldSlots.Length; i++)
        {
            _held.From(_heldSlots[i]).Take(values.From(i), 1, ticks);
        }

        _timing[Passed] += ticks & Lanes.One;
        _timing[Next] = _timing[Offset] + (_timing[Passed] + Lanes.One) * _timing[Period];
        limit = Vector512.ConditionalSelect(ticks, Vector512.MinNative(_timing[Next], _timing[Limit]), limit);
    }
}
