namespace BdHost.Kernel;

/// <summary>Feeds a run's delay lines, and carries each discontinuity through them.</summary>
internal sealed class DelayRecorder
{
    private const int DeepestHalving = 12;

    // A kink moves up one derivative with each pass through a delay and a state; by now no method here can feel it.
    private const int LastGeneration = 8;

    private readonly RunState _run;
    private readonly List<DelayLine> _lines;
    private readonly Routine[] _sources;
    private readonly double[] _samples;
    private double _residue;

    public DelayRecorder(RunState run)
    {
        _run = run;
        _lines = run.Memory.Delays;
        _sources = Array.ConvertAll(run.Programs.DelaySources, source => source.Bind(run.Memory));
        _samples = new double[Chebyshev.Count * _sources.Max(source => source.Program.Count)];
        DelayEquations shortest = run.Programs.Equations.Delays.MinBy(delay => delay.Delay)!;
        ShortestDelay = shortest.Delay > run.Settings.Shortest
            ? shortest.Delay
            : throw new DiagnosticException([shortest.Block.Problem("the delay is too short for time to resolve")]);
    }

    /// <summary>No step may be longer, or it would need a part of itself.</summary>
    public double ShortestDelay { get; }

    public double NextBreak
    {
        get
        {
            double next = double.PositiveInfinity;
            foreach (DelayLine line in _lines)
            {
                next = Math.Min(next, line.NextBreak);
            }

            return next;
        }
    }

    public void Reset()
    {
        _lines.Clear();
        foreach (DelayEquations delay in _run.Programs.Equations.Delays)
        {
            _lines.Add(new DelayLine(delay.Delay, delay.Source.Length));
            new GraphProgram(delay.Initial, _run.Programs.Layout).Interpret(_run.Memory)
                .Run(_run.Time, _run.State, _lines[^1].Initial);
            _lines[^1].MarkBreak(_run.Time, 0);
        }
    }

    public void RecordStep(double from, double to)
    {
        for (int line = 0; line < _lines.Count && to > from; line++)
        {
            _lines[line].Forget(from);
            Record(line, from, to, 0);
        }
    }

    /// <summary>Passes the breaks that are due, and gives the generation of the roughness that they cause.</summary>
    public int PassBreaks()
    {
        int least = LastGeneration;
        _residue = double.PositiveInfinity;
        foreach (DelayLine line in _lines)
        {
            least = Math.Min(least, line.PassBreaks(_run.Time, _run.Settings.Rounding(_run.Time), ref _residue));
        }

        return least + 1;
    }

    /// <summary>Marks the present as rough, in every line that can still feel it.</summary>
    public void MarkInstant(int generation)
    {
        // Only an instant that a delay alone has caused inherits its rounding.
        double residue = generation > 0 && double.IsFinite(_residue) ? _residue : 0;
        for (int line = 0; line < _lines.Count; line++)
        {
            double[] now = _sources[line].Evaluate(_run.Time, _run.State);
            bool jumps = false;
            for (int i = 0; i < now.Length; i++)
            {
                jumps |= Math.Abs(now[i] - _lines[line].Latest[i]) > _run.Settings.Tolerance(now[i]);
            }

            if (jumps || generation <= LastGeneration)
            {
                _lines[line].MarkBreak(_run.Time, jumps ? 0 : generation, residue);
            }
        }
    }

    /// <summary>A line is its block's state, and by the time that a NaN came out of it, its maker could not be found.</summary>
    private void RequireFinite(int line, double time, ReadOnlySpan<double> values)
    {
        if (MaxNorm.FirstNotFinite(values) is >= 0 and int bad)
        {
            FlatBlock block = _run.Programs.Equations.Delays[line].Block;
            string victim = $"the delay '{block.Name}'";
            throw Blame.NotFinite(_run, _sources[line].Program, bad, time, _run.StateAt(time), block, victim);
        }
    }

    private void Record(int line, double from, double to, int depth)
    {
        int width = _sources[line].Program.Count;
        Span<double> samples = _samples.AsSpan(0, Chebyshev.Count * width);
        for (int j = 0; j < Chebyshev.Count; j++)
        {
            double time = Chebyshev.Point(j, from, to);
            _sources[line].Run(time, _run.StateAt(time), samples.Slice(j * width, width));
            RequireFinite(line, time, samples.Slice(j * width, width));
        }

        bool isRough = false;
        for (int i = 0; i < width; i++)
        {
            isRough |= Chebyshev.Tail(samples[i..], width) > _run.Settings.Tolerance(
                Math.Abs(samples[i]) + Math.Abs(samples[^(width - i)]));
        }

        if (isRough && depth < DeepestHalving && to - from > 64 * _run.Settings.Rounding(to))
        {
            Record(line, from, (from + to) / 2, depth + 1);
            Record(line, (from + to) / 2, to, depth + 1);
        }
        else
        {
            _lines[line].Append(from, to, samples);
        }
    }
}
