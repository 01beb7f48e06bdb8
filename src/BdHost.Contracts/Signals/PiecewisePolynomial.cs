namespace BdHost;

/// <summary>
/// A curve through samples, for use in equations: it compiles to table look-ups, and differentiates exactly. Outside the
/// samples it holds the end values.
/// </summary>
/// <remarks>
/// Each factory takes ascending positions, of which the last may be infinite, and either a vector with a number for each
/// position, which gives a scalar curve, or a matrix with a row for each, which gives a vector. Params in the values are read
/// as by <see cref="Signal.ToArray"/>. Two samples at one position are a jump, on each side of which a spline is fitted apart,
/// and a sample that repeats the one before it is dropped. Bad samples are a <see cref="ModelException"/>.
/// </remarks>
public sealed class PiecewisePolynomial
{
    private readonly double[] _breakpoints;
    private readonly Shape _shape;
    private readonly bool _closedAbove;
    private readonly bool _hasJumps;

    // By element, then by power of the distance from the piece's start, then by piece.
    private readonly double[][][] _coefficients;

    private PiecewisePolynomial(double[] breakpoints, Samples samples, Func<double[], double[][]> fit, bool closedAbove = false)
    {
        _breakpoints = breakpoints;
        _shape = samples.Shape;
        _closedAbove = closedAbove;
        _coefficients = Array.ConvertAll(samples.Columns, column => fit(column));
        _hasJumps = true;
    }

    private PiecewisePolynomial(Samples samples, Func<double[], double[], Spline> fit)
    {
        Range[] stretches = samples.Stretches();
        Spline[] splines = Array.ConvertAll(samples.Columns, y => stretches.Length == 1
            ? fit(samples.X, y)
            : Spline.Join(Array.ConvertAll(stretches, stretch => fit(samples.X[stretch], y[stretch]))));
        _breakpoints = splines[0].Knots;
        _shape = samples.Shape;
        _coefficients = Array.ConvertAll(splines, spline => spline.Powers);
        _hasJumps = stretches.Length > 1;
    }

    // A block is defined more than once, and a log may have millions of samples.
    private Expr[] Instants => field ??= Array.ConvertAll(_breakpoints, time => (Expr)time);

    /// <summary>Straight lines between the samples.</summary>
    public static PiecewisePolynomial Linear(ReadOnlySpan<double> x, Signal values) =>
        new(Samples.Read(x, values).Finite(), Splines.Linear);

    /// <summary>The value of the last sample that is not after the position.</summary>
    public static PiecewisePolynomial Previous(ReadOnlySpan<double> x, Signal values)
    {
        Samples samples = Samples.Read(x, values).Finite();
        return new(samples.X[1..], samples, y => [y]);
    }

    /// <summary>The value of the first sample that is not before the position.</summary>
    public static PiecewisePolynomial Next(ReadOnlySpan<double> x, Signal values)
    {
        Samples samples = Samples.Read(x, values);
        return new(samples.X[..^1], samples, y => [y], closedAbove: true);
    }

    /// <summary>The value of the nearest sample; of two that are equally near, the earlier.</summary>
    public static PiecewisePolynomial Nearest(ReadOnlySpan<double> x, Signal values)
    {
        Samples samples = Samples.Read(x, values).Finite();
        return new(Splines.Midpoints(samples.X), samples, y => [y], closedAbove: true);
    }

    /// <summary>The C1 spline whose knots are the midpoints between the samples, less the first and the last midpoint.</summary>
    public static PiecewisePolynomial Quadratic(ReadOnlySpan<double> x, Signal values) =>
        new(Samples.Read(x, values).Finite(), Splines.Quadratic);

    /// <summary>The not-a-knot cubic spline. Three samples give a parabola, and two a line.</summary>
    public static PiecewisePolynomial Cubic(ReadOnlySpan<double> x, Signal values) =>
        new(Samples.Read(x, values).Finite(), Splines.Cubic);

    /// <summary>The C1 cubic that rises where the samples rise and falls where they fall, and so never overshoots.</summary>
    public static PiecewisePolynomial Pchip(ReadOnlySpan<double> x, Signal values) =>
        new(Samples.Read(x, values).Finite(), Splines.Pchip);

    /// <summary>The least and the greatest value that one element of the curve takes.</summary>
    public (double Min, double Max) Extremes(int element = 0) =>
        new Spline(_breakpoints, _coefficients[element]).Extremes();

    /// <summary>The curve as a function of time. The solver stops wherever one piece gives way to the next.</summary>
    public Signal AtTime(BlockBuilder block) =>
        Evaluate(block.Time, _breakpoints.Length == 0 ? 0 : block.InstantsPassed(Instants));

    /// <summary>The curve at any position. Its jumps are located.</summary>
    public Signal At(Expr x) => Evaluate(x, _hasJumps ? Expr.Locate(BreakpointsPassed(x)) : BreakpointsPassed(x));

    /// <summary>A binary search without branches. A look-up past the end repeats the last entry, which does no harm.</summary>
    private Expr BreakpointsPassed(Expr x)
    {
        Expr passed = 0;
        for (int stride = _breakpoints.Length == 0 ? 0 : 1 << int.Log2(_breakpoints.Length); stride > 0; stride /= 2)
        {
            Expr breakpoint = Expr.Lookup(_breakpoints, passed + (stride - 1));
            passed += stride * (_closedAbove ? breakpoint < x : breakpoint <= x);
        }

        return passed;
    }

    private Signal Evaluate(Expr x, Expr piece)
    {
        Expr distance = _breakpoints.Length == 0 ? 0 : x - Expr.Lookup(_breakpoints, piece - 1);
        Expr Horner(double[][] powers) =>
            Enumerable.Reverse(powers).Aggregate((Expr)0, (sum, table) => sum * distance + Expr.Lookup(table, piece));
        return Signal.Own(_shape, Array.ConvertAll(_coefficients, Horner));
    }
}
