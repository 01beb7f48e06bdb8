namespace BdHost.Kernel;

/// <summary>
/// Finds the first tripped guard on a step's dense output, even one that is tripped only briefly. Where the guards' polynomials
/// do not settle that, an interval is sampled at Chebyshev points, which a periodic signal cannot alias, and halved until each
/// guard is either clear of zero or monotonic.
/// </summary>
internal sealed class CrossingSearch(RunState run, Guards guards)
{
    private const int Points = Chebyshev.Count;
    private const int DeepestHalving = 24;

    // Guards that are nothing but rounding noise can be halved for ever. Most can be told from this depth on.
    private const int ShallowestNoise = 2;
    private const int MostIntervals = 4000;

    private readonly int _count = guards.Count;
    private readonly double[] _times = new double[Points];
    private readonly double[] _samples = new double[Points * guards.Count];
    private readonly double[] _values = new double[guards.Count];
    private readonly double[] _slopes = new double[guards.Count];
    private readonly double[] _sizes = new double[guards.Count];
    private readonly RootBracket _root = new(guards);
    private CurveSearch? _curves;
    private int _intervalsLeft;

    /// <summary>Whether the last step ended within rounding of the change of a frozen switch.</summary>
    public bool SwitchIsImminent { get; private set; }

    /// <summary>
    /// Whether the event that was found depends on time alone. Then nothing has been noted of it: the step is to be taken again
    /// to end there, since the end of a step is more accurate than its dense output.
    /// </summary>
    public bool CanAim { get; private set; }

    /// <summary>How far ahead to move the states, so that the handler of an event taken early sees it crossed.</summary>
    public double Lead { get; private set; }

    /// <summary>The time of the first event in a step, or null. The guard has just tripped there.</summary>
    /// <param name="from">Where the step began.</param>
    /// <param name="to">Where it ended.</param>
    /// <param name="watch">What has found the guards' polynomials over it, if anything has.</param>
    public double? First(double from, double to, StepWatch? watch)
    {
        double scale = Scalars.Max(Math.Abs(to), to - from), window = run.Settings.Window(scale);
        double resolution = StepControl.Epsilon / 4 * scale;
        (SwitchIsImminent, CanAim, Lead) = (false, false, 0);
        CurveSearch? curves = watch is null ? null : _curves ??= new CurveSearch(guards, watch, _slopes, _sizes);
        bool isRead = curves?.TryRead(from, to) == true;
        if (isRead && curves!.Trips == 0)
        {
            guards.EndStep(to);
            return null;
        }

        for (double start = from; start < to; isRead = false)
        {
            if (isRead && _root.TryNear(curves!.Time, curves.Uncertainty, from, to, resolution))
            {
                _root.IncludeSimultaneous(curves.Trips > 1 ? Math.Min(to, _root.After + window) : from);
            }
            else if (Search(start, to, resolution))
            {
                _root.IncludeSimultaneous(Math.Min(to, _root.After + window));
            }
            else
            {
                guards.EndStep(to);
                return CrossesJustAfter(to, window) ? to : null;
            }

            CanAim = start == from && _root.After > from + window && _root.After < to - window
                && !run.Settings.Solver.IsFixedStep && guards.AreOfTimeAlone(_root.AtAfter, _root.After);
            start = _root.After;
            guards.EndStep(CanAim ? from : start);
            if (CanAim || guards.Locate(start, _root.AtBefore, _root.AtAfter, _slopes, _sizes))
            {
                return start;
            }
        }

        guards.EndStep(to);
        return null;
    }

    /// <summary>Looks for a trip by sampling, and says whether it has one in the bracket.</summary>
    private bool Search(double from, double to, double resolution)
    {
        guards.FindDepartures(from, to, _values);
        _intervalsLeft = MostIntervals;
        if (Bracket(from, to, 0) is not int point)
        {
            return false;
        }

        for (int guard = 0; guard < _count; guard++)
        {
            _slopes[guard] = Math.Abs(Slope(guard, point));
        }

        _root.Narrow(_times[point - 1], SamplesAt(point - 1), _times[point], SamplesAt(point), resolution);
        return true;
    }

