namespace BdHost.Kernel;

/// <summary>
/// Finds the first tripped guard on a step's dense output, even one that is tripped only briefly. An interval is sampled at
/// Chebyshev points, which a periodic signal cannot alias, and halved until each guard is either clear of zero or monotonic.
/// </summary>
internal sealed class CrossingSearch(RunState run, Guards guards)
{
    private const int Points = Chebyshev.Count;
    private const int DeepestHalving = 24;

    // Guards that are nothing but rounding noise can be halved for ever.
    private const int MostIntervals = 4000;

    private readonly int _count = guards.Count;
    private readonly double[] _times = new double[Points];
    private readonly double[] _samples = new double[Points * guards.Count];
    private readonly double[] _values = new double[guards.Count];
    private int _intervalsLeft;

    /// <summary>Whether the last step ended within rounding of the change of a frozen switch.</summary>
    public bool SwitchIsImminent { get; private set; }

    /// <summary>How far ahead to move the states, so that the handler of an event taken early sees it crossed.</summary>
    public double Lead { get; private set; }

    /// <summary>The time of the first event in a step, or null. The guard has just tripped there.</summary>
    public double? First(double from, double to)
    {
        double resolution = run.Settings.Rounding(Math.Max(Math.Abs(to), to - from));
        (SwitchIsImminent, Lead) = (false, 0);
        for (double start = from; start < to;)
        {
            guards.FindDepartures(start, to, _values);
            _intervalsLeft = MostIntervals;
            if (Bracket(start, to, 0) is not (double before, double time))
            {
                guards.EndStep(to);
                return CrossesJustAfter(to, 16 * resolution) ? to : null;
            }

            Bisect(ref before, ref time, resolution / 64);
            time = IncludeSimultaneous(time, Math.Min(to, time + 16 * resolution));
            guards.EndStep(time);
            guards.Sample(time, _values);
            if (guards.Locate(before, time, _values))
            {
                return time;
            }

            start = time;
        }

        guards.EndStep(to);
        return null;
    }

    private (double Before, double After)? Bracket(double from, double to, int depth)
    {
        for (int j = 0; j < Points; j++)
        {
            guards.Sample(_times[j] = Chebyshev.Point(j, from, to), _samples.AsSpan(j * _count, _count));
        }

        bool isPlain = true;
        for (int guard = 0; guard < _count; guard++)
        {
            isPlain &= IsPlain(guard);
        }

        double middle = _times[Points / 2];
        if (!isPlain && depth < DeepestHalving && --_intervalsLeft > 0 && _times[1] > from)
        {
            return Bracket(from, middle, depth + 1) ?? Bracket(middle, to, depth + 1);
        }

        for (int j = 1; j < Points; j++)
        {
            if (CountTripped(_times[j], _samples.AsSpan(j * _count, _count)) > 0)
            {
                return (_times[j - 1], _times[j]);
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
        for (int guard = 0; guard < _count; guard++)
        {
            double shortfall = -Approach(guard, Last);
            double rise = window * Math.Min(Slope(guard, Last), Slope(guard, Last - 1));
            if (shortfall < rise && double.IsFinite(rise))
            {
                SwitchIsImminent |= guard >= guards.Crossings.Length;
                if (guard < guards.Crossings.Length && guards.CrossEarly(guard, end, band: 4 * rise))
                {
                    Lead = Math.Max(Lead, window * (2 * shortfall / rise + 1.0 / 16));
                }
            }
        }

        return Lead > 0;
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

        if (guard < guards.Crossings.Length)
        {
            ref double peak = ref guards.Crossings[guard].Peak;
            peak = double.MaxNumber(peak, Math.Max(-low, high));
        }

        return !(high > low) || high + (high - low) < 0 || fastest < 4 * slowest || slowest > 4 * fastest;
    }

    private int CountTripped(double time, ReadOnlySpan<double> values)
    {
        int tripped = 0;
        for (int guard = 0; guard < values.Length; guard++)
        {
            tripped += guards.IsTripped(guard, values[guard], time) ? 1 : 0;
        }

        return tripped;
    }

    private int CountTripped(double time)
    {
        guards.Sample(time, _values);
        return CountTripped(time, _values);
    }

    /// <summary>Bisection, since a guard may jump; it costs about as much as sampling six steps.</summary>
    private void Bisect(ref double before, ref double after, double resolution)
    {
        for (double middle; after - before > resolution && (middle = before + (after - before) / 2) > before && middle < after;)
        {
            (before, after) = CountTripped(middle) > 0 ? (before, middle) : (middle, after);
        }
    }

    /// <summary>Crossings that differ by rounding alone are one instant, at which all of them have happened.</summary>
    private double IncludeSimultaneous(double time, double latest) =>
        _count > 1 && CountTripped(latest) > CountTripped(time) ? latest : time;
}
