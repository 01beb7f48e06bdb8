using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Narrows the interval in which a guard first trips, until time can resolve no more. It is the method of Anderson and Björck
/// (1973) on whichever guard seems to come first, and halves the interval when that is slow, as it is at a jump.
/// </summary>
internal sealed class RootBracket(Guards guards)
{
    /// <summary>After this many guesses that leave more than half of the interval, the next is its middle.</summary>
    private const int MaxSlowGuesses = 4;

    // How often, and by what factor, a bracket around a guess is widened.
    private const int MaxWidenings = 4;
    private const double Widening = 8;

    private double[] _atBefore = new double[guards.Count];
    private double[] _atAfter = new double[guards.Count];
    private double[] _trial = new double[guards.Count];

    /// <summary>The earliest time at which some guard is known to have tripped.</summary>
    public double After { get; private set; }

    /// <summary>The guards at the latest time at which none had.</summary>
    public ReadOnlySpan<double> AtBefore => _atBefore;

    public ReadOnlySpan<double> AtAfter => _atAfter;

    /// <summary>Brackets a trip close to a guess, within a step. False if it is not there.</summary>
    public bool TryNear(double guess, double uncertainty, double from, double to, double resolution)
    {
        double time = Scalars.Min(Scalars.Max(guess, Scalars.NextUp(from)), to);
        guards.Sample(time, _atAfter);
        bool hasTripped = guards.CountTripped(time, _atAfter) > 0;
        double reach = Scalars.Max(2 * uncertainty, Scalars.NextUp(Math.Abs(time)) - Math.Abs(time));
        for (int attempt = 0; attempt < MaxWidenings; attempt++, reach *= Widening)
        {
            double other = hasTripped ? Scalars.Max(from, time - reach) : Scalars.Min(to, time + reach);
            guards.Sample(other, _atBefore);
            if ((other > from && guards.CountTripped(other, _atBefore) > 0) != hasTripped)
            {
                if (!hasTripped)
                {
                    (_atBefore, _atAfter) = (_atAfter, _atBefore);
                }

                After = Scalars.Max(time, other);
                if (!IsNarrow(Scalars.Min(time, other), After, resolution))
                {
                    Narrow(Scalars.Min(time, other), After, resolution);
                }

                return true;
            }
        }

        return false;
    }

    public void Narrow(
        double before, ReadOnlySpan<double> atBefore, double after, ReadOnlySpan<double> atAfter, double resolution)
    {
        atBefore.CopyTo(_atBefore);
        atAfter.CopyTo(_atAfter);
        Narrow(before, after, resolution);
    }

    private void Narrow(double before, double after, double resolution)
    {
        double weightBefore = 1;
        double weightAfter = 1;
        double halved = (after - before) / 2;

        // 1 if the last guess moved the later end, and -1 if it moved the earlier.
        int lastMoved = 0;
        for (int slow = 0; !IsNarrow(before, after, resolution); slow++)
        {
            (int leader, double share) = Leader(after, weightBefore, weightAfter);
            double time = before + (after - before) * (slow < MaxSlowGuesses ? share : 0.5);
            double earliest = Scalars.Max(before + resolution / 2, Scalars.NextUp(before));
            double latest = Scalars.Min(after - resolution / 2, Math.BitDecrement(after));
            time = Scalars.Min(Scalars.Max(time, earliest), latest);
            guards.Sample(time, _trial);
            if (guards.CountTripped(time, _trial) > 0)
            {
                weightBefore *= lastMoved > 0 ? Damping(_trial[leader], _atAfter[leader]) : 1;
                after = time;
                weightAfter = 1;
                lastMoved = 1;
                (_atAfter, _trial) = (_trial, _atAfter);
            }
            else
            {
                weightAfter *= lastMoved < 0 ? Damping(_trial[leader], _atBefore[leader]) : 1;
                before = time;
                weightBefore = 1;
                lastMoved = -1;
                (_atBefore, _trial) = (_trial, _atBefore);
            }

            if (after - before <= halved)
            {
                halved = (after - before) / 2;
                slow = -1;
            }
        }

        After = after;
    }

    /// <summary>Crossings that differ by rounding alone are one instant, at which all of them have happened.</summary>
    public void IncludeSimultaneous(double latest)
    {
        if (_trial.Length > 1 && latest > After)
        {
            guards.Sample(latest, _trial);
            if (guards.CountTripped(latest, _trial) > guards.CountTripped(After, _atAfter))
            {
                After = latest;
                (_atAfter, _trial) = (_trial, _atAfter);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsNarrow(double before, double after, double resolution) =>
        !(after - before > resolution && Scalars.NextUp(before) < after);

    /// <summary>
    /// When one end has moved twice running, the other's value counts for less, so that the next guess overshoots.
    /// </summary>
    private static double Damping(double now, double previous) => 1 - now / previous is > 0 and <= 1 and double kept ? kept : 0.5;

    /// <summary>The tripped guard whose chord meets zero first, and the share of the interval at which it does.</summary>
    private (int Guard, double Share) Leader(double after, double weightBefore, double weightAfter)
    {
        int leader = 0;
        double least = 1;
        for (int guard = 0; guard < _trial.Length; guard++)
        {
            if (guards.IsTripped(guard, _atAfter[guard], after))
            {
                double low = weightBefore * _atBefore[guard];
                double share = low / (low - weightAfter * _atAfter[guard]);
                share = share is >= 0 and <= 1 ? share : 0.5;
                if (share <= least)
                {
                    leader = guard;
                    least = share;
                }
            }
        }

        return (leader, least);
    }
}
