namespace BdHost.Kernel;

/// <summary>
/// Finds a root of a function of one number from its signs alone, at any scale. It serves where slopes do not: on a plateau, at
/// an infinite slope, or where the function overflows.
/// </summary>
internal static class SignChange
{
    // The search looks closely at distances within this factor of the start, or of 1, and strides over the rest.
    private const double CloseRange = 1e9;
    private const double CloseGrowth = 2;
    private const double FarGrowth = 1 << 16;

    /// <summary>Looks ever further to both sides of a point, and gives the first root that it finds, or NaN.</summary>
    /// <param name="function">The function. It may be NaN or infinite in places.</param>
    /// <param name="start">The point.</param>
    public static double Nearest(Func<double, double> function, double start)
    {
        var above = new Sample(start, function(start));
        Sample below = above;
        if (above.Value == 0)
        {
            return start;
        }

        double expected = start == 0 ? 1 : Math.Abs(start);
        double Growth(double distance) =>
            distance < expected * CloseRange || distance is > 1 / CloseRange and < CloseRange ? CloseGrowth : FarGrowth;
        for (double distance = expected / CloseRange; double.IsFinite(distance); distance *= Growth(distance))
        {
            distance = Math.Max(distance, double.Epsilon);
            if (TryAdvance(function, ref above, start + distance, out double root)
                || TryAdvance(function, ref below, start - distance, out root))
            {
                return root;
            }
        }

        return double.NaN;
    }

    private static bool TryAdvance(Func<double, double> function, ref Sample reached, double to, out double root)
    {
        Sample from = reached;
        reached = new Sample(to, function(to));
        root = from.Sign.Equals(reached.Sign) ? double.NaN : Bisect(function, from, reached);
        return !double.IsNaN(root);
    }

    /// <summary>The edge of a stretch of NaN is searched too, since a root often lies just short of one.</summary>
    private static double Bisect(Func<double, double> function, Sample near, Sample far)
    {
        double outer = Math.Max(Math.Abs(near.Value), Math.Abs(far.Value));
        while (true)
        {
            double middle = Halfway(near.At, far.At);
            if (middle == near.At || middle == far.At)
            {
                break;
            }

            var sample = new Sample(middle, function(middle));
            bool isNear = sample.Sign.Equals(near.Sign) || (double.IsNaN(near.Value) && !sample.Sign.Equals(far.Sign));
            (near, far) = isNear ? (sample, far) : (near, sample);
        }

        // A pole changes the sign too, and the function grows towards it.
        Sample best = Math.Abs(near.Value) <= Math.Abs(far.Value) || near.Value == 0 ? near : far;
        bool isRoot = best.Value == 0 || (near.Sign * far.Sign < 0 && !(Math.Abs(best.Value) > outer));
        return isRoot ? best.At : double.NaN;
    }

    /// <summary>The double with as many others between it and each end, so that 64 halvings reach any root.</summary>
    private static double Halfway(double a, double b)
    {
        static long Rank(double x) => x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(x + 0.0);
        long rank = (long)(((Int128)Rank(a) + Rank(b)) / 2);
        return Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank)), rank);
    }

    private readonly record struct Sample(double At, double Value)
    {
        public double Sign => double.IsNaN(Value) ? Value : Math.Sign(Value);
    }
}
