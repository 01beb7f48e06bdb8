using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace BdHost.Kernel;

/// <summary>
/// The <see cref="QuietSteps"/> of several runs at once. It is a <see cref="StepFrame"/> with a SIMD lane for each run, and each
/// has its own time and step size. A step is an <see cref="Attempt"/> and then a <see cref="Conclude"/>.
/// </summary>
internal sealed unsafe class LaneFrame
{
    public const int Width = LaneSlots.Width;

    /// <summary>After this many rejections in a row the run's own solver takes over, as it can find out why.</summary>
    private const double MaxRejections = 3;

    /// <summary>One over the order of Dormand-Prince's error.</summary>
    private const double PerOrder = 1.0 / 5;

    // The slots of the step control. The first three are a StepMemory.
    private const int Step = 0;
    private const int LastExcess = 1;
    private const int GrowthLimit = 2;
    private const int Limit = 3;
    private const int AttemptsToLook = 4;
    private const int Rejections = 5;
    private const int IsUnquiet = 6;
    private const int ControlSlots = 7;

    private readonly LaneAllocator _memory = new();
    private readonly FramePlaces _places;
    private readonly RunSettings _settings;
    private readonly WatchProgram _watchProgram;
    private readonly LaneSlots _frame, _held, _peaks, _control;
    private readonly LaneRoutine _attempt;
    private readonly LaneRoutine? _watch, _frequency;
    private readonly LaneTicks? _ticks;
    private readonly double[] _column;

    /// <param name="code">The compiled step.</param>
    /// <param name="example">A run that has begun. Its fastest clock is the one that ticks in the lanes.</param>
    public LaneFrame(LaneCode code, Lane example)
    {
        RunState run = example.Run;
        _settings = run.Settings;
        _places = new FramePlaces(run.State.Length);
        _column = new double[_places.Size];
        _watchProgram = code.Watch;
        _frame = _memory.Allocate(code.Watch.Program.Layout.StateCount);
        _held = _memory.Allocate(run.Held.Length);
        _peaks = _memory.Allocate(_places.Size);
        _control = _memory.Allocate(ControlSlots);
        _frame[_places.Relative] = Vector512.Create(run.Tolerance.Relative);

        LaneRoutine? Bind(MachineCode? routine, int results) =>
            routine is null ? null : new LaneRoutine(routine, _frame, _held, _memory.Allocate(results), _memory);
        _attempt = new LaneRoutine(code.Attempt, _frame, _held, _frame.From(_places.End), _memory);
        _watch = Bind(code.WatchCode, code.Watch.Program.Count);
        _frequency = Bind(code.Frequency, 1);
        if (example.Stepper.Timetable.FastestClock is >= 0 and int clock && run.Programs.Steps.TickOf(clock) is { } tick)
        {
            _ticks = new LaneTicks(clock, tick, _frame, _places, _held, _memory);
        }
    }

    /// <summary>How many more attempts a lane makes before it waits to be looked at.</summary>
    public ref double AttemptsLeft(int lane) => ref _control[AttemptsToLook, lane];

    /// <summary>Whether a lane's next step is one that its run must take itself.</summary>
    public bool NeedsAttention(int lane) => _control[IsUnquiet, lane] != 0 || _control[Rejections, lane] >= MaxRejections;

    /// <summary>Takes over a run at its present.</summary>
    public void Load(int lane, Lane own)
    {
        RunState run = own.Run;
        _frame[_places.From, lane] = run.Time;
        _frame.From(FramePlaces.Start).Scatter(lane, run.State);
        _frame.From(_places.FirstSlope).Scatter(lane, own.Slope);
        _frame.From(_places.Absolute).Scatter(lane, run.Tolerance.Absolute);
        _peaks.Scatter(lane, run.State);
        _held.Scatter(lane, run.Held);
        StepWatch.Load(_watchProgram, _frame.First + lane, Width, own.Stepper.Events?.Guards, own.Stepper.Summariser);
        _ticks?.Load(lane, run, own.Stepper.Timetable);

        ref StepMemory<OneNumber> memory = ref own.Control.Memory;
        _control[Step, lane] = memory.Step.Value;
        _control[LastExcess, lane] = memory.LastExcess.Value;
        _control[GrowthLimit, lane] = memory.GrowthLimit.Value;
        _control[Limit, lane] = own.Limit;
        _control[Rejections, lane] = 0;
    }

    /// <summary>Gives a run back, at the start of the step that its lane was to take next.</summary>
    public void Unload(int lane, Lane own)
    {
        RunState run = own.Run;
        run.Time = _frame[_places.From, lane];
        _frame.From(FramePlaces.Start).Gather(lane, run.State);
        run.Tolerance.Scales?.Observe(_peaks.Gather(lane, _column));
        own.Stepper.Summariser?.Adopt(_frame.From(_watchProgram.Totals).First + lane, Width);
        _ticks?.Unload(lane, run, own.Stepper.Timetable);

        ref StepMemory<OneNumber> memory = ref own.Control.Memory;
        memory.Step = new(_control[Step, lane]);
        memory.LastExcess = new(_control[LastExcess, lane]);
        memory.GrowthLimit = new(_control[GrowthLimit, lane]);
        run.RestartSolver();
    }