    private Span<double> SamplesAt(int point) => _samples.AsSpan(point * _count, _count);

    /// <summary>The first sample at which a guard has tripped, with the samples of its interval in place; or null.</summary>
    private int? Bracket(double from, double to, int depth)
    {
        for (int j = 0; j < Points; j++)
        {
            guards.Sample(_times[j] = Chebyshev.Point(j, from, to), SamplesAt(j));
        }

        bool isPlain = true;
        for (int guard = 0; guard < _count; guard++)
        {
            isPlain &= IsPlain(guard) || (depth >= ShallowestNoise && IsRoundingNoise(guard));
        }

        double middle = from + (to - from) / 2;
        if (!isPlain && depth < DeepestHalving && --_intervalsLeft > 0 && _times[1] > from)
        {
            return Bracket(from, middle, depth + 1) ?? Bracket(middle, to, depth + 1);
        }

        for (int j = 1; j < Points; j++)
        {
            if (_root.CountTripped(_times[j], SamplesAt(j)) > 0)
            {
                return j;
            }
        }

        return null;
    }

    /// <summary>
    /// A crossing that only rounding has put after the end of a step belongs to it: a row, a tick or the end of the run may be
    /// there. The last samples are extrapolated, with the lesser of two slopes, since a jump makes one of them steep.
    /// </summary>
    private bool CrossesJustAfter(double end, double window)
    {
        const int Last = Points - 1;
        bool endsOnBoundary = false;
        for (int guard = 0; guard < _count; guard++)
        {
            double shortfall = -Approach(guard, Last);
            double rise = window * Math.Min(Slope(guard, Last), Slope(guard, Last - 1));
            if (shortfall < rise && double.IsFinite(rise))
            {
                SwitchIsImminent |= guard >= guards.Crossings.Length;
                endsOnBoundary |= guard >= guards.Crossings.Length && shortfall == 0;
                if (guard < guards.Crossings.Length && guards.CrossEarly(guard, end, band: 4 * rise))
                {
                    Lead = Math.Max(Lead, window * (2 * shortfall / rise + 1.0 / 16));
                }
            }
        }

        return Lead > 0 || endsOnBoundary;
    }

    /// <summary>
    /// Whether a guard comes back to exactly a value that it has left, as one that flickers in its last bits does.
    /// </summary>
    private bool IsRoundingNoise(int guard)
    {
        for (int j = 2; j < Points; j++)
        {
            for (int earlier = 0; earlier < j - 1; earlier++)
            {
                if (Approach(guard, j) == Approach(guard, earlier) && Approach(guard, j) != Approach(guard, j - 1))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private double Approach(int guard, int point) => guards.Approach(guard, _samples[point * _count + guard]);

    private double Slope(int guard, int point) =>
        (Approach(guard, point) - Approach(guard, point - 1)) / (_times[point] - _times[point - 1]);

    /// <summary>Whether the samples tell all: the guard keeps well clear of zero, or moves steadily one way.</summary>
    private bool IsPlain(int guard)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        (double slowest, double fastest) = (low, high);
        for (int j = 0; j < Points; j++)
        {
            double value = Approach(guard, j);
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
            if (j > 0)
            {
                double slope = Slope(guard, j);
                (slowest, fastest) = (Math.Min(slowest, slope), Math.Max(fastest, slope));
            }
        }

        _sizes[guard] = Math.Max(-low, high);
        if (guard < guards.Crossings.Length)
        {
            ref double peak = ref guards.Crossings[guard].Peak;
            peak = double.MaxNumber(peak, _sizes[guard]);
        }

        return !(high > low) || high + (high - low) < 0 || fastest < 4 * slowest || slowest > 4 * fastest;
    }
}
