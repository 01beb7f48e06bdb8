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

    /// <summary>Along a smooth cubic that never overshoots the samples.</summary>
    Pchip,
}

[Block("TRAJECTORY", "Plays samples back, from arrays or a data file.", Category = SystemsPlugin.Category,
    Example = "TRAJECTORY([0, 1, 2, 3], [0, 1, 0, 2])",
    Details = "It holds its end values, and the solver stops at every sample. Two samples at one time are a jump. A file is "
        + "CSV, .xlsx or .mat, and its header tells which column is time and in what unit; one more column gives a scalar, and "
        + "several a vector.")]
public sealed class Trajectory : Block
{
    private (PlaybackCurves Curves, Shape? Shape)? _fitted;

    [Parameter("t", "The ascending times of the samples, or the path of a file.")]
    public double[]? Times { get; init; }

    [Parameter("values", "A number, a row or a matrix for each time.")]
    public object? Values { get; init; }

    [Parameter("kind", "\"cubic\" (not-a-knot), \"pchip\" (smooth, with no overshoot), \"linear\" or \"previous\".")]
    public TrajectoryKind Kind { get; init; }

    [Parameter("file", "A CSV, .xlsx or .mat file of the samples, in place of t and values.")]
    public InputFile? DataFile { get; init; }

    /// <summary>The text of a CSV file, in place of <see cref="DataFile"/>.</summary>
    public TextFile? File { get; init; }

    [Parameter("layout", "An array of column numbers, from 0 after t. The output has its shape, filled from those columns.")]
    public Signal? Layout { get; init; }

    [Parameter("decimal", "The file's decimal mark, \".\" or \",\", for a file whose numbers leave it in doubt.")]
    public string? DecimalMark { get; init; }

    [Parameter("time", "The name of the file's column of time, where the header does not tell.")]
    public string? TimeColumn { get; init; }

    [Parameter("unit", "The unit of that column, such as \"ms\" or \"10 us\", where the file does not tell.")]
    public string? TimeUnit { get; init; }

    [Parameter("start", "The time to which the first sample is moved.")]
    public double? Start { get; init; }

    [Parameter("columns", "The name of the column to play, or a list of names. The others may hold anything.", TakesText = true)]
    public IReadOnlyList<string>? Columns { get; init; }

    [Parameter("missing", "\"skip\" passes over empty and NaN cells, which are otherwise an \"error\".")]
    public MissingCells Missing { get; init; }

    [Parameter("sheet", "The name of the sheet, for a workbook in which several hold samples.")]
    public string? Sheet { get; init; }

    [Parameter("dates", "\"dmy\" or \"mdy\", for a file whose dates could have the day or the month first.")]
    public string? DateOrder { get; init; }

    protected override void Define(BlockBuilder block)
    {
        (PlaybackCurves curves, Shape? shape) = _fitted ??= Fit();
        Signal row = curves.Play(block);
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

    private (PlaybackCurves, Shape?) Fit()
    {
        var curves = new PlaybackCurves(Kind);
        var options = new DataOptions
        {
            TimeColumn = TimeColumn,
            TimeUnit = TimeUnit,
            Start = Start,
            Missing = Missing,
            DecimalMark = DecimalMark,
            DateOrder = DateOrder,
            Sheet = Sheet,
        };
        Func<IReadOnlyList<string>, IReadOnlyList<string>>? choose = Columns is null ? null : _ => Columns;
        switch (DataFile, File, Times, Values)
        {
            case ({ } file, null, null, null):
                curves.Add(SampleTable.Read(file, options, choose));
                return (curves, null);
            case (null, { } text, null, null):
                curves.Add(SampleTable.Read(text, options, choose));
                return (curves, null);
            case (null, null, { } times, { } values) when Columns is null && options == new DataOptions { Start = Start }:
                (Signal rows, Shape? shape) = Flatten(values);
                curves.Add(Start is double start ? Array.ConvertAll(times, time => time - times[0] + start) : times, rows);
                return (curves, shape);
            default:
                throw new ModelException(
                    "give either t and values, or file=\"name.csv\" with the keywords that say how to read it");
        }
    }
}
