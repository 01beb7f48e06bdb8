namespace BdHost.Fmi;

/// <summary>The state vector of Model Exchange, and what can be asked at a point. All the runs of a block share it.</summary>
internal sealed class ModelExchangeLayout
{
    // Exporters get dependencies wrong, so a Jacobian relies on them only where being dense would cost too much.
    private const int MaxStatesWhenDense = 100;

    private readonly FmuInputs _inputs;

    public ModelExchangeLayout(FmuSetup setup, FmuInputs inputs)
    {
        _inputs = inputs;
        IReadOnlyList<Unknown> unknowns = setup.Description.Derivatives;
        SizedVariable[] derivatives = [.. unknowns.Select(unknown => setup.Finder.Size(unknown.Variable))];
        AreStatesNamed = unknowns.All(unknown => unknown.State is { IsFloat: true });
        States = new VariableSet(derivatives.Select((derivative, i) => derivative with
        {
            Variable = unknowns[i].State ?? new FmuVariable($"x{i}", VariableType.Float64, derivative.Variable.Reference),
        }));
        Derivatives = QueryOf(derivatives, inputs.Continuous.Variables, AreStatesNamed) with
        {
            Kind = QueryKind.Derivatives,
            Dependencies = AreStatesNamed && States.Count > MaxStatesWhenDense
                ? [.. unknowns.SelectMany((unknown, i) => Enumerable.Repeat(unknown.Dependencies, derivatives[i].Count))]
                : [],
        };
        Indicators = QueryOf([], inputs.Continuous.Variables, areUnknowns: false) with
        {
            Kind = QueryKind.Indicators,
            Count = setup.Description.UnlistedIndicators
                + setup.Description.ListedIndicators.Sum(indicator => setup.Finder.Size(indicator).Count),
        };
    }

    public VariableSet States { get; }

    /// <summary>Whether the description says which variable each state is, as it should.</summary>
    public bool AreStatesNamed { get; }

    public Query Derivatives { get; }

    public Query Indicators { get; }

    public Query QueryOf(IEnumerable<SizedVariable> variables, SizedVariable[] inputs, bool areUnknowns)
    {
        var set = new VariableSet(variables);
        HashSet<Storage> read = [.. inputs.Select(input => input.Variable.Storage)];
        VariableSet.Element[] all = _inputs.Continuous.Elements;
        int[] positions = [.. Enumerable.Range(0, all.Length).Where(i => read.Contains(all[i].Variable.Storage))];
        return new Query(QueryKind.Variables, set.Count, set, positions)
        {
            AreUnknowns = areUnknowns && AreStatesNamed && set.Groups is [{ Type: VariableType.Float64 }],
        };
    }

    /// <summary>What stands at a position of a query's point; null for the time.</summary>
    public VariableSet.Element? KnownAt(Query query, int position) => position == 0 ? null
        : position <= States.Count ? States.Elements[position - 1]
        : _inputs.Continuous.Elements[query.Inputs[position - 1 - States.Count]];
}
