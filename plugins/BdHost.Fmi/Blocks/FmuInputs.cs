namespace BdHost.Fmi;

/// <summary>A block's input ports, parted into those that may change at any time and those that change only at events.</summary>
internal sealed class FmuInputs
{
    private readonly FmuSetup _setup;
    private readonly Dictionary<FmuVariable, (FmuPort Port, Input Input)> _ports = new(ReferenceEqualityComparer.Instance);

    public FmuInputs(BlockBuilder block, FmuSetup setup)
    {
        _setup = setup;
        foreach (FmuPort port in setup.Inputs)
        {
            FmuVariable variable = port.Parts[0].Variable;
            bool isOptional = port.Shape.Count == 0 || setup.InputValues.ContainsKey(variable.Storage);
            _ports[variable] = (port, isOptional ? block.OptionalInput(port.Name) : block.Input(port.Name));
        }

        SizedVariable[] all = [.. setup.Inputs.Select(port => port.Parts[0])];
        Continuous = new VariableSet(all.Where(input => input.Variable.IsContinuous));
        Discrete = new VariableSet(all.Where(input => !input.Variable.IsContinuous));
    }

    public VariableSet Continuous { get; }

    public VariableSet Discrete { get; }

    /// <summary>The signals on some inputs, as their types hold them. Call it only inside an equation.</summary>
    public Expr[] Read(IEnumerable<SizedVariable> inputs) => [.. inputs.SelectMany(Read)];

    private Expr[] Read(SizedVariable sized)
    {
        (FmuPort port, Input input) = _ports[sized.Variable];
        if (!input.IsConnected)
        {
            return _setup.ValueOf(sized);
        }

        return Array.ConvertAll(FmuSetup.Fit(port, input.Value, "the signal on that input"), value => sized.Variable switch
        {
            { IsFloat: true } => value,
            { Type: VariableType.Boolean } => Expr.Select(Expr.Equal(value, 0), 0, 1),
            _ => Expr.Round(value),
        });
    }
}
