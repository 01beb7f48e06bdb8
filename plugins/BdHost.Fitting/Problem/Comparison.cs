namespace BdHost.Fitting;

/// <summary>The samples of one column of the model's results that are compared with data.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Column">Its position among the model's columns.</param>
/// <param name="Rows">For each sample, its row in the results.</param>
/// <param name="Measured">The data.</param>
/// <param name="Factors">What each residual is multiplied by: the root of its weight.</param>
internal sealed record Series(string Name, int Column, int[] Rows, double[] Measured, double[] Factors);

/// <summary>
/// One model, and what is read from each of its runs. A "cell" is one sample of one series, as a cell of the data's table is. A
/// run gives a vector of them, series after series.
/// </summary>
internal sealed class Comparison
{
    /// <summary>
    /// The solver's error is noise to the search, so its runs are more exact than usual, unless the model sets <c>rtol</c>.
    /// </summary>
    private const double DefaultTolerance = 1e-9;

    /// <param name="model">The model.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="times">The times of the rows; or null for the last row, whenever that is.</param>
    /// <param name="series">What is read from them.</param>
    public Comparison(CompiledModel model, string name, double[]? times, Series[] series)
    {
        Model = model;
        Name = name;
        Times = times;
        Series = series;
        CellCount = series.Sum(one => one.Rows.Length);

        // A block such as a trajectory may depend on the end time, so the model's own is kept if it is later.
        double end = times is null ? model.ResolveSettings().EndTime!.Value
            : Math.Max(times[^1], model.Settings.EndTime ?? times[^1]);
        Settings = new ExperimentSettings
        {
            EndTime = end,
            OutputTimes = times ?? [end],
            RelativeTolerance = model.Settings.RelativeTolerance ?? DefaultTolerance,
        };
    }

    public CompiledModel Model { get; }

    public string Name { get; }

    public double[]? Times { get; }

    public Series[] Series { get; }

    public int CellCount { get; }

    public ExperimentSettings Settings { get; }

    public IReadOnlyDictionary<string, Signal> Parameters { get; init; } = new Dictionary<string, Signal>();

    /// <summary>The columns of the data that no signal is compared with.</summary>
    public IReadOnlyList<string> UnusedColumns { get; init; } = [];

    public static Comparison OfFinalValue(CompiledModel model, string signal)
    {
        int[] columns = DataMatch.ColumnsOf(model, signal);
        return columns is [int column]
            ? new Comparison(model, signal, null, [new Series(signal, column, Rows: [0], Measured: [0], Factors: [1])])
            : throw new ModelException($"the cost must be one number, but {signal} has {columns.Length}");
    }

    /// <summary>The value that a param has here before the search.</summary>
    public Signal ValueOf(string parameter) => Model.Parameters.FirstOrDefault(one => one.Name == parameter) is { } found
        ? Parameters.GetValueOrDefault(parameter) ?? found.Value
        : throw new ModelException($"the model has no param {parameter} that is a number; " + (Model.Parameters.Count == 0
            ? $"write {parameter} = param(...) in its script"
            : $"it has {string.Join(", ", Model.Parameters.Select(one => one.Name))}"));

    /// <summary>Takes the cells from a run.</summary>
    /// <param name="results">The run.</param>
    /// <param name="firstColumn">Where the model's columns start: past zero for their derivatives.</param>
    /// <exception cref="ModelException">The run has ended before the data do.</exception>
    public double[] CellsOf(RunResults results, int firstColumn = 0)
    {
        if (Times is not null
            && (results.Times.Count < Times.Length || (results.Run.StoppedBy is not null && results.Run.Time < Times[^1])))
        {
            throw new ModelException($"block '{results.Run.StoppedBy}' stops the run at t = {(Expr)results.Run.Time}, before the "
                + $"end of {Name} at {(Expr)Times[^1]}");
        }

        var cells = new double[CellCount];
        int cell = 0;
        foreach (Series series in Series)
        {
            IReadOnlyList<double> column = results[firstColumn + series.Column];
            foreach (int row in series.Rows)
            {
                cells[cell++] = Times is null ? column[^1] : column[row];
            }
        }

        return Array.TrueForAll(cells, double.IsFinite) ? cells : throw new ModelException("a result is not a finite number");
    }
}
