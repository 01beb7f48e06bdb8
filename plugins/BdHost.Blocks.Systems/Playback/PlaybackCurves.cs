namespace BdHost.Blocks.Systems;

/// <summary>The curves that a <see cref="Trajectory"/> plays, and what is worth a warning about them.</summary>
internal sealed class PlaybackCurves(TrajectoryKind kind)
{
    /// <summary>A spline that passes the samples by this share of their range is not the curve that anyone meant.</summary>
    private const double MaxOvershoot = 0.5;

    private const int DigitsShown = 4;

    private readonly List<PiecewisePolynomial> _curves = [];
    private double _first = double.PositiveInfinity;
    private double _last = double.NegativeInfinity;
    private string? _overshoot;

    /// <summary>Adds the next elements of the output: a number, or a row of them, for each time.</summary>
    public void Add(ReadOnlySpan<double> times, Signal values)
    {
        PiecewisePolynomial curve = kind switch
        {
            TrajectoryKind.Linear => PiecewisePolynomial.Linear(times, values),
            TrajectoryKind.Previous => PiecewisePolynomial.Previous(times, values),
            TrajectoryKind.Pchip => PiecewisePolynomial.Pchip(times, values),
            _ => PiecewisePolynomial.Cubic(times, values),
        };
        _curves.Add(curve);
        _first = Math.Min(_first, times[0]);
        _last = Math.Max(_last, times[^1]);
        _overshoot ??= kind == TrajectoryKind.Cubic ? Overshoot(curve, values) : null;
    }

    /// <summary>Adds a table's columns. Where some have gaps, each passes through the samples that it has.</summary>
    public void Add(SampleTable table)
    {
        int width = table.Columns.Count;
        if (!Enumerable.Range(0, width).Any(column => table[column].Contains(double.NaN)))
        {
            int count = table.Times.Length;
            Add(table.Times, width == 1
                ? Signal.Vector(count, i => table[0][i])
                : Signal.Matrix(count, width, (i, j) => table[j][i]));
            return;
        }

        foreach (int column in Enumerable.Range(0, width))
        {
            int[] rows = [.. Enumerable.Range(0, table.Times.Length).Where(row => !double.IsNaN(table[column][row]))];
            if (rows.Length == 0)
            {
                throw new ModelException($"the column \"{table.Columns[column]}\" has no numbers");
            }

            Add(Array.ConvertAll(rows, row => table.Times[row]), Array.ConvertAll(rows, row => table[column][row]));
        }
    }

    /// <summary>The output, as a function of time.</summary>
    public Signal Play(BlockBuilder block)
    {
        if (_overshoot is not null)
        {
            block.Warn(_overshoot);
        }

        block.WarnAtRunStart(Review);
        return _curves is [var only] ? only.AtTime(block) : Signal.Concatenate([.. _curves.Select(curve => curve.AtTime(block))]);
    }

    private static string? Overshoot(PiecewisePolynomial curve, Signal values)
    {
        ReadOnlySpan<Expr> numbers = values.Elements;
        int width = values.Shape.Columns;
        for (int column = 0; column < width; column++)
        {
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            for (int i = column; i < numbers.Length; i += width)
            {
                double number = numbers[i].ToDouble();
                low = double.MinNative(low, number);
                high = double.MaxNative(high, number);
            }

            (double least, double greatest) = curve.Extremes(column);
            if (Math.Max(low - least, greatest - high) > MaxOvershoot * (high - low) && high > low)
            {
                return $"the samples lie between {Show(low)} and {Show(high)}, but the cubic spline through them swings from "
                    + $"{Show(least)} to {Show(greatest)}; kind=\"pchip\" or kind=\"linear\" stays within them";
            }
        }

        return null;
    }

    private static string Show(double number) =>
        number.ToString($"G{DigitsShown}", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>A lone sample is a constant, wherever it lies.</summary>
    private string? Review(double start, double end) => _last > _first && end > start && (_first >= end || _last <= start)
        ? $"the samples run from t = {(Expr)_first} to {(Expr)_last}, outside the run from {(Expr)start} to {(Expr)end}, which "
            + $"sees only the {(_first >= end ? "first" : "last")} of them; start={(Expr)start} moves them to its start"
        : null;
}
