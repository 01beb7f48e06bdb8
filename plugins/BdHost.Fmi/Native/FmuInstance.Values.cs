namespace BdHost.Fmi;

// Getting and setting variables.
internal abstract unsafe partial class FmuInstance
{
    // Doubles, as no type is wider.
    private double[] _buffer = [];

    public void Get(VariableSet variables, Span<double> values)
    {
        foreach (VariableSet.Group group in variables.Groups)
        {
            fixed (double* buffer = BufferFor(group))
            {
                Transfer(GetterOf(group.Type), group.References, buffer, group.Positions.Length);
                for (int i = 0; i < group.Positions.Length; i++)
                {
                    double value = NativeValues.Read(StorageOf(group.Type), buffer, i);
                    values[group.Positions[i]] = group.Type == VariableType.Boolean && value != 0 ? 1 : value;
                }
            }
        }
    }

    public void Set(VariableSet variables, ReadOnlySpan<double> values)
    {
        foreach (VariableSet.Group group in variables.Groups)
        {
            fixed (double* buffer = BufferFor(group))
            {
                for (int i = 0; i < group.Positions.Length; i++)
                {
                    double value = values[group.Positions[i]];
                    value = group.Type == VariableType.Boolean && value != 0 ? 1 : value;
                    if (!NativeValues.TryWrite(StorageOf(group.Type), buffer, i, value))
                    {
                        string name = variables.Elements[group.Positions[i]].Variable.Name;
                        throw new ModelException($"'{name}' is of type {group.Type}, and cannot hold {Words.Number(value)}");
                    }
                }

                Transfer(SetterOf(group.Type), group.References, buffer, group.Positions.Length);
            }
        }
    }

    public void SetText(FmuVariable variable, string[] texts)
    {
        fixed (nint* pointers = Array.ConvertAll(texts, Pin))
        {
            Transfer("SetString", [variable.Reference], pointers, texts.Length);
        }
    }

    protected abstract string GetterOf(VariableType type);

    protected abstract string SetterOf(VariableType type);

    /// <summary>The C type in which values of a type travel.</summary>
    protected abstract VariableType StorageOf(VariableType type);

    protected abstract void Transfer(string function, uint[] references, void* values, int count);

    private double[] BufferFor(VariableSet.Group group) =>
        _buffer.Length >= group.Positions.Length ? _buffer : _buffer = new double[group.Positions.Length];
}
