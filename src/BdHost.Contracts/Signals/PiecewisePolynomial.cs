namespace BdHost;

/// <summary>
/// A curve through samples, for use in equations: it compiles to table look-ups, and differentiates exactly. Outside the
/// samples it holds the end values.
/// </summary>
/// <remarks>
/// Each factory takes ascending positions, of which the last may be infinite, and either a vector with a number for each
/// position, which gives a scalar curve, or a matrix with a row for each, which gives a vector. Params in the values are read
/// as by <see cref="Signal.ToArray"/>. Bad samples are a <see cref="ModelException"/>.
/// </remarks>
public sealed class PiecewisePolynomial
{
    private readonly double[] _breakpoints;
    private readonly Shape _shape;
    private readonly bool _closedAbove;

    // By element, then by power of the distance from the piece's start, then by piece.
    private readonly double[][][] _coefficients;

    private PiecewisePolynomial(double[] breakpoints, Samples samples, Func<double[], double[][]> fit, bool closedAbove = false)
    {
        _breakpoints = breakpoints;
        _shape = samples.Shape;
        _closedAbove = closedAbove;
        _coefficients = Array.ConvertAll(samples.Columns, column => fit(column));
    }

    /// <summary>Straight lines between the samples.</summary>
    public static PiecewisePolynomial Linear(ReadOnlySpan<double> x, Signal values) => Linear(Samples.Read(x, values).Finite());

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
        return new(Midpoints(samples.X), samples, y => [y], closedAbove: true);
    }

    /// <summary>The C1 spline whose knots are the midpoints between the samples, less the first and the last midpoint.</summary>
    public static PiecewisePolynomial Quadratic(ReadOnlySpan<double> x, Signal values) =>
        Quadratic(Samples.Read(x, values).Finite());

    /// <summary>The not-a-knot cubic spline. Three samples give a parabola, and two a line.</summary>
    public static PiecewisePolynomial Cubic(ReadOnlySpan<double> x, Signal values)
    {
        Samples samples = Samples.Read(x, values).Finite();
        return samples.X.Length < 4 ? Quadratic(samples) : new(samples.X, samples, y => Splines.Cubic(samples.X, y));
    }

    /// <summary>The curve as a function of time. The solver stops wherever one piece gives way to the next.</summary>
    public Signal AtTime(BlockBuilder block) =>
        Evaluate(
            block.Time, _breakpoints.Length == 0 ? 0 : block.InstantsPassed(Array.ConvertAll(_breakpoints, time => (Expr)time)));

    /// <summary>The curve at any position. If it is a staircase, its jumps are located.</summary>
    public Signal At(Expr x)
    {
        bool isStaircase = _coefficients[0].Length == 1;
        return Evaluate(x, isStaircase ? Expr.Locate(BreakpointsPassed(x)) : BreakpointsPassed(x));
    }

    private static PiecewisePolynomial Linear(Samples samples) => new(samples.X, samples, y => Splines.Linear(samples.X, y));

    private static PiecewisePolynomial Quadratic(Samples samples)
    {
        if (samples.X.Length < 3)
        {
            return Linear(samples);
        }

        double[] knots = [samples.X[0], .. Midpoints(samples.X)[1..^1], samples.X[^1]];
        return new(knots, samples, y => Splines.Quadratic(samples.X, y, knots));
    }

    private static double[] Midpoints(double[] x) => [.. x.Zip(x.Skip(1), (a, b) => a / 2 + b / 2)];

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

    private sealed record Samples(double[] X, double[][] Columns, Shape Shape)
    {
        public static Samples Read(ReadOnlySpan<double> x, Signal values)
        {
            Shape table = values.RequireArray().Shape;
            if (table.Rank == 0 || table.Count == 0 || table.Rows != x.Length)
            {
                throw new ModelException(x.IsEmpty ? "there are no samples"
                    : $"{x.Length} samples need a number or a row of numbers each, but the values are {table}");
            }

            for (int i = 0; i < x.Length; i++)
            {
                bool endless = i > 0 && i == x.Length - 1 && double.IsPositiveInfinity(x[i]);
                if (!(double.IsFinite(x[i]) || endless) || (i > 0 && x[i] <= x[i - 1]))
                {
                    throw new ModelException(
                        $"the samples must be at finite, ascending positions, but sample {i} is at {(Expr)x[i]}");
                }
            }

            double[] numbers = values.ToArray();
            if (Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and int bad)
            {
                throw new ModelException($"the value of sample {bad / table.Columns} is not a finite number");
            }

            double[] Column(int j) => [.. Enumerable.Range(0, table.Rows).Select(i => numbers[i * table.Columns + j])];
            double[][] columns = [.. Enumerable.Range(0, table.Columns).Select(Column)];
            return new Samples(x.ToArray(), columns, table.Rank == 1 ? Shape.Scalar : Shape.Vector(table.Columns));
        }

        /// <summary>A sample at infinity is never reached, so the one before it holds.</summary>
        public Samples Finite() => double.IsFinite(X[^1]) ? this : new(X[..^1], Array.ConvertAll(Columns, y => y[..^1]), Shape);
    }
}
