using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>Feeds a run's delay lines, and carries each discontinuity through them.</summary>
internal sealed class DelayRecorder
{
    // A kink moves up one derivative with each pass through a delay and a state; by now no method here can feel it.
    private const int LastGeneration = 8;

    /// <summary>
    /// A jump that nothing marks leaves one piece rough. This many in one step mean a signal too fast to follow.
    /// </summary>
    private const int MaxRoughPieces = 100;

    private readonly RunState _run;
    private readonly List<DelayLine> _lines;
    private readonly StepSampler[] _samplers;
    private readonly InterpretedRoutine[] _settings;
    private readonly SignalTolerance _tolerance;
    private readonly bool[] _isInputHeld;
    private readonly bool _drivesMotion;
    private double _residue;
    private bool _hasWarned;

    public DelayRecorder(RunState run)
    {
        _run = run;
        _tolerance = run.Settings.SignalTolerance;
        _lines = run.Memory.Delays;
        _samplers = Array.ConvertAll(run.Programs.DelaySources, source => new StepSampler(run, source));
        _settings = [.. run.Programs.Equations.Delays.Select(
            delay => new GraphProgram([.. delay.Time, .. delay.Initial], run.Programs.Layout).Interpret(run.Memory))];
        _isInputHeld = Array.ConvertAll(run.Programs.DelaySources,
            source => !Array.Exists(source.Results, value => value.DependsOn(Dependence.Continuous)));
        _drivesMotion = DrivesMotion(run.Programs);
        LongSteps = new LongSteps(run, _lines, _samplers);
    }

    public LongSteps LongSteps { get; }

    private ReadOnlySpan<DelayLine> Lines => CollectionsMarshal.AsSpan(_lines);

    public double NextBreak
    {
        get
        {
            double next = double.PositiveInfinity;
            foreach (DelayLine line in Lines)
            {
                next = Scalars.Min(next, line.NextBreak);
            }

            return next;
        }
    }

    /// <summary>Whether a break reaches an output at the present, as one does at once where there is no delay.</summary>
    public bool HasBreakDue => NextBreak <= _run.Time + _run.Settings.Rounding(_run.Time);

    /// <summary>Whether a delay varies, and so may be zero at any time, the start included.</summary>
    public bool HasVaryingDelay => _lines.Exists(static line => line.Varies);

    public FlatBlock BlockWithBreakDue => BlockOf(_lines.FindIndex(line => line.NextBreak == NextBreak));

    public void Reset()
    {
        _lines.Clear();
        foreach (DelayEquations delay in _run.Programs.Equations.Delays)
        {
            double[] settings = _settings[_lines.Count].Evaluate(_run.Time, _run.State);
            if (!(settings[0] >= 0))
            {
                throw new DiagnosticException([delay.Block.Problem("the delay must not be negative")]);
            }

            var line = new DelayLine(Resolvable(settings[0]), delay.Source.Length, varies: delay.Varying.Length > 0);
            settings.AsSpan(1).CopyTo(line.Initial);
            line.Initial.CopyTo(line.Latest);
            line.MarkBreak(_run.Time, 0);
            _lines.Add(line);
        }

        LongSteps.Reset();
    }

    /// <summary>Refuses a change of params that would change a delay, whose past has been kept for the old one.</summary>
    public void RequireSameDelays()
    {
        for (int line = 0; line < _lines.Count; line++)
        {
            if (Resolvable(_settings[line].Evaluate(_run.Time, _run.State)[0]) != _lines[line].Delay)
            {
                throw RunState.Failure(BlockOf(line), _run.Time,
                    "its delay cannot change in mid-run; start again, or use a delay that takes its time as an input");
            }
        }
    }

    /// <summary>Records a watched step, unless it needs attention.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRecordQuietStep(double from, double to, StepWatch watch) =>
        !LongSteps.IsNearLongest(to - from) && TryRecord(from, to, watch.Results[watch.Program.DelaySamples..]);

    /// <summary>Records a whole step from samples of every line, unless one is too rough for a single piece.</summary>
    private bool TryRecord(double from, double to, ReadOnlySpan<double> samples)
    {
        ReadOnlySpan<DelayLine> lines = Lines;
        ReadOnlySpan<double> rest = samples;
        bool isSmooth = true;
        foreach (DelayLine line in lines)
        {
            isSmooth &= line.Propose(from, to, rest, _tolerance);
            rest = rest[(line.Width * Chebyshev.Count)..];
        }

        if (!isSmooth)
        {
            _lines.ForEach(static line => line.TakeBack());
            return false;
        }

        foreach (DelayLine line in lines)
        {
            line.Keep(samples);
            line.Forget(from);
            samples = samples[(line.Width * Chebyshev.Count)..];
        }

        return true;
    }

