namespace BdHost;

/// <summary>The run for which a <see cref="BlockResource"/> is made. The resource may keep it.</summary>
public sealed class ResourceContext
{
    private readonly Action<string> _print;
    private readonly Action<string> _warn;

    internal ResourceContext(string blockName, double[] parameters, Action<string> print, Action<string> warn)
    {
        BlockName = blockName;
        Parameters = parameters;
        _print = print;
        _warn = warn;
    }

    /// <summary>The block's full name.</summary>
    public string BlockName { get; }

    /// <summary>The elements of the parameters given to <see cref="BlockBuilder.Resource"/>, at the start of this run.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>When the run starts.</summary>
    public double StartTime { get; internal init; }

    /// <summary>The run's <c>rtol</c>.</summary>
    public double RelativeTolerance { get; internal init; }

    /// <summary>Writes a line to the run's log.</summary>
    public void Print(string line) => _print(line);

    /// <summary>Reports trouble that does not end the run. The block and the time are added.</summary>
    public void Warn(string message) => _warn(message);
}
