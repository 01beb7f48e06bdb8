using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Columns of numbers that share their times. The lists may grow later; only the first rows count.</summary>
/// <param name="Times">The time of each row.</param>
/// <param name="Columns">Named as in a results file: <c>y</c>, <c>x[0]</c>, <c>R[0][1]</c>.</param>
/// <param name="Rows">How many rows there are.</param>
internal sealed record ResultTable(IReadOnlyList<double> Times, IReadOnlyList<ResultColumn> Columns, int Rows)
{
    public static ResultTable Of(Results results) =>
        new(results.Times, [.. results.Columns.Select(name => new ResultColumn(name, results[name]))], results.Times.Count);

    /// <summary>Gives the first columns as the solver's dense output gave them, labelled with their names; for plots.</summary>
    public Func<IReadOnlyList<Curve>> DenseCurves { get; init; } = () => [];

    /// <summary>The names of the signals, without the subscripts of their elements.</summary>
    public IEnumerable<string> Signals => Columns.Select(column => SignalOf(column.Name)).Distinct();

    /// <summary>The column of this name, or else the columns of the elements of a signal.</summary>
    /// <exception cref="ModelException">There are none.</exception>
    public ResultColumn[] Find(string name)
    {
        ResultColumn[] found = name == "t" ? [new("t", Times)] : [.. Columns.Where(column => column.Name == name).Take(1)];
        found = found.Length > 0 ? found
            : [.. Columns.Where(column => column.Name.StartsWith(name + "[", StringComparison.Ordinal))];
        return found.Length > 0
            ? found
            : throw new ModelException(
                $"the results have no '{name}'; they have {Spelling.ListSome(Signals.Prepend("t"))}");
    }

    private static string SignalOf(string column) =>
        column.EndsWith(']') && column.LastIndexOf('[') is var open and > 0 ? SignalOf(column[..open]) : column;
}

internal sealed record ResultColumn(string Name, IReadOnlyList<double> Values);

/// <summary>A run's results as a script sees them: <c>out.t</c>, and <c>out["y"]</c> with a row for each time.</summary>
internal sealed class ScriptResults(ResultTable table) : IScriptObject
{
    private const int MaxNamesShown = 8;

    private readonly Dictionary<string, NdArray> _arrays = [];

    public ResultTable Table { get; } = table;

    /// <summary>The arrays that have been handed out, and so may have been changed.</summary>
    public IEnumerable<NdArray> Arrays => _arrays.Values;

    public string Description => "the results";

    public IEnumerable<string> MemberNames =>
        Table.Signals.Where(name => name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')).Concat(["t", "names"]);

    /// <summary>Results from a dict of columns, of which <c>t</c> is one.</summary>
    public static ScriptResults Of(ScriptDict columns)
    {
        static double[] Numbers(object? value) =>
            NdArray.Of(value) is { Shape.Rank: 1 } array ? array.ToSignal().ToArray()
                : throw Value.Mismatch("a list of numbers", value);
        double[] times = Numbers(columns["t"]);
        ResultColumn[] others =
            [.. columns.Pairs.Where(pair => pair.Key is not "t")
                .Select(pair => new ResultColumn(Value.ToText(pair.Key), Numbers(pair.Value)))];
        return Array.Find(others, column => column.Values.Count != times.Length) is { } odd
            ? throw new ModelException(
                $"'{odd.Name}' has {Faults.Count(odd.Values.Count, "value")} for {Faults.Count(times.Length, "time")}")
            : new ScriptResults(new ResultTable(times, others, times.Length));
    }

    public bool TryGetMember(string name, out object? value)
    {
        value = name == "names" ? Table.Signals.ToList() : name == "t" || Table.Signals.Contains(name) ? GetItem(name) : null;
        return value is not null;
    }

    public object? GetItem(object? key)
    {
        string name = key as string ?? throw Value.Mismatch("the name of a signal, as in out[\"y\"]", key);
        if (!_arrays.TryGetValue(name, out NdArray? array))
        {
            ResultColumn[] columns = Table.Find(name);
            Shape shape = columns[0].Name == name ? NdArray.ShapeOf(Table.Rows) : NdArray.ShapeOf(Table.Rows, columns.Length);

            // The array is as old as the results, so that a change to it can be undone, and a block's function cannot make one.
            array = Execution.Current.Backdate(
                0, () => NdArray.Create(shape, ElementKind.Real, i => columns[i % columns.Length].Values[i / columns.Length]));
            _arrays[name] = array;
        }

        return array;
    }

    public override string ToString()
    {
        string[] names = [.. Table.Signals.Take(MaxNamesShown + 1)];
        string span = Table.Rows == 0 ? ""
            : $" from t = {Faults.Show(Table.Times[0])} to {Faults.Show(Table.Times[Table.Rows - 1])}";
        string list = string.Join(", ", names.Take(MaxNamesShown)) + (names.Length > MaxNamesShown ? ", ..." : "");
        return $"<results: {Faults.Count(Table.Rows, "row")}{span}{(names.Length == 0 ? "" : $" of {list}")}>";
    }
}
