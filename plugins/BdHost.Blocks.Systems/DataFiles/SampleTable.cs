namespace BdHost.Blocks.Systems;

/// <summary>
/// Samples over time, from a CSV file, an <c>.xlsx</c> workbook or a MAT-file as an instrument or a person saved it.
/// </summary>
public sealed class SampleTable
{
    private readonly double[] _times;
    private readonly double[][] _columns;

    /// <summary>Makes a table of numbers that are already at hand. The arrays must not change afterwards.</summary>
    /// <param name="times">In seconds, ascending. Several rows may share a time.</param>
    /// <param name="columns">Each column's name, and a value for each time. NaN stands for a missing sample.</param>
    /// <exception cref="ModelException">The times do not ascend, or a column has another length.</exception>
    public SampleTable(double[] times, params IReadOnlyList<(string Name, double[] Values)> columns)
    {
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i]) || (i > 0 && times[i] < times[i - 1]))
            {
                throw new ModelException($"the times must be finite and ascend, but time {i} is {(Expr)times[i]}");
            }
        }

        _times = times;
        _columns = new double[columns.Count][];
        var names = new string[columns.Count];
        for (int i = 0; i < names.Length; i++)
        {
            (names[i], _columns[i]) = columns[i];
            if (_columns[i].Length != times.Length)
            {
                throw new ModelException($"there are {times.Length} times, but {names[i]} has {_columns[i].Length} values");
            }
        }

        Columns = names;
    }

    /// <summary>The time of each row, in seconds.</summary>
    public ReadOnlySpan<double> Times => _times;

    /// <summary>The names of the columns, other than time.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The values of one of the <see cref="Columns"/>, with NaN where a sample is missing.</summary>
    public ReadOnlySpan<double> this[int column] => _columns[column];

    /// <summary>Reads a file. Its contents, and not its name, tell which kind it is.</summary>
    /// <param name="file">The file.</param>
    /// <param name="options">What the file leaves unsaid.</param>
    /// <param name="chooseColumns">
    /// Is given the names of the file's columns, and gives those to read; the others may hold anything. By default all are read.
    /// </param>
    /// <exception cref="ModelException">The file is at fault, or could be read in more than one way.</exception>
    public static SampleTable Read(
        InputFile file, DataOptions? options = null, Func<IReadOnlyList<string>, IReadOnlyList<string>>? chooseColumns = null)
    {
        options ??= new DataOptions();
        return WorkbookSheet.IsWorkbook(file) ? WorkbookSheet.Read(file, options, chooseColumns)
            : options.Sheet is not null ? throw new ModelException($"{file.Path} is not a workbook, so it has no sheets")
            : MatFile.IsMatFile(file)
                ? RowReader.Read(Header.Require(new MatSheet(file, options), options), options, chooseColumns)
            : Read(file.ToText(), options, chooseColumns);
    }

    /// <summary>
    /// The columns that a name means: the one that is spelled so; or else the one that is but for its unit and letter case, as
    /// <c>Speed (rpm)</c> is for <c>speed</c>; or else the elements of a vector, as <c>x[0]</c> and <c>x[1]</c> are for <c>x</c>.
    /// </summary>
    public static IReadOnlyList<string> MatchColumns(string name, IReadOnlyList<string> columns) =>
        ColumnName.Match(name, columns);

    internal static SampleTable Read(
        TextFile file, DataOptions options, Func<IReadOnlyList<string>, IReadOnlyList<string>>? chooseColumns) =>
        RowReader.Read(TextSheet.FindHeader(file, options), options, chooseColumns);
}
