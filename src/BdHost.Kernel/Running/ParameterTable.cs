namespace BdHost.Kernel;

/// <summary>A model's params, and where a run keeps them.</summary>
internal sealed class ParameterTable
{
    private readonly OrderedDictionary<string, Entry> _entries = [];
    private readonly ParameterVariable[] _tunable;
    private readonly Layout _layout;

    public ParameterTable(Compilation compilation, Layout layout)
    {
        _tunable = [.. compilation.Tunable];
        _layout = layout;
        foreach ((string name, Signal parameter) in compilation.Parameters)
        {
            ParameterVariable[] variables = Compilation.VariablesOf(parameter);
            bool isTunable = Array.TrueForAll(variables, compilation.Tunable.Contains);
            int[]? slots = isTunable ? Array.ConvertAll(variables, variable => layout[variable].Index) : null;
            _entries[name] = new Entry(parameter, slots);
        }
    }

    public IEnumerable<string> Names => _entries.Keys;

    /// <summary>The numbers that a param has unless a run gives others.</summary>
    public Signal DefaultOf(string name) => _entries[name].Template.WithElements(
        Array.ConvertAll(Compilation.VariablesOf(_entries[name].Template), variable => (Expr)variable.Value));

    /// <summary>Whether a run can take this value for a param, with no new compile.</summary>
    public bool CanSet(string name, Signal value) =>
        _entries.TryGetValue(name, out var entry) && entry.Slots is not null && entry.Template.IsLike(value);

    /// <summary>The held slots of a param that is to take values like this one.</summary>
    public int[] SlotsOf(string name, Signal value) => CanSet(name, value) ? _entries[name].Slots! : throw CannotSet(name, value);

    /// <summary>Why <see cref="CanSet"/> is false.</summary>
    public ModelException CannotSet(string name, Signal value)
    {
        if (!_entries.TryGetValue(name, out var entry))
        {
            return new ModelException($"the model has no param named {name}{Spelling.Hint(name, Names)}");
        }

        return new ModelException(entry.Slots is null
            ? $"the param {name} shapes the diagram, which must be built again to change it"
            : $"the param {name} is {entry.Template.Describe()}, and cannot become {value.Describe()}");
    }

    public void SetDefaults(double[] held)
    {
        foreach (ParameterVariable variable in _tunable)
        {
            held[_layout[variable].Index] = variable.Value;
        }
    }

    public void Set(double[] held, string name, Signal value)
    {
        int[] slots = SlotsOf(name, value);
        for (int i = 0; i < slots.Length; i++)
        {
            held[slots[i]] = value[i].ToDouble();
        }
    }

    /// <param name="Template">The param's symbolic value.</param>
    /// <param name="Slots">Where a run holds its numbers; null if it is structural.</param>
    private sealed record Entry(Signal Template, int[]? Slots);
}
