namespace BdHost.Kernel;

/// <summary>
/// Many runs of one compiled model, on every core and, where the model allows, in SIMD lanes. The runs are every combination of
/// the grids, the last changing fastest, each repeated for every random sample. A run's row depends on its number alone.
/// </summary>
/// <param name="model">The model to run.</param>
public sealed class Sweep(Model model)
{
    /// <summary>A run's number stays exact in a double up to about this.</summary>
    private const double MaxRuns = 1e15;

    /// <summary>Settings that take the place of the model's.</summary>
    public Experiment? Experiment { get; init; }

    /// <summary>How many random samples to draw at each point of the grid. Every point gets the same ones.</summary>
    public int SampleCount { get; init; } = 1;

    /// <summary>Decides the random samples.</summary>
    public long Seed { get; init; }

    /// <summary>How many threads to use; by default one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many runs there are.</summary>
    public long Count => Axes.Aggregate((long)SampleCount, (count, axis) => count * (axis.Values?.Count ?? 1));

    /// <summary>The params that vary, in the order of <see cref="SweepRow.Parameters"/>.</summary>
    public IReadOnlyList<string> Parameters => [.. Axes.Select(axis => axis.Name)];

    /// <summary>The names of <see cref="SweepRow.Values"/>: the model's columns, and then such as <c>max(y)</c>.</summary>
    public IReadOnlyList<string> Columns => [.. Model.Columns, .. Summaries.Select(summary => summary.NameAmong(Model.Columns))];

    internal Model Model { get; } = model;

    internal List<SweepAxis> Axes { get; } = [];

    internal List<ColumnSummary> Summaries { get; } = [];

    /// <summary>
    /// Builds the model again with other values for params that shape its diagram; null if that cannot be done.
    /// </summary>
    internal Func<IReadOnlyDictionary<string, Signal>, Model>? Rebuild { get; init; }

    /// <summary>Gives a param each of some numbers in turn.</summary>
    public Sweep Vary(string parameter, IReadOnlyList<double> values) => Vary(parameter, new ScalarList([.. values]));

    /// <summary>Gives a param each of some values in turn.</summary>
    public Sweep Vary(string parameter, IReadOnlyList<Signal> values) => values.Count > 0
        ? Add(new SweepAxis(parameter, values, null), values[0])
        : throw new ModelException($"{parameter} has no values to take");

    /// <summary>Draws a scalar param at random.</summary>
    public Sweep Sample(string parameter, Distribution distribution) => Add(new SweepAxis(parameter, null, distribution), 0);

    /// <summary>
    /// Also reports the least, greatest or integral of a column, or of each column of a watched signal, over each run.
    /// </summary>
    public Sweep Report(Summary summary, string signal)
    {
        bool IsOfSignal(string column) => column == signal || column.StartsWith(signal + "[", StringComparison.Ordinal);
        int[] columns = [.. Enumerable.Range(0, Model.Columns.Count).Where(i => IsOfSignal(Model.Columns[i]))];
        Summaries.AddRange(columns.Length > 0
            ? columns.Select(column => new ColumnSummary(summary, column))
            : throw new ModelException($"{signal} is not among the watched signals{Spelling.Hint(signal, Model.Columns)}"));
        return this;
    }

    /// <summary>
    /// Makes some runs, by default all, and gives their rows in order. A run that fails is a row with its reason.
    /// </summary>
    /// <param name="first">The number of the first run.</param>
    /// <param name="count">How many.</param>
    /// <param name="cancellation">Stops the runs.</param>
    /// <exception cref="ModelException">The settings are at fault.</exception>
    public IEnumerable<SweepRow> Run(long first = 0, long? count = null, CancellationToken cancellation = default) =>
        RunInBatches(first, count, cancellation).SelectMany(batch => batch);

    /// <summary>
    /// As <see cref="Run"/>, with the rows that are ready at one time together, so that they can be saved at once.
    /// </summary>
    internal IEnumerable<SweepRow[]> RunInBatches(long first, long? count, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Threads);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(SampleCount);
        _ = Model.SettingsWith(Experiment);
        return new SweepDispatcher(this).Run(first, first + Math.Min(count ?? Count, Count - first), cancellation);
    }

    /// <summary>The value of each varying param in a run.</summary>
    internal Signal[] ParametersOf(long run)
    {
        (long point, long sample) = Math.DivRem(run, SampleCount);
        var values = new Signal[Axes.Count];
        for (int i = values.Length - 1; i >= 0; i--)
        {
            (point, long index) = Math.DivRem(point, Axes[i].Values?.Count ?? 1);
            values[i] = Axes[i].Values?[(int)index] ?? Axes[i].Distribution!.Draw(Seed, Axes[i].Name, sample);
        }

        return values;
    }

    private Sweep Add(SweepAxis axis, Signal example)
    {
        if (Parameters.Contains(axis.Name))
        {
            throw new ModelException($"{axis.Name} is varied twice");
        }

        if ((double)Count * (axis.Values?.Count ?? 1) > MaxRuns)
        {
            throw new ModelException("the sweep has more runs than can be counted");
        }

        if (Rebuild is null && !Model.Parameters.CanSet(axis.Name, example))
        {
            throw Model.Parameters.CannotSet(axis.Name, example);
        }

        Axes.Add(axis);
        return this;
    }

    /// <summary>Makes each signal only when it is needed, as a grid may have millions.</summary>
    private sealed class ScalarList(double[] values) : IReadOnlyList<Signal>
    {
        public int Count => values.Length;

        public Signal this[int index] => values[index];

        public IEnumerator<Signal> GetEnumerator() => values.Select(value => (Signal)value).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

/// <summary>A param that varies: over a grid of values, or by a distribution.</summary>
internal sealed record SweepAxis(string Name, IReadOnlyList<Signal>? Values, Distribution? Distribution);
