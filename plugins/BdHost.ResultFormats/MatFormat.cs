using System.Text.RegularExpressions;

namespace BdHost.ResultFormats;

/// <summary>
/// Writes a variable for each signal, with a row for each time, and the columns' own names as the cell array <c>columns</c>.
/// A MAT-file is laid out by column, so the rows are kept until the end.
/// </summary>
[ResultsFormat("mat", "A level 5 MAT-file, for MATLAB, Octave and SciPy.")]
internal sealed partial class MatFormat : ResultsFormat
{
    private const long MaxValues = 50_000_000;
    private const int LongestName = 63;

    private readonly Dictionary<(int Column, int Row), string> _texts = [];
    private readonly HashSet<string> _taken = [];
    private IReadOnlyList<string> _names = [];
    private List<double>[] _columns = [];
    private Stream _output = Stream.Null;
    private int _rows;

    [GeneratedRegex(@"^(?<signal>.+?)\[0\](?<matrix>\[0\])?$", RegexOptions.Singleline)]
    private static partial Regex FirstElement { get; }

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex Forbidden { get; }

    public override void Begin(ResultsLayout layout, Stream output)
    {
        _names = layout.Columns;
        _columns = [.. _names.Select(_ => new List<double>())];
        _output = output;
    }

    public override void Write(ResultRow row)
    {
        if ((_rows + 1L) * _columns.Length > MaxValues)
        {
            Finish(null);
            throw new ModelException($"a MAT-file is limited to {MaxValues} numbers, and holds the first {_rows} rows; "
                + "use a larger dt, or a .csv file");
        }

        for (int column = 0; column < _columns.Length; column++)
        {
            _columns[column].Add(row.Numbers[column]);

            // An empty cell, as a failed run of a sweep has, stays NaN.
            if (row.TextAt(column) is { Length: > 0 } text)
            {
                _texts[(column, _rows)] = text;
            }
        }

        _rows++;
    }

    public override void Finish(RunRecord? run)
    {
        HashSet<int> textual = [.. _texts.Keys.Select(cell => cell.Column)];
        List<(string Signal, int First, int[] Sizes)> signals = [];
        for (int column = 0; column < _names.Count; column += Count(signals[^1].Sizes))
        {
            (string signal, int[] sizes) = SignalAt(column, textual);
            signals.Add((signal, column, sizes));
        }

        // A name that MATLAB allows is kept, so it is claimed before any other is changed into it.
        string?[] kept =
            [.. signals.Select(one => Allowed(one.Signal) == one.Signal && _taken.Add(one.Signal) ? one.Signal : null)];
        using var file = new MatWriter(_output);
        foreach ((int i, (string signal, int first, int[] sizes)) in signals.Index())
        {
            string name = kept[i] ?? Unique(Allowed(signal));
            if (textual.Contains(first))
            {
                file.WriteCells(name, _rows, 1, row => _texts.GetValueOrDefault((first, row)) ?? (object)_columns[first][row]);
                continue;
            }

            // Results list a matrix row by row, and MATLAB column by column.
            int Place(int k) => sizes is [int height, int width] ? k % height * width + k / height : k;
            file.WriteNumbers(
                name, [_rows, .. sizes], [.. Enumerable.Range(0, Count(sizes)).Select(k => _columns[first + Place(k)])]);
        }

        file.WriteCells(Unique("columns"), 1, _names.Count, column => _names[column]);
    }

    private static int Count(int[] sizes) => sizes.Aggregate((product, size) => product * size);

    private static string Allowed(string signal)
    {
        string name = Forbidden.Replace(signal, "_");
        name = name is [char first, ..] && char.IsAsciiLetter(first) ? name : "x" + name;
        return name[..Math.Min(name.Length, LongestName)];
    }

    private string Unique(string wanted)
    {
        string name = wanted;
        for (int copy = 2; !_taken.Add(name); copy++)
        {
            string suffix = $"_{copy}";
            name = wanted[..Math.Min(wanted.Length, LongestName - suffix.Length)] + suffix;
        }

        return name;
    }

    /// <summary>The vector or matrix whose elements the columns from one on are, or else that column alone.</summary>
    private (string Signal, int[] Sizes) SignalAt(int first, HashSet<int> textual)
    {
        Match match = FirstElement.Match(_names[first]);
        if (!match.Success || textual.Contains(first))
        {
            return (_names[first], [1]);
        }

        string signal = match.Groups["signal"].Value;
        int Run(Func<int, string> subscript) => Enumerable.Range(0, _names.Count - first)
            .TakeWhile(k => _names[first + k] == signal + subscript(k) && !textual.Contains(first + k)).Count();
        if (!match.Groups["matrix"].Success)
        {
            return (signal, [Run(k => $"[{k}]")]);
        }

        int width = Run(k => $"[0][{k}]");
        return (signal, [Run(k => $"[{k / width}][{k % width}]") / width, width]);
    }
}
