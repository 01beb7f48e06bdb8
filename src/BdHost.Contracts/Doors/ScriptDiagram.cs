namespace BdHost;

/// <summary>
/// A diagram that a <see cref="ScriptModule"/> has made. Arithmetic on its blocks adds to it, and <c>SUBSYSTEM</c> takes it.
/// Values have the forms that <see cref="ModelFunction"/> describes, and a block or a port is an object that only the host knows.
/// </summary>
public abstract class ScriptDiagram
{
    private protected ScriptDiagram()
    {
    }

    /// <summary>Its blocks, in the order in which they were added.</summary>
    public abstract IReadOnlyList<ScriptBlock> Blocks { get; }

    /// <summary>Calls a block type, or a function such as <c>connect</c> or <c>load</c>, to act on this diagram.</summary>
    public abstract object? Invoke(
        string name, IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null);

    /// <summary>Checks it. Its warnings are told when it runs.</summary>
    /// <exception cref="ModelException">With every problem that it has.</exception>
    public abstract CompiledModel Compile();

    /// <summary>
    /// Compiles and runs it, with the user's options in the place of these. A command that only reads the model, such as
    /// <c>check</c>, ends the script here with an <see cref="OperationCanceledException"/>, which must be let through.
    /// </summary>
    /// <param name="settings">Its settings.</param>
    /// <param name="watch">The first signals of the results: blocks, ports, or text such as <c>BLOCK[PORT]</c>.</param>
    /// <param name="showFigures">Whether its displays are wanted, unless the user says otherwise.</param>
    /// <exception cref="ModelException">It is at fault, or the run could not go on.</exception>
    public abstract ScriptRun Run(ExperimentSettings settings, IReadOnlyList<object> watch, bool showFigures = true);
}

/// <summary>A block of a <see cref="ScriptDiagram"/>.</summary>
public sealed class ScriptBlock
{
    internal ScriptBlock(string name, string typeName, object value)
    {
        Name = name;
        TypeName = typeName;
        Value = value;
    }

    /// <summary>The name that it now has.</summary>
    public string Name { get; }

    /// <summary>The name of its type, such as <c>GAIN</c>.</summary>
    public string TypeName { get; }

    /// <summary>The block as scripts have it.</summary>
    public object Value { get; }
}

/// <summary>A run of a <see cref="ScriptDiagram"/> that has ended.</summary>
public abstract class ScriptRun
{
    private protected ScriptRun()
    {
    }

    /// <summary>Its rows.</summary>
    public abstract RunResults Results { get; }

    /// <summary>The continuous states at each row.</summary>
    public abstract StateHistory ContinuousStates { get; }

    /// <summary>The states that a clock samples, just after each of its ticks. Asking runs the model again.</summary>
    public abstract StateHistory SampledStates(Clock clock);
}

/// <summary>What some states were, at some times.</summary>
public sealed class StateHistory
{
    internal StateHistory(
        IReadOnlyList<double> times, IReadOnlyList<string> blocks, IReadOnlyList<IReadOnlyList<double>> values)
    {
        Times = times;
        Blocks = blocks;
        Values = values;
    }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>For each number of the states, the full name of its block.</summary>
    public IReadOnlyList<string> Blocks { get; }

    /// <summary>For each number of the states, its value at each time.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Values { get; }
}