    /// <param name="from">Where the step began.</param>
    /// <param name="to">Where it ended, or was cut short.</param>
    /// <param name="watch">What has sampled the step, if it is whole and anything has.</param>
    public void RecordStep(double from, double to, StepWatch? watch)
    {
        if (watch is not null && TryRecord(from, to, watch.Results[watch.Program.DelaySamples..]))
        {
            return;
        }

        for (int line = 0; line < _lines.Count && to > from; line++)
        {
            _samplers[line].Follow(from, to, new Feed(this, line));
            if (_samplers[line].RoughPieces > MaxRoughPieces && !_hasWarned)
            {
                _hasWarned = true;
                _run.Warn(BlockOf(line), "its input changes too fast for its past to be kept accurately; set a smaller max_step");
            }
        }

        foreach (DelayLine line in Lines)
        {
            line.Forget(from);
        }
    }

    /// <summary>Passes the breaks that are due, and gives the generation of the roughness that they cause.</summary>
    public int PassBreaks()
    {
        int least = LastGeneration;
        _residue = double.PositiveInfinity;
        foreach (DelayLine line in Lines)
        {
            least = Math.Min(least, line.PassBreaks(_run.Time, _run.Settings.Rounding(_run.Time), ref _residue));
        }

        return least + 1;
    }

    /// <summary>Marks the present as rough, in every line that can still feel it.</summary>
    /// <param name="generation">How many delays the cause has passed through.</param>
    /// <param name="isScheduled">Whether the timetable has this instant.</param>
    public void MarkInstant(int generation, bool isScheduled)
    {
        // Only an instant that a delay alone has caused inherits its rounding.
        double residue = generation > 0 && double.IsFinite(_residue) ? _residue : 0;
        for (int index = 0; index < _lines.Count; index++)
        {
            DelayLine line = _lines[index];
            double[] now = _samplers[index].Routine.Evaluate(_run.Time, _run.State);
            bool jumps = false, changes = false;
            for (int i = 0; i < now.Length; i++)
            {
                jumps |= Math.Abs(now[i] - line.Latest[i]) > _tolerance.At(now[i], line.Peaks[i]);
                changes |= now[i] != line.Latest[i];
            }

            // A held signal has no kinks. Nor does a break that comes out of a delay cause any, unless the motion feels it.
            bool mayKink = _isInputHeld[index] ? changes : generation <= (_drivesMotion ? LastGeneration : 0);

            // A break that comes out of a varying delay is a located instant, which must not cause further breaks for ever.
            if (jumps || (line.Varies ? isScheduled : mayKink && line.Delay > 0))
            {
                line.MarkBreak(_run.Time, jumps ? 0 : generation, residue);
                now.CopyTo(line.Latest);
            }
        }
    }

    /// <summary>Whether anything but clocks, results and displays reads the output of a delay.</summary>
    private static bool DrivesMotion(ModelPrograms programs)
    {
        GraphProgram[] readers =
        [
            programs.Derivatives, programs.Switches.Arguments, programs.Guards, programs.Conditions, programs.ResourceInputs,
            programs.AfterStep.Program, .. programs.DelaySources,
        ];
        return Array.Exists(readers, reader => Array.Exists(reader.Tape.Code, step => step.Node?.Payload is DelayReader));
    }

    /// <summary>A delay too short for time to resolve is none.</summary>
    private double Resolvable(double delay) => delay > _run.Settings.Shortest ? delay : 0;

    private FlatBlock BlockOf(int line) => _run.Programs.Equations.Delays[line].Block;

    private readonly struct Feed(DelayRecorder recorder, int line) : StepSampler.IReader
    {
        public double[] Peaks => recorder._lines[line].Peaks;

        public void Take(double from, double to) => recorder._lines[line].Append(from, to, recorder._samplers[line].Samples);

        /// <summary>
        /// A NaN is reported as it enters the line. By the time that it came out, its source could no longer be found.
        /// </summary>
        public Exception NotFinite(int signal, double time)
        {
            RunState run = recorder._run;
            FlatBlock block = recorder.BlockOf(line);
            return Blame.NotFinite(
                run, run.Programs.DelaySources[line], signal, time, run.StateAt(time), block, $"the delay '{block.Name}'");
        }
    }
}
