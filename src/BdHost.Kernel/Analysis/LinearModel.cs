namespace BdHost.Kernel;

/// <summary>The equations x' = A x + B u, y = C x + D u of small departures from a point.</summary>
/// <remarks>With a <see cref="SampleTime"/>, the first gives x[k+1], and each sample is taken just after a tick.</remarks>
public sealed class LinearModel
{
    internal LinearModel()
    {
    }

    /// <summary>The state matrix.</summary>
    public required double[,] A { get; init; }

    /// <summary>The input matrix.</summary>
    public required double[,] B { get; init; }

    /// <summary>The output matrix.</summary>
    public required double[,] C { get; init; }

    /// <summary>The feedthrough matrix.</summary>
    public required double[,] D { get; init; }

    /// <summary>The period of a sampled model, or null for a continuous one.</summary>
    public double? SampleTime { get; internal init; }

    /// <summary>The name of each element of x.</summary>
    public required IReadOnlyList<string> States { get; init; }

    /// <summary>The name of each element of u.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The name of each element of y.</summary>
    public required IReadOnlyList<string> Outputs { get; init; }

    /// <summary>What the matrices leave out: corners, jumps, and blocks whose outputs count as constant.</summary>
    public required IReadOnlyList<Diagnostic> Warnings { get; init; }
}

/// <summary>A point at which nothing in a diagram changes.</summary>
public sealed class SteadyState
{
    internal SteadyState(double time, IReadOnlyList<string> names, double[] values, int stateCount, double[] inputs) =>
        (Time, Names, AllValues, Values, Inputs) = (time, names, values, values[..stateCount], inputs);

    /// <summary>The time at which the sources were read.</summary>
    public double Time { get; }

    /// <summary>The names of the states: the continuous ones, and then the sampled.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The value of each.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>What had to be added to each element of the inputs that were left free.</summary>
    public IReadOnlyList<double> Inputs { get; }

    /// <summary>The name of each of <see cref="Inputs"/>.</summary>
    public IReadOnlyList<string> InputNames { get; internal init; } = [];

    /// <summary>The value of a state.</summary>
    /// <exception cref="ModelException">There is no such state.</exception>
    public double this[string state] => Names.Index().FirstOrDefault(entry => entry.Item == state) is (int index, not null)
        ? Values[index]
        : throw new ModelException($"there is no state {state}{Spelling.Hint(state, Names)}");

    /// <summary>The states and then the latches.</summary>
    internal double[] AllValues { get; }

    /// <summary>The signals to which <see cref="Inputs"/> are added, as plugs or by name.</summary>
    internal IReadOnlyList<object> FreeSignals { get; init; } = [];
}
