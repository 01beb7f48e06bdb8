namespace BdHost.Blocks.Core;

/// <summary>The ways in which <see cref="Interpolate"/> fills the gaps in its table.</summary>
public enum InterpolationKind
{
    Linear,
    Nearest,
    Previous,
    Next,
    Quadratic,
    Cubic,

    /// <summary>The same as <see cref="Linear"/>.</summary>
    SLinear,

    /// <summary>The same as <see cref="Previous"/>.</summary>
    Zero,

    /// <summary>A smooth cubic that never overshoots the table.</summary>
    Pchip,
}

[Block("INTERPOLATE", "Looks its input up in a table.", Category = Categories.Functions,
    Example = "INTERPOLATE(x=[0, 5, 10], y=[0, 1, 0])",
    Details = "An input outside the table ends the run with an error. If the last x is inf, the value before it holds for "
        + "ever. Two entries at one x are a jump. The cubic spline is not-a-knot, and pchip never overshoots.")]
public sealed class Interpolate : Block
{
    // An input that passes an end of the table by rounding alone, as 3 * 0.1 passes 0.3, is still inside.
    private const double EdgeTolerance = 1e-12;

    [Parameter("x", "The inputs in the table.")]
    public Signal? X { get; init; }

    [Parameter("y", "The output for each x: a number, or a row for a vector output.")]
    public Signal? Y { get; init; }

    [Parameter("xy", "The table as rows of an input and its outputs, in place of x and y.")]
    public Signal? XY { get; init; }

    [Parameter("time", "Whether to look up the time. The block then has no input.")]
    public bool Time { get; init; }

    [Parameter("kind",
        "\"linear\" (or \"slinear\"), \"nearest\", \"previous\" (or \"zero\"), \"next\", \"quadratic\", \"cubic\" or \"pchip\".")]
    public InterpolationKind Kind { get; init; } = InterpolationKind.Linear;

    protected override BlockLook DiagramLook => new() { Icon = Icons.Table };

    protected override void Define(BlockBuilder block)
    {
        (double[] x, Signal y) = Table();
        PiecewisePolynomial curve = Kind switch
        {
            InterpolationKind.Nearest => PiecewisePolynomial.Nearest(x, y),
            InterpolationKind.Previous or InterpolationKind.Zero => PiecewisePolynomial.Previous(x, y),
            InterpolationKind.Next => PiecewisePolynomial.Next(x, y),
            InterpolationKind.Quadratic => PiecewisePolynomial.Quadratic(x, y),
            InterpolationKind.Cubic => PiecewisePolynomial.Cubic(x, y),
            InterpolationKind.Pchip => PiecewisePolynomial.Pchip(x, y),
            _ => PiecewisePolynomial.Linear(x, y),
        };
        Input? u = Time ? null : block.Input();
        Expr Position() => u?.Value.Scalar ?? block.Time;
        Signal? playback = Time ? curve.AtTime(block) : null;
        block.Output(() => playback ?? curve.At(Position()));

        double slack = EdgeTolerance * x.Where(double.IsFinite).Max(Math.Abs);
        block.Require(
            () => (Position() >= x[0] - slack) & (Position() <= x[^1] + slack),
            $"the {(Time ? "time" : "input")} is outside the table, which runs from {(Expr)x[0]} to {(Expr)x[^1]}");
    }

    /// <summary>The table in order of x.</summary>
    private (double[] X, Signal Y) Table()
    {
        (Signal x, Signal y) = (X, Y, XY) switch
        {
            ({ } given, { } values, null) => (given.RequireArray(), values.RequireArray()),
            (null, null, { IsArray: true, Shape: { Rank: 2, Columns: 2 } } pairs) =>
                (pairs[.., ..1], pairs[.., 1..].Reshape(Shape.Vector(pairs.Shape.Rows))),
            (null, null, { IsArray: true, Shape: { Rank: 2, Columns: > 2 } } rows) => (rows[.., ..1], rows[.., 1..]),
            _ => throw new ModelException("give either x and y, or xy with a row of an input and its outputs for each entry"),
        };
        if (x.Shape.Columns != 1 || x.Count != y.Shape.Rows)
        {
            throw new ModelException($"x is {x.Describe()} and y is {y.Describe()}, but y needs one entry for each x");
        }

        double[] positions = x.ToArray();
        int[] order = [.. Enumerable.Range(0, positions.Length)];

        // The two sides of a jump keep their order, which in a descending table is the other way round.
        int direction = positions is [double first, .., double last] && first > last ? -1 : 1;
        Array.Sort(order, (a, b) =>
            positions[a].Equals(positions[b]) ? direction * (a - b) : positions[a].CompareTo(positions[b]));
        return (Array.ConvertAll(order, i => positions[i]), y.Each(i => y[order[i / y.Shape.Columns], i % y.Shape.Columns]));
    }
}
