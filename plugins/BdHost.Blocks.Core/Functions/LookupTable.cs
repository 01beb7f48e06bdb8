using System.Globalization;

namespace BdHost.Blocks.Core;

/// <summary>What a <see cref="LookupTable"/> does with an input beyond its points.</summary>
public enum OutsideTable
{
    Hold,
    Extrapolate,
    Error,
}

[Block("LOOKUP", "Interpolates linearly in a table of one input or two.", Category = Categories.Functions,
    Example = "LOOKUP([[0, 1, 3], [0, 2]], [[1, 5], [2, 8], [4, 14]])",
    Details = "With two axes, values[i][j] is the output at point i of the first input and point j of the second. An array "
        + "input is looked up element by element. With one axis, a row of values for each point gives a vector. The solver stops "
        + "wherever an input passes a point.")]
public sealed class LookupTable : Block
{
    [Parameter("points", "The points of the input, ascending or descending; or a list of two such axes.")]
    public required IReadOnlyList<Signal> Points { get; init; }

    [Parameter("values", "The output at each point; for two axes, a row for each point of the first.")]
    public required Signal Values { get; init; }

    [Parameter("outside", "Beyond the points: \"hold\" the nearest value, \"extrapolate\" the last slope, or \"error\" to fail.")]
    public OutsideTable Outside { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.Table };

    protected override void Define(BlockBuilder block)
    {
        Axis[] axes = Axes();
        RequireValuesFor(axes);
        Input[] inputs = block.Inputs(axes.Length);
        Func<Expr, Expr> entry = Entries();
        int columns = Values.Shape.Rank == 2 ? Values.Shape.Columns : 1;
        Expr Down(Cell row, Expr column) => row.Blend(i => entry(i * columns + column));
        Expr Across(Cell row, Cell column) => column.Blend(j => Down(row, j));
        block.Output(() =>
        {
            Signal first = inputs[0].Value.RequireArray();
            if (axes.Length == 2)
            {
                return Signal.Zip(first, inputs[1].Value.RequireArray(), (a, b) => Across(axes[0].CellOf(a), axes[1].CellOf(b)));
            }

            if (Values.Shape.Rank == 1)
            {
                return first.Map(a => Down(axes[0].CellOf(a), 0));
            }

            Cell row = axes[0].CellOf(first.RequireNumber("with a row of values for each point, the input"));
            return Signal.Vector(columns, j => Down(row, j));
        });
        for (int i = 0; Outside == OutsideTable.Error && i < axes.Length; i++)
        {
            Input input = inputs[i];
            Axis axis = axes[i];
            block.Require(() => input.Value.Map(axis.Covers).All(), $"input {i} is outside the table, which runs {axis}");
        }
    }

    private Axis[] Axes() => Points.All(point => point is { IsArray: true, Shape.Rank: 0 })
        ? [new Axis(Signal.Concatenate(Points), Outside)]
        : Points.Count <= 2
        ? [.. Points.Select(axis => new Axis(axis, Outside))]
        : throw new ModelException($"points must be one axis or a list of two, not of {Points.Count}");

    private void RequireValuesFor(Axis[] axes)
    {
        Shape shape = Values.RequireArray().Shape;
        bool fits = axes.Length == 1
            ? shape.Rank > 0 && shape.Rows == axes[0].Count
            : shape == Shape.Matrix(axes[0].Count, axes[1].Count);
        if (!fits)
        {
            string wanted = axes.Length == 1
                ? $"a number or a row for each of the {axes[0].Count} points"
                : $"{axes[0].Count} rows of {axes[1].Count}, a row for each point of the first axis";
            throw new ModelException($"values must have {wanted}, but is {Values.Describe()}");
        }
    }

    /// <summary>The values by number, row by row. Params among them stay free to change, as a fit needs.</summary>
    private Func<Expr, Expr> Entries()
    {
        var constants = new double[Values.Count];
        List<int> free = [];
        for (int i = 0; i < constants.Length; i++)
        {
            if (!Values[i].TryGetConstant(out constants[i]))
            {
                free.Add(i);
            }
        }

        Expr Entry(Expr index) =>
            free.Aggregate(Expr.Lookup(constants, index), (rest, i) => Expr.Select(Expr.Equal(index, i), Values[i], rest));
        return Array.TrueForAll(constants, double.IsFinite) ? Entry : throw new ModelException("values must all be finite");
    }

    /// <summary>A place on an axis: the number of the point before it, and how far it is on the way to the next.</summary>
    private readonly record struct Cell(Expr Index, Expr Share)
    {
        public Expr Blend(Func<Expr, Expr> valueAt) => (1 - Share) * valueAt(Index) + Share * valueAt(Index + 1);
    }

    private sealed class Axis
    {
        // An input that settles on the last point may pass it by this share of the axis, through the solver's error alone.
        private const double Overhang = 1e-9;

        private readonly double[] _points;
        private readonly double _low;
        private readonly double _high;
        private readonly OutsideTable _outside;
        private readonly PiecewisePolynomial? _cells;

        public Axis(Signal points, OutsideTable outside)
        {
            _points = points.RequireArray().ToArray();
            _outside = outside;
            if (points.Shape.Rank != 1 || Count < 2 || !Array.TrueForAll(_points, double.IsFinite)
                || _points.Zip(_points.Skip(1), (a, b) => Math.Sign(b - a)).Distinct().ToArray() is not [not 0])
            {
                throw new ModelException("an axis needs two or more finite points that ascend or descend, with none repeated");
            }

            double[] ascending = [.. _points.Order()];
            _low = ascending[0];
            _high = ascending[^1];
            Signal numbers = Signal.Vector(Count - 1, i => _points[0] == _low ? i : Count - 2 - i);
            _cells = Count == 2 ? null : PiecewisePolynomial.Previous(ascending.AsSpan(..^1), numbers);
        }

        public int Count => _points.Length;

        public Cell CellOf(Expr x)
        {
            Expr index = _cells?.At(x).Scalar ?? 0;
            Expr from = Expr.Lookup(_points, index);
            Expr to = Expr.Lookup(_points, index + 1);
            Expr within = _outside == OutsideTable.Extrapolate
                ? x
                : Expr.Select(Expr.Locate(x < _low), _low, Expr.Select(Expr.Locate(x > _high), _high, x));
            return new Cell(index, (within - from) / (to - from));
        }

        public Expr Covers(Expr x) =>
            !Expr.Locate(x < _low - Overhang * (_high - _low)) & !Expr.Locate(x > _high + Overhang * (_high - _low));

        public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"from {_points[0]} to {_points[^1]}");
    }
}
