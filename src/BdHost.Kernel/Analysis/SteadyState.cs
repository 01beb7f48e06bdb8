namespace BdHost.Kernel;

/// <summary>A point at which nothing in a diagram changes.</summary>
public sealed class SteadyState
{
    internal SteadyState(double time, IReadOnlyList<string> names, double[] values, int stateCount, double[] inputs)
    {
        Time = time;
        Names = names;
        AllValues = values;
        Values = values[..stateCount];
        Inputs = inputs;
    }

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

    /// <summary>The states, the latches, and then what events and delays hold.</summary>
    internal double[] AllValues { get; }

    /// <summary>The signals to which <see cref="Inputs"/> are added, as plugs or by name.</summary>
    internal IReadOnlyList<object> FreeSignals { get; init; } = [];

    /// <summary>Puts a diagram at this point.</summary>
    /// <param name="frozen">The diagram.</param>
    /// <param name="free">Its disturbances on the <see cref="FreeSignals"/>.</param>
    internal void MoveTo(FrozenDiagram frozen, Variable[] free)
    {
        if (!frozen.States.Take(Names.Count).Select(state => state.Name).SequenceEqual(Names)
            || frozen.Memory.Length != AllValues.Length || free.Length != Inputs.Count)
        {
            throw new ModelException("the steady state was found for a diagram with other states; trim again");
        }

        frozen.Set([.. frozen.Memory, .. free], [.. AllValues, .. Inputs]);
    }
}
