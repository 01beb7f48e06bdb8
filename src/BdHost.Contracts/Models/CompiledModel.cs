namespace BdHost;

/// <summary>A compiled model, as plugins see it. It is immutable, and any number of threads can run it at once.</summary>
public abstract partial class CompiledModel
{
    private protected CompiledModel()
    {
    }

    /// <summary>Its file, as the user gave it; null if it was not read from one.</summary>
    public abstract string? Path { get; }

    /// <summary>The full paths of the files that were read to build it.</summary>
    public abstract IReadOnlyList<string> Files { get; }

    /// <summary>What is worth a look, although it runs.</summary>
    public abstract IReadOnlyList<ModelProblem> Warnings { get; }

    /// <summary>The settings that it gives. Those that it leaves to their defaults are null.</summary>
    public abstract ExperimentSettings Settings { get; }

    /// <summary>Its params that are numbers, in the order of their declaration.</summary>
    public abstract IReadOnlyList<ModelParameter> Parameters { get; }

    /// <summary>The names of the columns of results, after the time: <c>y</c>, <c>x[0]</c>, <c>R[0][1]</c>.</summary>
    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>The signals that those columns come from, in order.</summary>
    public abstract IReadOnlyList<WatchedSignal> Signals { get; }

    /// <summary>Its blocks and wires.</summary>
    public abstract DiagramView Diagram { get; }

    /// <summary>The same model, compiled so that a run's figures also plot some signals. Its results stay as they are.</summary>
    /// <param name="signals">The signals, each as <c>BLOCK</c> or <c>BLOCK[PORT]</c>.</param>
    /// <exception cref="ModelException">There is no such signal.</exception>
    public abstract CompiledModel WithPlots(params IReadOnlyList<string> signals);

    /// <summary>The settings that a run would have, with every default filled in.</summary>
    /// <param name="changes">Settings that take the place of the model's.</param>
    /// <exception cref="ModelException">They are at fault.</exception>
    public abstract ExperimentSettings ResolveSettings(ExperimentSettings? changes = null);

    /// <summary>Runs to the end, and gives every row.</summary>
    /// <exception cref="ModelException">The request is at fault, or the run could not go on.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public abstract RunResults Run(RunRequest? request = null, CancellationToken cancellation = default);
}

/// <summary>How one run of a <see cref="CompiledModel"/> differs from the model's own.</summary>
public sealed record RunRequest
{
    /// <summary>
    /// Values for params. For one that is not <see cref="ModelParameter.IsTunable"/>, the model is built again.
    /// </summary>
    public IReadOnlyDictionary<string, Signal>? Parameters { get; init; }

    /// <summary>Settings that take the place of the model's.</summary>
    public ExperimentSettings? Settings { get; init; }

    /// <summary>Whether displays and watched signals are recorded, for <see cref="RunRecord.Figures"/>.</summary>
    public bool RecordFigures { get; init; }

    /// <summary>Receives what blocks print; by default that is dropped.</summary>
    public TextWriter? Log { get; init; }
}

/// <summary>A param of a <see cref="CompiledModel"/>.</summary>
public sealed class ModelParameter
{
    internal ModelParameter(string name, Signal value, bool isTunable)
    {
        Name = name;
        Value = value;
        IsTunable = isTunable;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>The numbers that it has unless a run gives others.</summary>
    public Signal Value { get; }

    /// <summary>Whether a run can change it with no new compile. One that shapes the diagram cannot.</summary>
    public bool IsTunable { get; }

    /// <summary>Whether its script gives it as a list. Arithmetic on a list differs from that on an array.</summary>
    public bool IsList { get; internal init; }
}

/// <summary>A signal in the results of a <see cref="CompiledModel"/>.</summary>
public sealed class WatchedSignal
{
    internal WatchedSignal(string name, Shape shape, int firstColumn, int columnCount)
    {
        Name = name;
        Shape = shape;
        FirstColumn = firstColumn;
        ColumnCount = columnCount;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its shape.</summary>
    public Shape Shape { get; }

    /// <summary>Where its elements start in <see cref="CompiledModel.Columns"/>.</summary>
    public int FirstColumn { get; }

    /// <summary>How many elements it has.</summary>
    public int ColumnCount { get; }
}
