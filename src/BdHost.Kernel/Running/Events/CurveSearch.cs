namespace BdHost.Kernel;

/// <summary>
/// Reads the guards' polynomials over a step, in Bernstein's form. A polynomial has no more zeros than its coefficients have
/// changes of sign, so mostly they show that a guard stays clear, or that it trips just once and where.
/// </summary>
internal sealed class CurveSearch(Guards guards, StepWatch watch, double[] slopes, double[] sizes)
{
    private const int MostNewtonSteps = 40;

    /// <summary>Newton's method squares its error, so after a change this small only rounding is left.</summary>
    private const double SettledShare = 1e-8;

    // A function leaves zero plainly if it clears its band within this share of the step, and does not turn more sharply.
    private const double PromptShare = 1e-3;

    /// <summary>A guard that is still clear this share of the step after the first trip so far need not be solved for.</summary>
    private const double Lateness = 1e-3;

    private readonly double[] _approach = new double[Chebyshev.Count];
    private readonly double[] _powers = new double[Chebyshev.Count];
    private double _firstShare;

    /// <summary>
    /// How many guards have been solved for: none if none trips, and more than one if several may trip together.
    /// </summary>
    public int Trips { get; private set; }

    /// <summary>When the first of them seems to.</summary>
    public double Time { get; private set; }

    /// <summary>How far off that may be.</summary>
    public double Uncertainty { get; private set; }

    /// <summary>False if the coefficients do not settle the matter.</summary>
    public bool TryRead(double from, double to)
    {
        (Trips, Time) = (0, double.PositiveInfinity);
        ReadOnlySpan<double> results = watch.Results;
        GuardCurve[] curves = watch.Program.Guards;
        for (int guard = 0; guard < curves.Length; guard++)
        {
            ReadOnlySpan<double> values = results.Slice(curves[guard].First, curves[guard].Count);
            double margin = results[curves[guard].First + values.Length];
            bool isCrossing = guard < guards.Crossings.Length;
            if (isCrossing && guards.Crossings[guard].Side == 0 && !TryDepart(guard, values, margin, from, to))
            {
                return false;
            }

            // The first coefficient that is not clear, after which all must have tripped.
            (double sign, int first) = (guards.Approach(guard, 1), values.Length);
            Span<double> approach = _approach.AsSpan(0, values.Length);
            approach[0] = Scalars.Min(sign * values[0], 0);
            for (int k = 1; k < values.Length; k++)
            {
                approach[k] = sign * values[k];
                bool isClear = approach[k] < -margin || (approach[k] == 0 && margin == 0 && !isCrossing);
                if (isClear ? first < k : !(approach[k] > margin))
                {
                    return false;
                }

                first = isClear ? first : Math.Min(first, k);
            }

            if (first < values.Length)
            {
                if (Trips == 0 || !(ValueAt(approach, Scalars.Min(1, _firstShare + Lateness)) < -margin))
                {
                    NoteTrip(guard, approach, first, margin, from, to);
                }
            }
            else if (approach[^1] + WatchProgram.NearEnd * Math.Abs(approach[^1] - approach[^2]) > -margin)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The value at a share of the step, by Horner's rule on Bernstein's form.</summary>
    private static double ValueAt(ReadOnlySpan<double> coefficients, double share)
    {
        (double sum, double weight) = (coefficients[0], 1);
        for (int k = 1; k < coefficients.Length; k++)
        {
            weight *= share * (coefficients.Length - k) / k;
            sum = sum * (1 - share) + weight * coefficients[k];
        }

        return sum;
    }

    /// <summary>
    /// Finds the coefficients of the powers of the share of the step, which are scaled differences of Bernstein's.
    /// </summary>
    private void FindPowers(ReadOnlySpan<double> coefficients)
    {
        double[] powers = _powers;
        int degree = coefficients.Length - 1;
        for (int k = 0; k <= degree; k++)
        {
            powers[k] = coefficients[k];
        }

        for (int order = 1; order <= degree; order++)
        {
            double scale = (double)(degree - order + 1) / order;
            for (int k = degree; k >= order; k--)
            {
                powers[k] = scale * (powers[k] - powers[k - 1]);
            }
        }
    }

    private void NoteTrip(int guard, ReadOnlySpan<double> approach, int first, double margin, double from, double to)
    {
        // Newton's method, from where the polygon of the coefficients meets zero, and kept within what is known to hold the zero.
        double share = (first - approach[first] / (approach[first] - approach[first - 1])) / (approach.Length - 1);
        (double low, double high, double slope) = (0, 1, 0);
        FindPowers(approach);
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            (double value, slope) = (_powers[approach.Length - 1], 0);
            for (int power = approach.Length - 2; power >= 0; power--)
            {
                slope = slope * share + value;
                value = value * share + _powers[power];
            }

            (low, high) = value > 0 ? (low, share) : (share, high);
            double next = share - value / slope;
            bool isInside = next >= low && next <= high && slope > 0;
            bool isSettled = isInside && Math.Abs(next - share) <= SettledShare * share;
            share = isInside ? next : (low + high) / 2;
            if (isSettled)
            {
                break;
            }
        }

        double size = MaxNorm.Of(approach), time = from + share * (to - from);
        Trips++;
        slopes[guard] = Math.Abs(slope) / (to - from);

        // A guard that is a polynomial cannot have jumped.
        sizes[guard] = double.PositiveInfinity;
        if (time < Time)
        {
            _firstShare = share;
            (Time, Uncertainty) = (time, (margin + 2 * StepControl.Epsilon * size) / slopes[guard]);
        }
    }

    private bool TryDepart(int guard, ReadOnlySpan<double> values, double margin, double from, double to)
    {
        ref CrossingState crossing = ref guards.Crossings[guard];
        double rise = values[1] - values[0], clearance = 4 * (crossing.Band + Math.Abs(values[0])) + margin;
        if (crossing.IsAccumulating || !(clearance < PromptShare * Math.Abs(rise))
            || !(PromptShare * MaxNorm.Of(values) < Math.Abs(rise)))
        {
            return false;
        }

        double slope = rise * (values.Length - 1) / (to - from);
        double time = Math.Max(from + clearance / Math.Abs(slope), Math.BitIncrement(from));
        return guards.Depart(guard, time, values[0] + slope * (time - from));
    }
}
