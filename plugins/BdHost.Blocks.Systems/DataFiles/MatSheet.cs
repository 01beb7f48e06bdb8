using System.Globalization;

namespace BdHost.Blocks.Systems;

/// <summary>
/// A MAT-file laid out as a table: its texts as notes, its arrays' names as the header, and then a row for each time. A matrix
/// gives the columns <c>name[0]</c>, <c>name[1]</c> and so on.
/// </summary>
internal sealed class MatSheet : Sheet
{
    private const int MaxColumns = 100_000;

    /// <summary>Where time could run either way in a lone matrix, it runs across if that side is this much the longer.</summary>
    private const int ClearlyWider = 3;

    private readonly string _path;
    private readonly List<string> _notes;
    private readonly List<Column> _columns = [];
    private readonly int _samples;

    // The header is row -1, and the notes come before it.
    private int _row;

    public MatSheet(InputFile file, DataOptions options)
    {
        var contents = new MatFile(file);
        _path = file.Path;
        _notes = contents.Notes;
        _row = -_notes.Count - 2;
        List<MatArray> arrays = contents.Arrays.FindAll(array => array.Values.Length > 1);
        if (arrays.Count == 0)
        {
            throw Fault(0, "it holds no vectors or matrices of real numbers"
                + (contents.Others.Count > 0 ? $"; save {Quote(contents.Others)} as plain arrays" : ""));
        }

        if (arrays is [{ IsVector: false, Sizes.Length: 2 } matrix])
        {
            bool isAcross = RunsAcross(matrix);
            _samples = matrix.Sizes[isAcross ? 1 : 0];
            AddColumns(matrix, isAcross);
            _columns[0] = options.TimeColumn is null ? _columns[0] with { Name = "t" } : _columns[0];
            return;
        }

        MatArray? time = arrays.Where(array => array.IsVector).MaxBy(array => options.TimeColumn is { } wanted
            ? ColumnName.Match(wanted, [array.Name]).Count
            : (int)TimeName.Parse(array.Name).Likelihood);
        _samples = time?.Values.Length ?? arrays[0].Sizes[0];
        foreach (MatArray array in arrays)
        {
            AddColumns(array, isAcross: array.Sizes is [int rows, int columns] && rows != _samples && columns == _samples);
        }
    }

    public override int MaxRows => _samples;

    public override bool MoveNext()
    {
        _row++;
        Count = _row < -1 ? 1 : _columns.Count;
        Line = Math.Max(0, _row + 1);
        return _row < _samples;
    }

    public override ReadOnlySpan<char> Text(int column) => column >= Count ? ""
        : _row < -1 ? _notes[^(-_row - 1)]
        : _row == -1 ? _columns[column].Name
        : Number(column)?.ToString(CultureInfo.InvariantCulture);

    public override double? Number(int column) => _row >= 0 && _columns[column] is { Stride: > 0 } part
        ? part.Array.Values[part.First + _row * part.Stride]
        : null;

    public override string? ColumnFault(int column) => _columns[column] is { Stride: 0, Array.Sizes: var sizes }
        ? $"is {string.Join(" by ", sizes)}, but there are {_samples} times"
        : null;

    protected override string Place(int line) => line > 0 ? $"{_path}, sample {line}" : _path;

    private static bool Ascends(double[] values, int count, int stride)
    {
        for (int i = 1; i < count; i++)
        {
            if (!(values[i * stride] >= values[(i - 1) * stride]))
            {
                return false;
            }
        }

        return values[(count - 1) * stride] > values[0];
    }

    /// <summary>Whether time is the first row, as Simulink's To File block has it, and not the first column.</summary>
    private bool RunsAcross(MatArray matrix)
    {
        int rows = matrix.Sizes[0];
        int columns = matrix.Sizes[1];
        if (columns <= rows || !Ascends(matrix.Values, columns, rows))
        {
            return false;
        }

        return columns >= ClearlyWider * rows || !Ascends(matrix.Values, rows, 1)
            ? true
            : throw Fault(0, $"time could be the first row or the first column of {Quote(matrix.Name)}, which is {rows} by "
                + $"{columns}; save the times as a variable of their own, named t");
    }

    private void AddColumns(MatArray array, bool isAcross)
    {
        if (array.Sizes[isAcross ? 1 : 0] != _samples || array.Sizes.Length > 3)
        {
            _columns.Add(new Column(array.Name, array, 0, Stride: 0));
            return;
        }

        int count = array.Values.Length / _samples;
        if (_columns.Count + count > MaxColumns)
        {
            throw Fault(0, $"it has more columns than the limit of {MaxColumns}");
        }

        int width = array.Sizes is [_, _, int last] ? last : 1;
        int height = count / width;
        for (int i = 0; i < count; i++)
        {
            (int row, int column) = Math.DivRem(i, width);
            string subscript = count == 1 ? "" : array.Sizes.Length == 2 ? $"[{i}]" : $"[{row}][{column}]";
            _columns.Add(isAcross
                ? new Column(array.Name + subscript, array, i, Stride: count)
                : new Column(array.Name + subscript, array, (row + column * height) * _samples, Stride: 1));
        }
    }

    /// <summary>Where a column lies in an array. The stride is zero for an array that does not fit the times.</summary>
    private sealed record Column(string Name, MatArray Array, int First, int Stride);
}
