using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Reads the guards' <see cref="Bernstein"/> polynomials over a step. Mostly their coefficients show that a guard stays clear of
/// zero, or that it trips just once and where.
/// </summary>
internal sealed class CurveSearch(Guards guards, StepWatch watch)
{
    /// <summary>
    /// A function leaves zero plainly if it clears its band within this share of the step, and does not turn more sharply.
    /// </summary>
    private const double PromptShare = 1e-3;

    /// <summary>It has cleared its band once it has moved this many times the band and its distance from zero.</summary>
    private const double BandsToClear = 4;

    /// <summary>A guard that is still clear this share of the step after the first trip so far need not be solved for.</summary>
    private const double Lateness = 1e-3;

    /// <summary>Zeros are solved for to this share of what time can resolve, so that a guess is mostly final.</summary>
    private const double AccuracyShare = 1.0 / 64;

    private readonly GuardCurve[] _curves = watch.Program.Guards;
    private readonly double[] _approach = new double[Chebyshev.Count];
    private readonly Suspect[] _suspects = new Suspect[guards.Count];
    private double _firstShare;

    /// <summary>
    /// How many guards have been solved for: none if none trips, and more than one if several may trip together.
    /// </summary>
    public int Trips { get; private set; }

    /// <summary>When the first of them seems to.</summary>
    public double Time { get; private set; }

    /// <summary>How far off that may be.</summary>
    public double Uncertainty { get; private set; }

    /// <summary>Finds the guards that trip in the watched step. False if the coefficients do not settle that.</summary>
    public bool TryRead(double from, double to)
    {
        Trips = 0;
        Time = double.PositiveInfinity;
        _firstShare = double.PositiveInfinity;
        if (!TryDepartures(from, to))
        {
            return false;
        }

        // Whatever a guard does after the first trip is of no account, so the one that could trip soonest is read first.
        Span<Suspect> suspects = _suspects.AsSpan(0, ListSuspects());
        foreach (Suspect suspect in suspects)
        {
            if (!(suspect.ClearShare > _firstShare + Lateness) && !TryRead(suspect.Guard, from, to))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives each function that is on zero the side to which it leaves. False if that is not plain for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryDepartures(double from, double to)
    {
        for (int guard = 0; guard < guards.Crossings.Length; guard++)
        {
            if (guards.Crossings[guard].Side == 0 && !TryDeparture(guard, from, to))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Lists the guards that the watch has not cleared, with the likeliest in front, and says how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListSuspects()
    {
        ReadOnlySpan<double> results = watch.Results;
        Suspect[] suspects = _suspects;
        int count = 0;
        for (int guard = 0; guard < _curves.Length; guard++)
        {
            if (results[_curves[guard].IsClear] == 0)
            {
                var suspect = new Suspect(guard, _curves.Length == 1 ? 0 : ClearShareOf(guard, results));
                int place = count > 0 && suspect.ClearShare < suspects[0].ClearShare ? 0 : count;
                suspects[count++] = suspects[place];
                suspects[place] = suspect;
            }
        }

        return count;
    }

    /// <summary>A polynomial rises no faster than the steepest side of the polygon of its coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ClearShareOf(int guard, ReadOnlySpan<double> results)
    {
        GuardCurve curve = _curves[guard];
        ReadOnlySpan<double> values = results.Slice(curve.First, curve.Count);
        double sign = guards.Approach(guard, 1);
        double steepest = 0;
        double sum = 0;
        for (int k = 1; k < values.Length; k++)
        {
            steepest = Scalars.Max(steepest, sign * (values[k] - values[k - 1]));
            sum += values[k];
        }

        // The difference of the sum and itself lets a NaN through.
        return -(sign * values[0] + results[curve.Margin]) / (steepest * (values.Length - 1)) + (sum - sum);
    }

    private bool TryRead(int guard, double from, double to)
    {
        bool isCrossing = guard < guards.Crossings.Length;
        GuardCurve curve = _curves[guard];
        ReadOnlySpan<double> values = watch.Results.Slice(curve.First, curve.Count);
        Span<double> approach = _approach.AsSpan(0, values.Length);
        double margin = watch.Results[curve.Margin];
        double sign = guards.Approach(guard, 1);

        // The coefficients must be plainly clear up to some point, and plainly tripped from there on.
        int clearCount = 1;
        approach[0] = Scalars.Min(sign * values[0], 0);
        for (int k = 1; k < values.Length; k++)
        {
            double value = approach[k] = sign * values[k];
            if (clearCount == k && (value < -margin || (value == 0 && margin == 0 && !isCrossing)))
            {
                clearCount++;
            }
            else if (!(value > margin))
            {
                return false;
            }
        }

        if (clearCount == values.Length)
        {
            return !(approach[^1] + WatchProgram.NearEnd * Math.Abs(approach[^1] - approach[^2]) > -margin);
        }

        if (Trips == 0 || !(Bernstein.ValueAt(approach, Scalars.Min(1, _firstShare + Lateness)) < -margin))
        {
            SolveFor(guard, approach, clearCount, margin, from, to);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveFor(int guard, Span<double> approach, int firstTripped, double margin, double from, double to)
    {
        double length = to - from;
        double noise = margin + 2 * StepControl.Epsilon * MaxNorm.Of(approach);
        double accuracy = AccuracyShare * StepControl.Epsilon * Scalars.Max(Math.Abs(to), length) / length;
        (double share, double slope) = Bernstein.RisingZero(approach, firstTripped, accuracy);
        double time = from + share * length;
        double speed = Math.Abs(slope) / length;

        // A guard that is a polynomial cannot have jumped, however much it changes across the instant.
        guards.Motions[guard] = new GuardMotion(speed, Size: double.PositiveInfinity);
        Trips++;
        if (time < Time)
        {
            _firstShare = share;
            Time = time;
            Uncertainty = noise / speed;
        }
    }

    private bool TryDeparture(int guard, double from, double to)
    {
        ref CrossingState crossing = ref guards.Crossings[guard];
        GuardCurve curve = _curves[guard];
        ReadOnlySpan<double> values = watch.Results.Slice(curve.First, curve.Count);
        double rise = values[1] - values[0];
        double clearance = BandsToClear * (crossing.Band + Math.Abs(values[0])) + watch.Results[curve.Margin];
        if (crossing.IsAccumulating || !(clearance < PromptShare * Math.Abs(rise))
            || !(PromptShare * MaxNorm.Of(values) < Math.Abs(rise)))
        {
            return false;
        }

        double slope = rise * (values.Length - 1) / (to - from);
        double time = Scalars.Max(from + clearance / Math.Abs(slope), Scalars.NextUp(from));
        return guards.Depart(guard, time, values[0] + slope * (time - from));
    }

    /// <param name="Guard">A guard that may trip in the step.</param>
    /// <param name="ClearShare">The share of the step before which it cannot.</param>
    private readonly record struct Suspect(int Guard, double ClearShare);
}
