namespace BdHost.Control;

/// <summary>
/// Every frequency at which a system's gain has some value, or its phase is half a turn. Each is a root of a sum of two products
/// of the system's factors, so none can be stepped over.
/// </summary>
internal sealed class Crossovers
{
    private readonly double? _period;

    // A sampled system is taken to the plane of (z - 1) / (z + 1), where its frequencies too lie along the imaginary axis.
    private readonly ZeroPoleGain _plane;

    public Crossovers(ZeroPoleGain system)
    {
        _period = system.Period;
        ZeroPoleGain plane = _period is null ? system.Cancelled() : system.Cancelled().Substituted(1, 1, -1, 1, null);
        Complex[] Snapped(Complex[] roots) => Array.ConvertAll(roots, root =>
            Math.Abs(root.Real) <= RoundingError(root) && root.Imaginary != 0 ? new Complex(0, root.Imaginary) : root);
        _plane = new ZeroPoleGain(Snapped(plane.Zeros), Snapped(plane.Poles), plane.Gain, null);
    }

    /// <summary>The highest frequency, and the system's value there, which is real.</summary>
    public Crossover Top => new(
        _period is { } period ? Math.PI / period : double.PositiveInfinity,
        _plane.Zeros.Length < _plane.Poles.Length ? 0 : _plane.IsProper ? _plane.Gain : double.PositiveInfinity);

    /// <summary>Where the gain is a level, in rising order; or null if it is so everywhere.</summary>
    public Crossover[]? OfGain(double level)
    {
        // The squared gain is a ratio of polynomials in x = w^2, in which each root r of the system gives the factor x + r^2.
        double unit = Unit(level);
        Complex[] Squared(Complex[] roots) => Array.ConvertAll(roots, root => -(root / unit) * (root / unit));
        double gain = Factors.Ratio(_plane.Gain / level, _plane.Zeros, _plane.Poles, _ => unit).Real;
        Factors sum = Factors.Sum(new(gain * gain, Squared(_plane.Zeros)), new(-1, Squared(_plane.Poles)), keepsApart: true);
        return sum.Gain == 0
            ? null
            : At(sum.Roots.Where(root => root is { Imaginary: 0, Real: > 0 }).Select(root => Math.Sqrt(root.Real) * unit));
    }

    /// <summary>Where the value is real and negative, between the ends of the axis; or null if it is real everywhere.</summary>
    public Crossover[]? OfPhase()
    {
        // G(s) = G(-s) there. An undamped pair is real all along the axis, and would only be found again.
        static bool IsUndamped(Complex root) => root.Real == 0 && root.Imaginary != 0;
        static Complex[] Damped(Complex[] roots) => Array.FindAll(roots, root => !IsUndamped(root));
        static Complex[] Mirrored(Complex[] roots) => Array.ConvertAll(roots, root => -root);
        Complex[] zeros = Damped(_plane.Zeros);
        Complex[] poles = Damped(_plane.Poles);
        double parity = (zeros.Length + poles.Length) % 2 == 0 ? 1 : -1;
        Factors sum = Factors.Sum(
            new(1, [.. zeros, .. Mirrored(poles)]), new(-parity, [.. Mirrored(zeros), .. poles]), keepsApart: true);
        if (sum.Gain == 0)
        {
            return null;
        }

        IEnumerable<double> onAxis = sum.Roots.Where(root => root is { Real: 0, Imaginary: > 0 }).Select(root => root.Imaginary);
        return Array.FindAll(At(onAxis), crossover => crossover.IsOnNegativeAxis);
    }

    /// <summary>
    /// How far rounding may have moved a root off the axis. A sampled system's roots were rounded near the unit circle.
    /// </summary>
    private double RoundingError(Complex root) =>
        _period is null ? Rounding.Accumulated * root.Magnitude : 2 * Rounding.Epsilon * (1 + root.Magnitude * root.Magnitude);

    /// <summary>A frequency in whose units the gain can be squared without leaving the range of doubles.</summary>
    private double Unit(double level)
    {
        int excess = _plane.Poles.Length - _plane.Zeros.Length;
        return excess == 0 || _plane.Gain == 0 ? 1 : Math.ScaleB(1, Math.ILogB(_plane.Gain / level) / excess);
    }

    /// <summary>The crossovers at some heights on the imaginary axis, in rising order.</summary>
    private Crossover[] At(IEnumerable<double> heights) =>
        [.. heights.Order().Select(height => new Crossover(FrequencyAt(height), _plane.At(new Complex(0, height))))];

    private double FrequencyAt(double height) => _period is { } period ? 2 * Math.Atan(height) / period : height;
}

/// <summary>A frequency in rad/s, and the system's value at it.</summary>
internal sealed record Crossover(double Frequency, Complex Value)
{
    public bool IsOnNegativeAxis => Value.Real < 0 && Complex.IsFinite(Value);
}
