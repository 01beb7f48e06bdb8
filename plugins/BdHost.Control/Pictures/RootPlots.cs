namespace BdHost.Control;

/// <summary>Pictures of roots in the s or z plane.</summary>
internal static class RootPlots
{
    // The gains run this many decades either side of those that put a closed pole among the open ones.
    private const int SpareDecades = 8;
    private const int MaxHalvings = 18;

    // A pole in view moves no more than this fraction of the picture between two gains.
    private const double LongestMove = 0.01;

    // Less where it joins or leaves the real axis, so that the corner is not cut.
    private const double LongestTurn = 0.002;

    public static Figure PolesAndZeros((Complex[] Poles, Complex[] Zeros, string? Label)[] systems, bool isSampled)
    {
        Figure plane = Plane(systems.SelectMany(system => system.Poles.Concat(system.Zeros)), isSampled);
        IEnumerable<Curve> marks = systems.SelectMany((system, i) => Marks(system.Poles, system.Zeros, i, system.Label));
        return plane with { Title = "Poles and zeros", Curves = [.. marks, .. plane.Curves] };
    }

    /// <summary>Where the poles of the closed loop go as a gain before the system rises from 0.</summary>
    public static Figure Locus(ZeroPoleGain system)
    {
        if (!system.IsProper || system.Gain == 0 || system.Poles.Length == 0)
        {
            throw new ModelException("a root locus needs a system that is not zero, with poles, and no more zeros than poles");
        }

        Complex[] Closed(double gain) =>
            Factors.Sum(new(1, system.Poles), new(gain * system.Gain, system.Zeros), system.DcPoint).Roots;
        Complex[] roots = [.. system.Poles, .. system.Zeros];
        Complex[] atOne = Closed(1);
        IEnumerable<Complex> crossings = system.Period is null
            ? (new Crossovers(system).OfPhase() ?? []).Take(1).Select(crossing => new Complex(0, crossing.Frequency))
            : [];
        Complex[] breaks = [.. BreakPoints(system)];

        // Branches that leave the real axis and come back to it go about as high as half the distance between.
        Complex arch = breaks.Length > 1 ? new(0, (breaks[^1] - breaks[0]).Real / 2) : Complex.Zero;
        Figure plane = Plane([.. roots, .. atOne, .. crossings, .. breaks, arch], system.Period is not null);
        (double left, double right) = plane.XRange!.Value;
        double nearest =
            roots.Select(root => (root - system.DcPoint).Magnitude).Where(size => size > 0).Append(right - left).Min();
        double Decade(double distance) =>
            -Math.Log10(system.At(system.DcPoint + Complex.FromPolarCoordinates(distance, 1)).Magnitude);
        double near = Decade(nearest);
        double far = Decade(right - left);
        double first = Math.Min(near, far) - SpareDecades;
        double last = Rounding.RequireFinite(Math.Max(near, far) + SpareDecades);

        List<Complex[]> path = [system.Poles];
        void Reach(double from, double to, int halvings)
        {
            double gain = Math.Pow(10, to);
            Complex[] next = Factors.FollowSum(new(1, system.Poles), new(gain * system.Gain, system.Zeros), path[^1])
                ?? Matched(path[^1], Closed(gain));
            bool isCoarse = path[^1].Zip(next).Any(move => (move.First - move.Second).Magnitude
                > (move.First.Imaginary == 0 == (move.Second.Imaginary == 0) ? LongestMove : LongestTurn) * (right - left)
                && Math.Min(move.First.Magnitude, move.Second.Magnitude) < 2 * (right - left));
            if (isCoarse && halvings < MaxHalvings)
            {
                Reach(from, (from + to) / 2, halvings + 1);
                Reach((from + to) / 2, to, halvings + 1);
                return;
            }

            // With as many zeros as poles, a branch may leave by one side and come back by the other.
            bool Leaps(Complex was, Complex now) => (now - was).Magnitude > 2 * (right - left) && (now / was).Real < 0;
            if (path[^1].Zip(next, Leaps).Contains(true))
            {
                path.Add([.. path[^1].Zip(next, (was, now) => Leaps(was, now) ? Complex.NaN : was)]);
            }

            path.Add(next);
        }

        for (double decade = first; decade < last; decade++)
        {
            Reach(decade, decade + 1, 0);
        }

        IEnumerable<Complex> branches =
            Enumerable.Range(0, system.Poles.Length).SelectMany(i => path.Select(poles => poles[i]).Append(Complex.NaN));
        return plane with
        {
            Title = "Root locus",
            Curves =
            [
                Drawing.Through(branches, Drawing.Pen(0)), .. Marks(system.Poles, system.Zeros, 1, null),
                Drawing.Marks(atOne, Marker.Plus, new() { Color = Drawing.Red }, "gain 1"), .. plane.Curves,
            ],
        };
    }

    /// <summary>Where branches meet: the slope of the system is zero, and its value real and negative.</summary>
    private static IEnumerable<Complex> BreakPoints(ZeroPoleGain system)
    {
        ZeroPoleGain Term(Complex root, double sign) => root.Imaginary == 0
            ? new([], [root], sign, system.Period)
            : new([root.Real], [root, Complex.Conjugate(root)], 2 * sign, system.Period);
        IEnumerable<ZeroPoleGain> Terms(Complex[] roots, double sign) =>
            roots.Where(root => root.Imaginary >= 0).Select(root => Term(root, sign));
        ZeroPoleGain slope = Terms(system.Poles, -1).Concat(Terms(system.Zeros, 1)).Aggregate((sum, term) => sum + term);
        return slope.Zeros.Where(point => point.Imaginary == 0 && system.At(point).Real < 0);
    }

    /// <summary>
    /// The new poles in the order of the old ones that they are nearest to. One that is at infinity stays where it was.
    /// </summary>
    private static Complex[] Matched(Complex[] old, Complex[] poles)
    {
        List<Complex> left = [.. poles];
        Complex[] matched = [.. old];
        foreach (int i in Enumerable.Range(0, old.Length).OrderBy(i => poles.Min(pole => (double?)(pole - old[i]).Magnitude)))
        {
            if (RootSet.Nearest(left, old[i]) is >= 0 and var nearest)
            {
                matched[i] = left[nearest];
                left.RemoveAt(nearest);
            }
        }

        return matched;
    }

    private static IEnumerable<Curve> Marks(Complex[] poles, Complex[] zeros, int pen, string? label) => new[]
    {
        Drawing.Marks(poles, Marker.Cross, Drawing.Pen(pen), $"{label} poles".TrimStart()),
        Drawing.Marks(zeros, Marker.Ring, Drawing.Pen(pen), $"{label} zeros".TrimStart()),
    }.Where(curve => curve.X.Count > 0);

    /// <summary>A view of some roots, with the edge of stability drawn in it.</summary>
    private static Figure Plane(IEnumerable<Complex> roots, bool isSampled)
    {
        Figure plane = Drawing.Plane(isSampled ? [-1, 1, Complex.ImaginaryOne, .. roots] : roots);
        (double bottom, double top) = plane.YRange!.Value;
        Curve edge = isSampled ? Drawing.UnitCircle() : Drawing.Through([new(0, bottom), new(0, top)], Drawing.Guide);
        return plane with { Curves = [edge] };
    }
}
