namespace BdHost.Control;

/// <summary>
/// A transfer function in factors, which is the form in which it is analysed. Nothing cancels unless that is asked for.
/// </summary>
/// <param name="Zeros">The roots of the numerator.</param>
/// <param name="Poles">The roots of the denominator.</param>
/// <param name="Gain">The ratio of their leading coefficients.</param>
/// <param name="Period">The sample time, or null for a continuous system.</param>
internal sealed record ZeroPoleGain(Complex[] Zeros, Complex[] Poles, double Gain, double? Period)
{
    public Complex[] Zeros { get; } = Gain == 0 ? [] : RootSet.Sorted(Zeros);

    public Complex[] Poles { get; } = RootSet.Sorted(Poles);

    public double Gain { get; } = Rounding.RequireFinite(Gain);

    /// <summary>The value of s or z at zero frequency.</summary>
    public double DcPoint => Period is null ? 0 : 1;

    public int Integrators => Poles.Count(pole => pole == DcPoint) - Zeros.Count(zero => zero == DcPoint);

    public bool IsProper => Zeros.Length <= Poles.Length;

    /// <summary>
    /// The gain at zero frequency. With an integrator it is infinite, and has the sign that it has just above zero.
    /// </summary>
    public double DcGain
    {
        get
        {
            double rest = Factors.Ratio(Gain, Zeros, Poles, root => root == DcPoint ? 1 : DcPoint - root).Real;
            if (Integrators < 0 || Gain == 0)
            {
                return 0;
            }

            return Integrators > 0 ? Math.CopySign(double.PositiveInfinity, rest) : rest;
        }
    }

    public static ZeroPoleGain Of(Factors numerator, Factors denominator, double? period) => denominator.Gain == 0
        ? throw new ModelException("the denominator of the system is zero")
        : new(numerator.Roots, denominator.Roots, numerator.Gain / denominator.Gain, period);

    public static ZeroPoleGain operator *(ZeroPoleGain g, ZeroPoleGain h) => g.Gain * h.Gain == 0 && g.Gain != 0 && h.Gain != 0
        ? throw new ModelException("the gain of the system is too small to hold")
        : new([.. g.Zeros, .. h.Zeros], [.. g.Poles, .. h.Poles], g.Gain * h.Gain, g.Period);

    public static ZeroPoleGain operator +(ZeroPoleGain g, ZeroPoleGain h) => Of(
        Factors.Sum(new(g.Gain, [.. g.Zeros, .. h.Poles]), new(h.Gain, [.. h.Zeros, .. g.Poles]), g.DcPoint),
        new Factors(1, [.. g.Poles, .. h.Poles]), g.Period);

    public bool Decays(Complex pole) => Period is null ? pole.Real < 0 : pole.Magnitude < 1 - Rounding.Accumulated;

    public ZeroPoleGain Inverse() =>
        Gain == 0 ? throw new ModelException("cannot divide by a system that is zero") : new(Poles, Zeros, 1 / Gain, Period);

    /// <summary>G / (1 + G H).</summary>
    public ZeroPoleGain Feedback(ZeroPoleGain h)
    {
        ZeroPoleGain loop = this * h;
        Factors closed = Factors.Sum(new(1, loop.Poles), new(loop.Gain, loop.Zeros), DcPoint);
        return closed.Gain == 0
            ? throw new ModelException("the loop has no solution, since its gain is 1 at every frequency")
            : Of(new Factors(Gain, [.. Zeros, .. h.Poles]), closed, Period);
    }

    /// <summary>Without each zero that is on a pole, and that pole.</summary>
    /// <param name="tolerance">How near they must be, as a fraction of their distance from zero frequency.</param>
    public ZeroPoleGain Cancelled(double tolerance = 0)
    {
        double Reach(Complex root) =>
            tolerance == 0 ? 0 : tolerance * (root - DcPoint).Magnitude + Rounding.Accumulated * DcPoint;
        IEnumerable<Complex> Flattened(Complex[] roots) =>
            roots.Select(root => Math.Abs(root.Imaginary) <= Reach(root) ? root.Real : root);
        List<Complex> zeros = [];
        List<Complex> poles = [.. Flattened(Poles)];
        foreach (Complex zero in Flattened(Zeros))
        {
            int pole = RootSet.Nearest(poles, zero);
            if (pole >= 0 && (poles[pole] - zero).Magnitude <= Reach(zero)
                && Math.Sign(poles[pole].Imaginary) == Math.Sign(zero.Imaginary))
            {
                poles.RemoveAt(pole);
            }
            else
            {
                zeros.Add(zero);
            }
        }

        return new(RootSet.Paired(zeros), Gain == 0 ? [] : RootSet.Paired(poles), Gain, Period);
    }

    /// <summary>The value at a point of the s or z plane.</summary>
    public Complex At(Complex point)
    {
        (_, Complex[] zeros, Complex[] poles) = RootSet.Split(Zeros, Poles);
        return poles.Contains(point) ? double.PositiveInfinity : Factors.Ratio(Gain, zeros, poles, root => point - root);
    }

    /// <summary>The same function of y, where the present variable is (a y + b) / (c y + d).</summary>
    public ZeroPoleGain Substituted(double a, double b, double c, double d, double? period)
    {
        // Each factor x - r becomes ((a - c r) y + b - d r) / (c y + d).
        bool StaysFinite(Complex root) => (a - c * root).Magnitude > Rounding.Accumulated * Math.Abs(a);
        IEnumerable<Complex> Moved(Complex[] roots, int extra) => roots.Where(StaysFinite)
            .Select(root => (d * root - b) / (a - c * root)).Concat(Enumerable.Repeat((Complex)(-d / c), Math.Max(extra, 0)));
        int excess = Poles.Length - Zeros.Length;
        double gain = Factors.Ratio(Gain, Zeros, Poles, root => StaysFinite(root) ? a - c * root : b - d * root).Real;
        return new([.. Moved(Zeros, excess)], [.. Moved(Poles, -excess)], gain * Math.Pow(c, excess), period);
    }
}
