namespace BdHost.Fitting;

/// <summary>Pairs the columns of a measurement's data with those of its model's results.</summary>
internal sealed class DataMatch
{
    /// <summary>
    /// Data that begin this many times their own length after the start of the run have a clock's time, not the run's.
    /// </summary>
    private const double FarthestStart = 1000;

    private const int MaxNamesShown = 12;

    private readonly Measurement _measurement;
    private readonly CompiledModel _model;
    private readonly SortedDictionary<int, (string Data, string? Weights)> _pairs = [];
    private string[] _unused = [];

    private DataMatch(Measurement measurement)
    {
        _measurement = measurement;
        _model = measurement.Model;
    }

    public static Comparison Compare(Measurement measurement)
    {
        var match = new DataMatch(measurement);
        SampleTable table = measurement.Read(match.Choose);
        (double[] times, int[] rows) = Distinct(table.Times);
        Series[] series =
            [.. match._pairs.Keys.Select(column => match.SeriesOf(column, table, rows)).Where(one => one.Rows.Length > 0)];
        if (series.Length == 0)
        {
            throw new ModelException($"{measurement.Name} has no sample with a weight above zero");
        }

        match.CheckTimes(times);
        return new Comparison(measurement.Model, measurement.Name, times, series)
        {
            Parameters = measurement.Parameters,
            UnusedColumns = match._unused,
        };
    }

    /// <summary>The columns of results that a name means: one of them, or all of a signal's.</summary>
    public static int[] ColumnsOf(CompiledModel model, string name) =>
        model.Signals.FirstOrDefault(signal => signal.Name == name) is { } whole
            ? [.. Enumerable.Range(whole.FirstColumn, whole.ColumnCount)]
            : model.Columns.ToList().IndexOf(name) is >= 0 and int column
                ? [column]
                : throw new ModelException($"the model watches no signal {name}; it watches {List(model.Columns)}");

    private static string List(IReadOnlyList<string> names) => names.Count == 0
        ? "nothing"
        : string.Join(", ", names.Take(MaxNamesShown)) + (names.Count > MaxNamesShown ? ", ..." : "");

    /// <summary>Each time once, and for each row of the data its place among them.</summary>
    private static (double[] Times, int[] Rows) Distinct(ReadOnlySpan<double> all)
    {
        List<double> times = [];
        var rows = new int[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            if (i == 0 || all[i] != all[i - 1])
            {
                times.Add(all[i]);
            }

            rows[i] = times.Count - 1;
        }

        return ([.. times], rows);
    }

    private string[] Choose(IReadOnlyList<string> offered)
    {
        Dictionary<int, string> named = Named(_measurement.Columns, offered);
        Dictionary<int, string> weights = Named(_measurement.WeightColumns, offered);
        string[] unclaimed = [.. offered.Except(named.Values).Except(weights.Values)];
        foreach (WatchedSignal signal in _model.Signals)
        {
            foreach (int column in Enumerable.Range(signal.FirstColumn, signal.ColumnCount))
            {
                string? data = named.GetValueOrDefault(column) ?? MatchingColumn(_model.Columns[column], unclaimed)
                    ?? (signal.ColumnCount == 1 ? MatchingColumn(signal.Name, unclaimed) : null);
                if (data is not null)
                {
                    _pairs[column] = (data, weights.GetValueOrDefault(column));
                }
            }
        }

        if (_pairs.Count == 0)
        {
            string signal = _model.Columns is [string first, ..] ? first : "y";
            string data = offered is [string one, ..] ? one : "";
            throw new ModelException($"no column of {_measurement.Name} is named as a watched signal is: it has {List(offered)}, "
                + $"and the model watches {List(_model.Columns)}; watch the signal under that name, or say which is which, as in "
                + $"columns={{\"{signal}\": \"{data}\"}}");
        }

        string[] used = [.. _pairs.Values.SelectMany(pair => new[] { pair.Data, pair.Weights }).OfType<string>().Distinct()];
        _unused = [.. offered.Except(used)];
        return used;
    }

    /// <summary>
    /// The data's column of the same name, but for its unit or letter case, unless another signal has that very name.
    /// </summary>
    private string? MatchingColumn(string name, string[] offered)
    {
        if (SampleTable.MatchColumns(name, offered) is not [string only])
        {
            return null;
        }

        bool IsBetterMatch(string other) => other != name && SampleTable.MatchColumns(other, [only]).Count > 0
            && only.StartsWith(other, StringComparison.Ordinal);
        return only == name || !_model.Columns.Any(IsBetterMatch) ? only : null;
    }

    /// <summary>For columns of results, the columns of data that the user has named for them.</summary>
    private Dictionary<int, string> Named(IReadOnlyDictionary<string, string> given, IReadOnlyList<string> offered)
    {
        Dictionary<int, string> named = [];
        foreach ((string signal, string wanted) in given)
        {
            int[] columns = ColumnsOf(_model, signal);
            IReadOnlyList<string> found = SampleTable.MatchColumns(wanted, offered);
            if (found.Count != columns.Length)
            {
                throw new ModelException(found.Count == 0
                    ? $"{_measurement.Name} has no column {wanted}; it has {List(offered)}"
                    : $"{signal} has {columns.Length} elements, but {wanted} in {_measurement.Name} has {found.Count}");
            }

            foreach ((int column, string data) in columns.Zip(found))
            {
                named[column] = data;
            }
        }

        return named;
    }

    private Series SeriesOf(int column, SampleTable table, int[] rows)
    {
        string name = _model.Columns[column];
        List<string> names = [.. table.Columns];
        (string data, string? weightColumn) = _pairs[column];
        ReadOnlySpan<double> values = table[names.IndexOf(data)];
        ReadOnlySpan<double> weights = weightColumn is null ? [] : table[names.IndexOf(weightColumn)];
        double common = _measurement.Weights.Where(given => ColumnsOf(_model, given.Key).Contains(column))
            .Aggregate(1.0, (product, given) => product * given.Value);
        List<int> kept = [];
        List<double> measured = [];
        List<double> factors = [];
        for (int i = 0; i < values.Length; i++)
        {
            double weight = common * (weights.IsEmpty ? 1 : weights[i]);
            if (double.IsNaN(values[i]) || weight == 0)
            {
                continue;
            }

            if (weight is not (> 0 and < double.PositiveInfinity) || double.IsInfinity(values[i]))
            {
                throw new ModelException(
                    $"at t = {(Expr)table.Times[i]} in {_measurement.Name}, {name} is {(Expr)values[i]} with "
                    + $"the weight {(Expr)weight}; both must be finite, and a weight cannot be negative");
            }

            kept.Add(rows[i]);
            measured.Add(values[i]);
            factors.Add(Math.Sqrt(weight));
        }

        return new Series(name, column, [.. kept], [.. measured], [.. factors]);
    }

    private void CheckTimes(double[] times)
    {
        double start = _model.Settings.StartTime ?? 0;
        bool isFar = times.Length > 1 && times[0] - start > FarthestStart * (times[^1] - times[0])
            && !(_model.Settings.EndTime >= times[0]);
        if (times[0] < start || isFar)
        {
            throw new ModelException(
                $"the times of {_measurement.Name} begin at {(Expr)times[0]}, {(isFar ? "long after" : "before")} "
                + $"the run starts at {(Expr)start}; move them with start={(Expr)start}, or start the run with them by "
                + $"experiment(t0={(Expr)times[0]})");
        }
    }
}
