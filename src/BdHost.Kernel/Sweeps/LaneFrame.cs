using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace BdHost.Kernel;

/// <summary>
/// The <see cref="QuietSteps"/> of several runs at once. It is a <see cref="StepFrame"/> with a SIMD lane for each run, and each
/// has its own time and step size.
/// </summary>
internal sealed unsafe class LaneFrame
{
    public const int Width = MachineCode.Lanes;

    /// <summary>After this many rejections in a row the run's own solver takes over, as it can find out why.</summary>
    private const double MostRejections = 3;
    private const double PerOrder = 1.0 / 5;

    private readonly LaneCode _code;
    private readonly FramePlaces _places;
    private readonly RunSettings _settings;
    private readonly AlignedVectors _buffers;
    private readonly double* _frame, _held, _watched, _peaks, _attemptScratch, _watchScratch, _frequencyScratch;
    private readonly double* _limits, _attemptsLeft, _rejections, _frequency, _isUnquiet;
    private readonly StepMemory<LaneNumbers>* _memory;
    private readonly double[] _column;
    private readonly bool _watches;

    public LaneFrame(LaneCode code, RunState like)
    {
        (_code, _settings) = (code, like.Settings);
        _places = new FramePlaces(like.State.Length);
        _column = new double[_places.Size];
        _watches = !code.Watch.Program.Results[0].Is(1);
        const int OwnSlots = 8;
        int slots = Math.Max(Math.Max(code.Watch.Program.Layout.StateCount, like.Held.Length), OwnSlots);
        int scratch =
            Math.Max(Math.Max(code.Attempt.Scratch.Length, code.WatchCode.Scratch.Length), code.Frequency?.Scratch.Length ?? 0);
        _buffers = new AlignedVectors(8, Math.Max(slots * Width, scratch));
        _frame = _buffers[0];
        _held = _buffers[1];
        _watched = _buffers[2];
        _peaks = _buffers[3];
        code.Attempt.Scratch.CopyTo(_buffers.AsSpan(_attemptScratch = _buffers[4]));
        code.WatchCode.Scratch.CopyTo(_buffers.AsSpan(_watchScratch = _buffers[5]));
        _frequencyScratch = _buffers[6];
        code.Frequency?.Scratch.CopyTo(_buffers.AsSpan(_frequencyScratch));
        _limits = _buffers[7];
        _attemptsLeft = _limits + Width;
        _rejections = _limits + 2 * Width;
        _frequency = _limits + 3 * Width;
        _isUnquiet = _limits + 4 * Width;
        _memory = (StepMemory<LaneNumbers>*)(_limits + 5 * Width);
        Vector512.Create(like.Tolerance.Relative).Store(_frame + _places.Relative * Width);
    }

    /// <summary>How many more attempts a lane makes before it waits to be looked at.</summary>
    public ref double AttemptsLeft(int lane) => ref _attemptsLeft[lane];

    /// <summary>Whether a lane's next step is one that its run must take itself.</summary>
    public bool NeedsAttention(int lane) => _isUnquiet[lane] != 0 || _rejections[lane] >= MostRejections;

    /// <summary>Takes over a run at its present.</summary>
    public void Load(int lane, Lane own)
    {
        RunState run = own.Run;
        (_frame[_places.From * Width + lane], _limits[lane], _rejections[lane]) = (run.Time, own.Limit, 0);
        Scatter(run.State, _frame, lane);
        Scatter(own.Slope, _frame + _places.FirstSlope * Width, lane);
        Scatter(run.Tolerance.Absolute, _frame + _places.Absolute * Width, lane);
        Scatter(run.State, _peaks, lane);
        Scatter(run.Held, _held, lane);
        StepWatch.Load(_code.Watch, _frame + lane, Width, own.Stepper.Events?.Guards, own.Stepper.Summariser);
        ref StepMemory<OneNumber> memory = ref own.Control.Memory;
        Scatter([memory.Step.Value, memory.LastExcess.Value, memory.GrowthLimit.Value], (double*)_memory, lane);
    }

    /// <summary>Gives a run back, at the start of the step that its lane was to take next.</summary>
    public void Unload(int lane, Lane own)
    {
        RunState run = own.Run;
        run.Time = _frame[_places.From * Width + lane];
        Gather(_frame, lane, run.State);
        run.Tolerance.Scales?.Observe(Gather(_peaks, lane, _column));
        own.Stepper.Summariser?.Adopt(_frame + _code.Watch.Totals * Width + lane, Width);
        double* memory = (double*)_memory + lane;
        own.Control.Memory =
            new() { Step = new(memory[0]), LastExcess = new(memory[Width]), GrowthLimit = new(memory[2 * Width]) };
        run.RestartSolver();
    }

    /// <summary>As <see cref="IExplicitPair.Stiffness"/>, from a lane's last attempt.</summary>
    public double Stiffness(int lane, Tolerance tolerance)
    {
        double[] Part(int place) => Gather(_frame + place * Width, lane, new double[_places.Size]);
        double step = Math.Min(((double*)_memory)[lane], _settings.Options.MaxStep);
        return step * IExplicitPair.FastestRate(
            tolerance, Part(_places.End), Part(_places.LastSlope), Part(_places.InnerState), Part(_places.InnerSlope));
    }

