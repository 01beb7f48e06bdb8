namespace BdHost.Kernel;

/// <summary>The buffers that emitted code reads and writes, in the order of its arguments.</summary>
internal enum Store : byte
{
    Time,

    /// <summary>The vector that the solver integrates.</summary>
    State,

    /// <summary>All else that a run keeps: params, discrete states, counts of instants, frozen switches.</summary>
    Held,
    Results,

    /// <summary>What passes from one method of a program to a later one, and the constants of its loops.</summary>
    Scratch,
}

internal readonly record struct Address(Store Store, int Index);

/// <summary>Where a run keeps the value of each node that programs read and do not compute.</summary>
internal sealed class Layout
{
    private Dictionary<Node, Address> _addresses = new() { [Variable.Time] = new Address(Store.Time, 0) };

    public int StateCount { get; private set; }

    public int HeldCount { get; private set; }

    public Address this[Node node] => _addresses.TryGetValue(node, out Address address)
        ? address
        : throw new ModelException($"an equation uses '{Expr.Of(node)}', which belongs to no block of this diagram");

    public bool Contains(Node node) => _addresses.ContainsKey(node);

    public IEnumerable<Variable> HeldVariables() =>
        _addresses.Keys.OfType<Variable>().Where(one => this[one].Store == Store.Held);

    public void AddState(Node node) => _addresses[node] = new Address(Store.State, StateCount++);

    /// <summary>A layout with the same addresses, and some more variables after the states.</summary>
    public Layout Extend(Expr[] variables)
    {
        var extended = new Layout { _addresses = new(_addresses), StateCount = StateCount, HeldCount = HeldCount };
        foreach (Expr variable in variables)
        {
            extended.AddState(variable.Node!);
        }

        return extended;
    }

    /// <summary>Gives a node a slot among the held values, unless it has one.</summary>
    public int Hold(Node node)
    {
        if (!_addresses.TryGetValue(node, out Address address))
        {
            address = new Address(Store.Held, HeldCount++);
            _addresses[node] = address;
        }

        return address.Index;
    }
}
