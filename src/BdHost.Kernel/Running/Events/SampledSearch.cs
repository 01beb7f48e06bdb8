using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// Looks for a tripped guard by sampling the dense output, which works for any guard and any solver. An interval is sampled at
/// the <see cref="Chebyshev"/> points, which a periodic signal cannot alias, and is halved until each guard either keeps clear
/// of zero or moves steadily one way.
/// </summary>
internal sealed class SampledSearch(Guards guards, RootBracket root)
{
    private const int Points = Chebyshev.Count;
    private const int LastPoint = Points - 1;

    /// <summary>How many guards fill the narrowest SIMD register, which precompiled code can use.</summary>
    private const int Group = 2;
    private const int MaxHalvings = 24;

    // Guards that are nothing but rounding noise could be halved for ever. Most can be recognised from this depth on, and the
    // limit on intervals stops the rest.
    private const int ShallowestNoise = 2;
    private const int MaxIntervals = 4000;

    /// <summary>A guard moves steadily if its fastest slope between samples is below this many times its slowest.</summary>
    private const double SteadyRatio = 4;

    private readonly int _count = guards.Count;
    private readonly double[] _times = new double[Points];
    private readonly double[] _samples = new double[Points * guards.Count];
    private readonly double[] _values = new double[guards.Count];
    private readonly int[] _suspects = new int[guards.Count];
    private int _suspectCount;
    private int _intervalsLeft;

    /// <summary>The guards that may come near zero in the interval that was sampled last.</summary>
    public ReadOnlySpan<int> Suspects => _suspects.AsSpan(0, _suspectCount);

    /// <summary>Says whether a guard trips in an interval. If so, the first trip is in the root's bracket.</summary>
    public bool TryFind(double from, double to, double resolution)
    {
        guards.FindDepartures(from, to, _values);
        _intervalsLeft = MaxIntervals;
        if (FirstTrippedSample(from, to, depth: 0) is not int point)
        {
            return false;
        }

        foreach (int guard in Suspects)
        {
            guards.Motions[guard].Speed = Math.Abs(SlopeBefore(guard, point));
        }

        root.Narrow(_times[point - 1], SamplesAt(point - 1), _times[point], SamplesAt(point), resolution);
        return true;
    }

    /// <summary>
    /// After a search that found nothing: how far a guard is from tripping at the end, and how fast it is getting there. That is
    /// the lesser of its last two slopes, since a jump makes one of them steep.
    /// </summary>
    public (double Shortfall, double Speed) AtEnd(int guard) =>
        (-Approach(guard, LastPoint), Math.Min(SlopeBefore(guard, LastPoint), SlopeBefore(guard, LastPoint - 1)));

    /// <summary>Null if there is none. Otherwise the samples of its interval are left in place.</summary>
    private int? FirstTrippedSample(double from, double to, int depth)
    {
        for (int point = 0; point < Points; point++)
        {
            _times[point] = Chebyshev.Point(point, from, to);
            guards.Sample(_times[point], SamplesAt(point));
        }

        ListSuspects();
        bool samplesTellAll = true;
        foreach (int guard in Suspects)
        {
            samplesTellAll &= IsClearOrSteady(guard) || (depth >= ShallowestNoise && IsRoundingNoise(guard));
        }

        if (!samplesTellAll && depth < MaxHalvings && --_intervalsLeft > 0 && _times[1] > from)
        {
            double middle = from + (to - from) / 2;
            return FirstTrippedSample(from, middle, depth + 1) ?? FirstTrippedSample(middle, to, depth + 1);
        }

        for (int point = 1; point < Points; point++)
        {
            foreach (int guard in Suspects)
            {
                if (guards.IsTripped(guard, SamplesAt(point)[guard], _times[point]))
                {
                    return point;
                }
            }
        }

        return null;
    }

    /// <summary>A large model has many switches, most of them far from changing. They are ruled out several at a time.</summary>
    private void ListSuspects()
    {
        _suspectCount = 0;
        for (int guard = 0; guard < _count; guard++)
        {
            if (guard >= guards.Crossings.Length && guard + Group <= _count && AreWellBelowZero(guard))
            {
                guard += Group - 1;
            }
            else
            {
                _suspects[_suspectCount++] = guard;
            }
        }
    }

    /// <summary>Whether all of a group of guards keep further below zero than they move. A NaN does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreWellBelowZero(int firstGuard)
    {
        Vector128<double> lowest = Vector128.Create(_samples, firstGuard), highest = lowest, sum = lowest;
        for (int point = 1; point < Points; point++)
        {
            Vector128<double> values = Vector128.Create(_samples, point * _count + firstGuard);
            lowest = Vector128.MinNative(lowest, values);
            highest = Vector128.MaxNative(highest, values);
            sum += values;
        }

        return Vector128.LessThanAll(highest + (highest - lowest), sum - sum);
    }

    /// <summary>Whether a guard keeps well clear of zero, or moves steadily one way. It also notes the guard's size.</summary>
    private bool IsClearOrSteady(int guard)
    {
        double lowest = Approach(guard, 0);
        double highest = Approach(guard, 0);
        double slowest = double.PositiveInfinity;
        double fastest = double.NegativeInfinity;
        for (int point = 1; point < Points; point++)
        {
            double value = Approach(guard, point), slope = SlopeBefore(guard, point);
            lowest = Math.Min(lowest, value);
            highest = Math.Max(highest, value);
            slowest = Math.Min(slowest, slope);
            fastest = Math.Max(fastest, slope);
        }

        guards.NoteSize(guard, Math.Max(-lowest, highest));
        bool isConstant = !(highest > lowest);
        bool isClear = highest + (highest - lowest) < 0;
        bool risesSteadily = fastest < SteadyRatio * slowest;
        bool fallsSteadily = slowest > SteadyRatio * fastest;
        return isConstant || isClear || risesSteadily || fallsSteadily;
    }

    /// <summary>
    /// Whether a guard comes back to exactly a value that it has left, as one that flickers in its last bits does.
    /// </summary>
    private bool IsRoundingNoise(int guard)
    {
        for (int point = 2; point < Points; point++)
        {
            double value = Approach(guard, point);
            for (int earlier = 0; earlier < point - 1; earlier++)
            {
                if (value == Approach(guard, earlier) && value != Approach(guard, point - 1))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private Span<double> SamplesAt(int point) => _samples.AsSpan(point * _count, _count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Approach(int guard, int point) => guards.Approach(guard, _samples[point * _count + guard]);

    private double SlopeBefore(int guard, int point) =>
        (Approach(guard, point) - Approach(guard, point - 1)) / (_times[point] - _times[point - 1]);
}
