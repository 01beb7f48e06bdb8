namespace BdHost.Fmi;

/// <summary>Model Exchange as a block's states and equations, each a call of the instance.</summary>
internal sealed class ModelExchangeEquations
{
    private readonly BlockBuilder _block;
    private readonly FmuSetup _setup;
    private readonly FmuInputs _inputs;
    private readonly ModelExchangeLayout _layout;
    private readonly ContinuousState[] _states;
    private readonly Expr[] _stateValues;
    private readonly ResourceHandle<ModelExchangeResource> _fmu;

    public ModelExchangeEquations(BlockBuilder block, FmuSetup setup, FmuInputs inputs)
    {
        ModelExchangeLayout layout = _layout = new ModelExchangeLayout(setup, inputs);
        _block = block;
        _setup = setup;
        _inputs = inputs;

        // The description's start values stand in until the FMU has worked out the real ones.
        _states = Array.ConvertAll(layout.States.Variables, state => block.State(state.Variable.Name,
            Signal.Vector(state.Count, i => double.IsFinite(state.StartAt(i)) ? state.StartAt(i) : 0).Reshape(state.Shape)));
        _stateValues = [.. _states.SelectMany(state => state.Value.Elements.ToArray())];
        _fmu = block.Resource(context => new ModelExchangeResource(setup, inputs, layout, context), setup.SettingValues);
    }

    public void Declare(Feedthrough feedthrough)
    {
        DeclareDerivatives();
        DeclareOutputs(feedthrough);
        HeldState hasEnded = _block.HeldState("ended", 0);
        FmuResource.StopOn(_block, hasEnded);
        _fmu.Writes([.. _states, hasEnded]);

        // The resource reads the indicators itself. Their signs are here so that the solver stops where one changes.
        Func<Expr[]> indicators = Call(_layout.Indicators, _inputs.Continuous.Variables);
        _fmu.Reads(() => Signal.Vector(
        [
            .. _inputs.Read(_inputs.Continuous.Variables),
            .. _inputs.Read(_inputs.Discrete.Variables).Select(Expr.Locate),
            .. _setup.SettingValues,
            .. indicators().Select(indicator => Expr.Locate(indicator > 0)),
        ]));
    }

    private void DeclareDerivatives()
    {
        Func<Expr[]> derivatives = Call(_layout.Derivatives, _inputs.Continuous.Variables);
        int first = 0;
        foreach (ContinuousState state in _states)
        {
            Range part = first..(first += state.Value.Count);
            state.Derivative(() => state.Value.WithElements(derivatives().AsSpan(part)));
        }
    }

    /// <summary>An output that is a state needs no call, and the others share one if they read the same inputs.</summary>
    private void DeclareOutputs(Feedthrough feedthrough)
    {
        Dictionary<Storage, ContinuousState> states = [];
        for (int i = 0; _layout.AreStatesNamed && i < _states.Length; i++)
        {
            states.TryAdd(_layout.States.Variables[i].Variable.Storage, _states[i]);
        }

        Dictionary<string, OutputGroup> groups = [];
        Func<Expr[]> Source(FmuPort port, SizedVariable part)
        {
            if (states.TryGetValue(part.Variable.Storage, out ContinuousState? state))
            {
                return () => [.. state.Value.Elements];
            }

            SizedVariable[] read = Array.FindAll(
                _inputs.Continuous.Variables, input => feedthrough.Reads(port.Name, part.Variable, input.Variable));
            bool isUnknown = part.Variable is { IsContinuous: true, Type: VariableType.Float64 }
                && feedthrough.Declared(part.Variable) is not null;
            string key = $"{isUnknown} {string.Join(' ', read.Select(input => input.Variable.Reference))}";
            if (!groups.TryGetValue(key, out OutputGroup? group))
            {
                group = new OutputGroup();
                groups[key] = group;
            }

            Range range = group.Count..(group.Count += part.Count);
            group.Members.Add(part);
            return () => (group.Values ??= Call(_layout.QueryOf(group.Members, read, isUnknown), read))()[range];
        }

        foreach (FmuPort port in _setup.Outputs)
        {
            Func<Expr[]>[] parts = Array.ConvertAll(port.Parts, part => Source(port, part));
            _block.Output(port.Name, () => port.ToSignal([.. parts.SelectMany(part => part())]));
        }
    }

    /// <summary>The call is made when an equation first needs it, and only once.</summary>
    private Func<Expr[]> Call(Query query, SizedVariable[] inputs)
    {
        Expr[]? results = query.Count == 0 ? [] : null;
        return () => results ??=
            new QueryFunction(_fmu, _layout, query).Apply([_block.Time, .. _stateValues, .. _inputs.Read(inputs)], query.Count);
    }

    private sealed class OutputGroup
    {
        public List<SizedVariable> Members { get; } = [];

        public int Count { get; set; }

        public Func<Expr[]>? Values { get; set; }
    }
}
