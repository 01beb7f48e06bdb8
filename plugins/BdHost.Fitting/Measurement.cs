namespace BdHost.Fitting;

/// <summary>One experiment: the data, and the model whose watched signals are to match the columns of the same names.</summary>
public sealed class Measurement
{
    private readonly InputFile? _file;
    private readonly DataOptions? _options;
    private readonly SampleTable? _table;

    /// <summary>Takes the data from a file. Its columns that match no signal may hold anything.</summary>
    public Measurement(CompiledModel model, InputFile file, DataOptions? options = null) : this(model, file, options, null)
    {
    }

    /// <summary>Takes data that are at hand.</summary>
    public Measurement(CompiledModel model, SampleTable table) : this(model, null, null, table)
    {
    }

    internal Measurement(CompiledModel model, InputFile? file, DataOptions? options, SampleTable? table)
    {
        Model = model;
        Name = Path.GetFileName(file?.Path) ?? "the data";
        _file = file;
        _options = options;
        _table = table;
    }

    /// <summary>The model. Measurements may share one, or each have its own.</summary>
    public CompiledModel Model { get; }

    /// <summary>What messages and figures call it.</summary>
    public string Name { get; init; }

    /// <summary>The values that params had in this experiment. For a free one, that is where the search starts.</summary>
    public IReadOnlyDictionary<string, Signal> Parameters { get; init; } = new Dictionary<string, Signal>();

    /// <summary>For some signals, the name of their column in the data, where that is another.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>For some signals, what their squared residuals are multiplied by: one over the variance of the noise.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    /// <summary>For some signals, a column of the data that has such a weight for each sample.</summary>
    public IReadOnlyDictionary<string, string> WeightColumns { get; init; } = new Dictionary<string, string>();

    /// <summary>The data, with at least the columns that are chosen from those that there are.</summary>
    internal SampleTable Read(Func<IReadOnlyList<string>, IReadOnlyList<string>> choose)
    {
        if (_table is null)
        {
            return SampleTable.Read(_file!, _options, choose);
        }

        choose(_table.Columns);
        return _table;
    }
}
