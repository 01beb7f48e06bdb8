namespace BdHost.Fitting;

/// <summary>
/// The derivative of each cell by each unknown: from the model's sensitivity equations where those tell the whole truth, and
/// otherwise from differences between runs. Each unknown and comparison is one task for a core.
/// </summary>
internal sealed class Slopes
{
    private const double MinTolerance = 1e-13;

    // The error of an exact slope is taken as a multiple of the solver's tolerance, and that of a difference as one of its root.
    private const double ExactMargin = 100;
    private const double DifferenceMargin = 3;

    private readonly Trials _trials;
    private readonly Column[] _columns;
    private readonly double _tolerance;

    public Slopes(Trials trials)
    {
        _trials = trials;
        _tolerance = Math.Max(MinTolerance, trials.Comparisons.Max(one => one.Settings.RelativeTolerance!.Value));
        List<Column> columns = [];
        foreach ((int i, Comparison comparison) in trials.Comparisons.Index())
        {
            foreach (int j in Enumerable.Range(0, trials.Unknowns.Count).Where(j => trials.Unknowns[j].Affects(i)))
            {
                columns.Add(new Column(i, j, new DifferenceQuotient(trials, i, j, Math.Sqrt(_tolerance))));
            }
        }

        string[] names = [.. trials.Unknowns.Select(unknown => unknown.Parameter).Distinct()];
        foreach (IGrouping<CompiledModel, Column> users in columns.GroupBy(column => trials.Comparisons[column.Comparison].Model))
        {
            CompiledModel? sensitive = users.Key.WithSensitivities(names);
            foreach (Column column in users)
            {
                column.WithSensitivities = sensitive;
            }
        }

        _columns = [.. columns];
    }

    public bool AreExact => Array.TrueForAll(_columns, column => column.WithSensitivities is not null);

    /// <summary>The share of a slope that may be error.</summary>
    public double Accuracy => AreExact ? ExactMargin * _tolerance : DifferenceMargin * Math.Sqrt(_tolerance);

    /// <summary>The share of a cell that may be the solver's error.</summary>
    public double Noise => ExactMargin * _tolerance;

    /// <summary>The slopes at a point where the runs succeed, column by column.</summary>
    public double[] At(double[] point)
    {
        var cells = new Lazy<double[]>(() => _trials.Require(point));
        var slopes = new double[_trials.CellCount * point.Length];
        Trials.InParallel(_columns.Length, k =>
        {
            Column column = _columns[k];
            int offset = _trials.Offsets[column.Comparison];
            Range own = offset..(offset + _trials.Comparisons[column.Comparison].CellCount);
            double[] found = Exact(column, point) ?? column.Difference.At(point, cells.Value[own]);
            found.CopyTo(slopes, column.Unknown * _trials.CellCount + offset);
        });
        return slopes;
    }

    private double[]? Exact(Column column, double[] point)
    {
        if (column.WithSensitivities is not { } model)
        {
            return null;
        }

        // Along a direction as long as the unknown itself, the sensitivities have the states' units and suit their tolerance.
        double length = double.IsNormal(point[column.Unknown]) ? Math.Abs(point[column.Unknown]) : 1;
        Comparison comparison = _trials.Comparisons[column.Comparison];
        Dictionary<string, Signal> parameters = _trials.Unknowns.ParametersOf(column.Comparison, point);
        parameters[$"d({_trials.Unknowns[column.Unknown].Parameter})"] =
            _trials.Unknowns.Direction(column.Comparison, column.Unknown, length);
        double[]? cells = _trials.Attempt(
            () => comparison.CellsOf(_trials.Run(column.Comparison, parameters, model), comparison.Model.Columns.Count));

        // A slope may be infinite where the model itself is sound, as that of a square root is at zero.
        column.WithSensitivities = cells is null ? null : model;
        return cells is null ? null : Array.ConvertAll(cells, cell => cell / length);
    }

    private sealed record Column(int Comparison, int Unknown, DifferenceQuotient Difference)
    {
        public CompiledModel? WithSensitivities { get; set; }
    }
}