    /// <summary>As <see cref="IExplicitPair.Stiffness"/>, from a lane's last attempt.</summary>
    public double Stiffness(int lane, Tolerance tolerance)
    {
        double[] Part(int place) => _frame.From(place).Gather(lane, new double[_places.Size]);
        double step = Math.Min(_control[Step, lane], _settings.Options.MaxStep);
        return step * IExplicitPair.FastestRate(
            tolerance, Part(_places.End), Part(_places.LastSlope), Part(_places.InnerState), Part(_places.InnerSlope));
    }

    /// <summary>Tries a step in every lane, busy or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Attempt()
    {
        _frequency?.Run();
        Lanes longest = Vector512.Create(_settings.Options.MaxStep);
        if (_frequency is not null)
        {
            Lanes bound = Vector512.Create(StepBound.MaxTurn) / _frequency.Results[0];
            Lanes canBeFollowed = Vector512.GreaterThan(bound, Vector512.Create(_settings.ShortestBound));
            longest = Vector512.ConditionalSelect(canBeFollowed, Vector512.MinNative(bound, longest), longest);
        }

        _frame[_places.To] =
            StepRule.End<LaneNumbers>(new(_frame[_places.From]), new(_control[Limit]), new(_control[Step]), new(longest)).Values;
        _attempt.Run();
        _watch?.Run();
    }

    /// <summary>
    /// Keeps the steps that were accurate and quiet, and plans the next. It gives a bit for each lane that now waits for its run:
    /// it has reached its limit, needs attention or is due for a look.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Conclude()
    {
        LaneSlots frame = _frame;
        LaneSlots control = _control;
        FramePlaces places = _places;
        Lanes isAccurate = Vector512.LessThanOrEqual(frame[places.Error], Lanes.One);
        Lanes isUnquiet = Lanes.Zero;
        if (_watch is not null)
        {
            isUnquiet = isAccurate & Vector512.Equals(_watch.Results[WatchProgram.IsQuiet], Lanes.Zero);
            frame.From(_watchProgram.Totals).Take(
                _watch.Results.From(WatchProgram.FirstTotal), _watchProgram.TotalCount, Vector512.AndNot(isAccurate, isUnquiet));
        }

        Lanes isAccepted = Vector512.AndNot(isAccurate, isUnquiet);
        PlanNext(taken: frame[places.To] - frame[places.From], frame[places.Error], isAccepted, isAccurate);

        // The end and its slope become the start and its slope.
        frame.Take(frame.From(places.End), 2 * places.Size, isAccepted);
        frame[places.From] = Vector512.ConditionalSelect(isAccepted, frame[places.To], frame[places.From]);
        if (_settings.ScalesToStates)
        {
            FitTolerances();
        }

        control[IsUnquiet] = isUnquiet & Lanes.One;
        control[AttemptsToLook] -= Lanes.One;
        control[Rejections] = Vector512.AndNot(control[Rejections] + Lanes.One, isAccurate);
        _ticks?.Pass(isAccepted, frame[places.From], ref control[Limit]);
        Lanes isWaiting = Vector512.Equals(control[IsUnquiet], Lanes.One)
            | Vector512.Equals(frame[places.From], control[Limit])
            | Vector512.LessThanOrEqual(control[AttemptsToLook], Lanes.Zero)
            | Vector512.GreaterThanOrEqual(control[Rejections], Vector512.Create(MaxRejections));
        return (uint)isWaiting.ExtractMostSignificantBits();
    }

    /// <summary>A step that was accurate but not quiet changes nothing, since its run will take it again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PlanNext(Lanes taken, Lanes error, Lanes isAccepted, Lanes isAccurate)
    {
        LaneSlots control = _control;
        var next = new StepMemory<LaneNumbers>
        {
            Step = new(control[Step]),
            LastExcess = new(control[LastExcess]),
            GrowthLimit = new(control[GrowthLimit]),
        };
        StepRule.Accept(ref next, new(taken), new(error), LaneNumbers.Of(_settings.Options.MaxStep), PerOrder);
        Lanes shrinkage = StepRule.Shrinkage<LaneNumbers>(new(error), PerOrder).Values;
        Lanes shortened = Vector512.MinNative(taken, control[Step]) * shrinkage;
        control[Step] = Vector512.ConditionalSelect(
            isAccepted, next.Step.Values, Vector512.ConditionalSelect(isAccurate, control[Step], shortened));
        control[LastExcess] = Vector512.ConditionalSelect(isAccepted, next.LastExcess.Values, control[LastExcess]);
        control[GrowthLimit] = Vector512.ConditionalSelect(
            isAccepted, next.GrowthLimit.Values, Vector512.ConditionalSelect(isAccurate, control[GrowthLimit], Lanes.One));
    }

    /// <summary>As <see cref="StateScales.Observe"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FitTolerances()
    {
        LaneSlots absolute = _frame.From(_places.Absolute);
        for (int i = 0; i < _places.Size; i++)
        {
            _peaks[i] = Vector512.MaxNative(Vector512.Abs(_peaks[i]), Vector512.Abs(_frame[i]));
            Lanes fitted = Vector512.MinNative(_peaks[i], Lanes.One) * _settings.Options.AbsoluteTolerance;
            absolute[i] = Vector512.MaxNative(absolute[i], fitted);
        }
    }
}
