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

    /// <summary>The time of the first event in a step, or null. The guard has just tripped there.</summary>
    public double? First(double from, double to)
    {
        double resolution = run.Settings.Rounding(Math.Max(Math.Abs(to), to - from));
        for (double start = from; start < to;)
        {
            guards.FindDepartures(start, to, _values);
            _intervalsLeft = MostIntervals;
            if (Bracket(start, to, 0) is not (double before, double time))
            {
                break;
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

    /// <summary>Whether the samples tell all: the guard keeps well clear of zero, or moves steadily one way.</summary>
    private bool IsPlain(int guard)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        (double slowest, double fastest) = (low, high);
        for (int j = 0; j < Points; j++)
        {
            double value = guards.Approach(guard, _samples[j * _count + guard]);
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
            if (j > 0)
            {
                double slope = (value - guards.Approach(guard, _samples[(j - 1) * _count + guard])) / (_times[j] - _times[j - 1]);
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
