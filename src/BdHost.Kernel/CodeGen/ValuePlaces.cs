namespace BdHost.Kernel;

/// <summary>
/// Where in memory each value of a tape can be read, while a <see cref="Schedule"/> is made. A computed value stays in a local
/// of its own fragment, and gets a place only if something asks where it is.
/// </summary>
internal sealed class ValuePlaces
{
    private readonly Access?[] _places;
    private readonly Operation?[] _operations;

    /// <param name="code">The tape's instructions.</param>
    /// <param name="forest">Its trees.</param>
    /// <param name="layout">Where the variables are.</param>
    /// <param name="storesConstants">
    /// Whether constants are read from memory. The JIT would keep literal vectors in registers that other values need more.
    /// </param>
    public ValuePlaces(Instruction[] code, Forest forest, Layout layout, bool storesConstants)
    {
        _places = new Access?[code.Length];
        _operations = new Operation?[code.Length];
        for (int i = 0; i < code.Length; i++)
        {
            Instruction step = code[i];
            if (step.Op == Op.Variable)
            {
                Address address = layout[step.Node!];
                _places[i] = new Access(address.Store, address.Index);
            }
            else if (step is { Op: Op.Call, Node.Payload: ConstantMatrix matrix })
            {
                _places[i] = new Access(Store.Scratch, Reserve(new double[matrix.PaddedRows + 1]));
            }
            else if (forest.IsProductOutput(i))
            {
                int firstRow = _places[step.A]!.Value.Index;
                _places[i] = new Access(Store.Scratch, firstRow + step.Node!.Index);
            }
            else if (step.Op == Op.Constant && storesConstants)
            {
                _places[i] = new Access(Store.Scratch, Reserve([step.Constant]));
            }
        }
    }

    /// <summary>The initial contents of the scratch buffer.</summary>
    public List<double> Scratch { get; } = [];

    /// <summary>Appends numbers to the scratch buffer, and returns the index of the first.</summary>
    public int Reserve(ReadOnlySpan<double> values)
    {
        Scratch.AddRange(values);
        return Scratch.Count - values.Length;
    }

    /// <summary>Notes where a loop puts a value.</summary>
    public void SetPlace(int value, Access place) => _places[value] = place;

    /// <summary>Notes the operation that computes a value, which <see cref="Locate"/> may later tell to store it.</summary>
    public void SetOperation(int value, Operation operation) => _operations[value] = operation;

    /// <summary>
    /// Where a value can be read; null for a literal constant. If it has no place yet, its operation is made to store it.
    /// </summary>
    public Access? Locate(int value)
    {
        if (_places[value] is null && _operations[value] is { } operation)
        {
            operation.Target ??= new Access(Store.Scratch, Reserve([0]));
            _places[value] = operation.Target;
        }

        return _places[value];
    }

    /// <summary>How far apart some values are in memory, or null if they are not evenly spaced in one buffer.</summary>
    public int? StrideOf(int[] values)
    {
        if (Locate(values[0]) is not { } start)
        {
            return null;
        }

        int? stride = values.Length > 1 ? Locate(values[1])?.Index - start.Index : 1;
        for (int i = 1; i < values.Length; i++)
        {
            if (Locate(values[i]) is not { } place || place.Store != start.Store || place.Index != start.Index + i * stride)
            {
                return null;
            }
        }

        return stride;
    }
}
