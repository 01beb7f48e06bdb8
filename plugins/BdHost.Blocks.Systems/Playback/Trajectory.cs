namespace BdHost.Blocks.Systems;

/// <summary>How a <see cref="Trajectory"/> passes from one sample to the next.</summary>
public enum TrajectoryKind
{
    /// <summary>Along the not-a-knot cubic spline.</summary>
    Cubic,

    /// <summary>In a straight line.</summary>
    Linear,

    /// <summary>By holding each sample until the next.</summary>
    Previous,
}

[Block("TRAJECTORY", "Plays samples back, from arrays or a CSV file.", Category = SystemsPlugin.Category,
    Example = "TRAJECTORY([0, 1, 2, 3], [0, 1, 0, 2])",
    Details = "It holds its end values, and the solver stops at every sample. A file has a header whose first column is t or "
        + "time, in seconds; one more column gives a scalar, and several a vector.")]
public sealed class Trajectory : Block
{
    private (PiecewisePolynomial Curve, Shape? Shape)? _fitted;

    [Parameter("t", "The ascending times of the samples.")]
    public double[]? Times { get; init; }

    [Parameter("values", "A number, a row or a matrix for each time.")]
    public object? Values { get; init; }

    [Parameter("kind", "\"cubic\" (not-a-knot), \"linear\" or \"previous\".")]
    public TrajectoryKind Kind { get; init; }

    [Parameter("file", "A CSV file of the samples, in place of t and values.")]
    public TextFile? File { get; init; }

    [Parameter("layout", "An array of column numbers, from 0 after t. The output has its shape, filled from those columns.")]
    public Signal? Layout { get; init; }

    [Parameter("decimal", "The file's decimal mark, \".\" or \",\", for a file whose numbers leave it in doubt.")]
    public string? DecimalMark { get; init; }

    protected override void Define(BlockBuilder block)
    {
        (PiecewisePolynomial curve, Shape? shape) = _fitted ??= Fit();
        Signal row = curve.AtTime(block);
        Signal output = Layout?.Map(column => row[ColumnOf(column, row.Count)])
            ?? (shape is null ? row : row.Reshape(shape.Value));
        block.Output(() => output);
    }

    private static int ColumnOf(Expr entry, int columns) =>
        entry.ToDouble() is var column && double.IsInteger(column) && column >= 0 && column < columns
            ? (int)column
            : throw new ModelException($"layout names column {entry}, but the samples have columns 0 to {columns - 1}");

    // No signal has three dimensions, so matrices are played back as rows and given their shape afterwards.
    private static (Signal Rows, Shape? Shape) Flatten(object values)
    {
        if (values is not IEnumerable<object?> samples || samples.FirstOrDefault() is not { } first
            || Signal.From(first).Shape is not { Rank: 2 } shape)
        {
            return (Signal.From(values), null);
        }

        Signal[] matrices = [.. samples.Select(Signal.From)];
        return Array.FindIndex(matrices, matrix => matrix.Shape != shape) is >= 0 and int odd
            ? throw new ModelException($"sample 0 is {shape}, but sample {odd} is {matrices[odd].Describe()}")
            : (Signal.Concatenate(matrices).Reshape(Shape.Matrix(matrices.Length, shape.Count)), shape);
    }

    private (PiecewisePolynomial, Shape?) Fit()
    {
        (double[] times, Signal rows, Shape? shape) = ReadSamples();
        PiecewisePolynomial curve = Kind switch
        {
            TrajectoryKind.Linear => PiecewisePolynomial.Linear(times, rows),
            TrajectoryKind.Previous => PiecewisePolynomial.Previous(times, rows),
            _ => PiecewisePolynomial.Cubic(times, rows),
        };
        return (curve, shape);
    }

    private (double[] Times, Signal Rows, Shape? Shape) ReadSamples()
    {
        if ((File, Times, Values) is ({ } file, null, null))
        {
            (double[] times, Signal table) = SampleFile.Read(file, DecimalMark);
            return (times, table, null);
        }

        if (File is not null || DecimalMark is not null || Times is null || Values is null)
        {
            throw new ModelException("give either t and values, or file=\"name.csv\"");
        }

        (Signal rows, Shape? shape) = Flatten(Values);
        return (Times, rows, shape);
    }
}