    /// <summary>
    /// Steps all lanes until some busy one reaches its limit, needs attention or is due for a look, and says which.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Integrate(ulong busy)
    {
        double* frame = _frame, from = frame + _places.From * Width, to = from + Width, end = frame + _places.End * Width;
        double* errors = frame + _places.Error * Width;
        while (true)
        {
            PlanEnd(from, to);
            Run(_code.Attempt, end, _attemptScratch);
            Lanes isAccepted = Vector512.LessThanOrEqual(Vector512.Load(errors), Lanes.One), isUnquiet = Lanes.Zero;
            if (_watches)
            {
                Run(_code.WatchCode, _watched, _watchScratch);
                isUnquiet = isAccepted & Vector512.Equals(Vector512.Load(_watched), Lanes.Zero);
                isAccepted = Vector512.AndNot(isAccepted, isUnquiet);
                Keep(isAccepted, _watched + Width, frame + _code.Watch.Totals * Width,
                    _code.Watch.Tolerances - _code.Watch.Totals);
            }

            Lanes isRejected = ~(isAccepted | isUnquiet);
            Judge(from, to, errors, isAccepted, isRejected);
            Keep(isAccepted, end, frame, 2 * _places.Size);
            Keep(isAccepted, to, from, 1);
            if (_settings.ScalesToStates)
            {
                FitTolerances();
            }

            Lanes left = Vector512.Load(_attemptsLeft) - Lanes.One, rejections =
                isRejected & (Vector512.Load(_rejections) + Lanes.One);
            left.Store(_attemptsLeft);
            rejections.Store(_rejections);
            Lanes isWaiting = isUnquiet | Vector512.Equals(Vector512.Load(from), Vector512.Load(_limits))
                | Vector512.LessThanOrEqual(left, Lanes.Zero)
                    | Vector512.GreaterThanOrEqual(rejections, Vector512.Create(MostRejections));
            ulong waiting = isWaiting.ExtractMostSignificantBits() & busy;
            if (waiting != 0)
            {
                (isUnquiet & Lanes.One).Store(_isUnquiet);
                return waiting;
            }
        }
    }

    private static void Scatter(ReadOnlySpan<double> values, double* buffer, int lane)
    {
        for (int i = 0; i < values.Length; i++)
        {
            buffer[i * Width + lane] = values[i];
        }
    }

    private static double[] Gather(double* buffer, int lane, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = buffer[i * Width + lane];
        }

        return values;
    }

    /// <summary>Copies some slots, in the chosen lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(Lanes chosen, double* source, double* target, int count)
    {
        for (nint i = 0; i < count * Width; i += Width)
        {
            Vector512.ConditionalSelect(chosen, Vector512.Load(source + i), Vector512.Load(target + i)).Store(target + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(MachineCode code, double* results, double* scratch)
    {
        foreach (Method method in code.Methods)
        {
            method(0, ref *_frame, ref *_held, ref *results, ref *scratch, []);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlanEnd(double* from, double* to)
    {
        Lanes longest = Vector512.Create(_settings.Options.MaxStep);
        if (_code.Frequency is { } frequency)
        {
            Run(frequency, _frequency, _frequencyScratch);
            Lanes bound = Vector512.Create(StepBound.MostTurn) / Vector512.Load(_frequency);
            longest = Vector512.ConditionalSelect(
                Vector512.GreaterThan(bound, Vector512.Create(_settings.ShortestBound)), Vector512.MinNative(bound, longest),
                    longest);
        }

        StepRule.End(new(Vector512.Load(from)), new(Vector512.Load(_limits)), _memory->Step, new(longest)).Values.Store(to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(double* from, double* to, double* errors, Lanes isAccepted, Lanes isRejected)
    {
        LaneNumbers taken = new(Vector512.Load(to) - Vector512.Load(from)), error = new(Vector512.Load(errors));
        StepMemory<LaneNumbers> before = *_memory, after = before;
        StepRule.Accept(ref after, taken, error, LaneNumbers.Of(_settings.Options.MaxStep), PerOrder);
        Lanes shortened = (LaneNumbers.Min(taken, before.Step) * StepRule.Shrinkage(error, PerOrder)).Values;
        _memory->Step = new(Vector512.ConditionalSelect(
            isAccepted, after.Step.Values, Vector512.ConditionalSelect(isRejected, shortened, before.Step.Values)));
        _memory->LastExcess = new(Vector512.ConditionalSelect(isAccepted, after.LastExcess.Values, before.LastExcess.Values));
        _memory->GrowthLimit = new(Vector512.ConditionalSelect(
            isAccepted, after.GrowthLimit.Values, Vector512.ConditionalSelect(isRejected, Lanes.One, before.GrowthLimit.Values)));
    }

    /// <summary>As <see cref="StateScales.Observe"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitTolerances()
    {
        double* absolute = _frame + _places.Absolute * Width;
        for (nint i = 0; i < _places.Size * Width; i += Width)
        {
            Lanes peak =
                Vector512.MaxNative(Vector512.Abs(Vector512.Load(_peaks + i)), Vector512.Abs(Vector512.Load(_frame + i)));
            peak.Store(_peaks + i);
            Lanes fitted = Vector512.MinNative(peak, Lanes.One) * _settings.Options.AbsoluteTolerance;
            Vector512.MaxNative(Vector512.Load(absolute + i), fitted).Store(absolute + i);
        }
    }
}
