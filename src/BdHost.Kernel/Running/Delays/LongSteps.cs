namespace BdHost.Kernel;

/// <summary>
/// Lets a step be longer than a delay. Such a step needs a part of itself, so it is taken with a guess at that part, and again
/// with what it then gave, until the two agree (Bellen and Zennaro, section 3.3). Where that costs more than it saves, steps keep
/// to the delay.
/// </summary>
internal sealed class LongSteps(RunState run, List<DelayLine> lines, StepSampler[] samplers)
{
    private const int MaxRounds = 8;
    private const int CheapRounds = 5;
    private const double Growth = 2;
    private const double LeastWorthTrying = 8;
    private const int MaxPatience = 1 << 10;

    /// <summary>The share of a signal's tolerance by which guess and outcome may differ.</summary>
    private const double Agreement = 0.1;

    private readonly double[] _guess = new double[samplers.Max(sampler => sampler.Routine.Program.Count)];
    private double _shortest;
    private bool _hasUndelayed;

    /// <summary>How many times the present step has been taken.</summary>
    private int _rounds;

    /// <summary>How many steps to wait before long ones are tried again. It doubles each time that they do not pay.</summary>
    private int _patience;
    private int _stepsToWait;

    /// <summary>The longest step to try.</summary>
    public double Longest { get; private set; }

    /// <summary>Whether no step can need a part of itself.</summary>
    public bool KeepsWithinDelays => Longest <= _shortest && !_hasUndelayed;

    public void Reset()
    {
        _shortest = double.PositiveInfinity;
        foreach (DelayLine line in lines)
        {
            _shortest = line.Varies || line.Delay == 0 ? _shortest : Math.Min(_shortest, line.Delay);
        }

        _hasUndelayed = lines.Exists(static line => line.Varies || line.Delay == 0);
        Longest = _shortest;
        _rounds = 0;
        _patience = 1;
        _stepsToWait = 0;
    }

    /// <summary>Whether a step is so long that it bears on how long the next may be.</summary>
    public bool IsNearLongest(double length) => length > Longest / Growth;

    /// <summary>
    /// Says whether the step just taken stands. If not, it must be taken again, no longer than <see cref="Longest"/>.
    /// </summary>
    public bool Accept(double from, double to)
    {
        double length = to - from;
        _rounds++;
        bool agrees = true;
        for (int line = 0; line < lines.Count; line++)
        {
            bool overlaps = lines[line].Varies ? lines[line].HasReadAhead : length > lines[line].Delay + run.Settings.Window(to);
            agrees &= !overlaps || Agrees(line, from, to);
        }

        if (agrees || length <= 4 * run.Settings.Shortest)
        {
            lines.ForEach(static line => line.HasReadAhead = false);
            AdaptLongest(length);
            _rounds = 0;
            return true;
        }

        Longest = _rounds % MaxRounds == 0 ? length / Growth : Math.Min(Longest, Growth * length);
        return false;
    }

    /// <summary>Goes back to short steps if a long one cost more than they would, and lengthens steps that were cheap.</summary>
    private void AdaptLongest(double length)
    {
        if (_rounds > 1 && length < _rounds * _shortest && double.IsFinite(_shortest))
        {
            _patience = Math.Min(2 * _patience, MaxPatience);
            _stepsToWait = _patience;
            Longest = _shortest;
        }
        else if (IsNearLongest(length) && _rounds <= CheapRounds && --_stepsToWait <= 0
            && !(run.Settings.Solver.IsFixedStep && Longest == _shortest))
        {
            Longest *= Longest == _shortest ? LeastWorthTrying : Growth;
        }
    }

    /// <summary>Whether the step gave what was read for it. If not, what it gave is what the next round will read.</summary>
    private bool Agrees(int index, double from, double to)
    {
        DelayLine line = lines[index];
        StepSampler sampler = samplers[index];
        Span<double> guess = _guess.AsSpan(0, line.Initial.Length);
        sampler.Sample(from, to);
        bool agrees = true;
        for (int j = 1; j < Chebyshev.Count; j++)
        {
            line.Read(Chebyshev.Point(j, from, to), line.LastStretch, guess, slope: false);
            for (int i = 0; i < guess.Length; i++)
            {
                ReadOnlySpan<double> series = sampler.SeriesOf(i);
                double size = Math.Abs(series[0]) + Chebyshev.Spread(series);
                double allowed = run.Settings.SignalTolerance.At(size, Math.Max(size, line.Peaks[i]));

                // A NaN is left for the recorder to explain.
                agrees &= !(Math.Abs(sampler.SamplesOf(i)[j] - guess[i]) > Agreement * allowed);
            }
        }

        if (!agrees)
        {
            line.Expect(from, to, sampler.Samples);
        }

        return agrees;
    }
}
