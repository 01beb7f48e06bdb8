namespace BdHost.Kernel;

/// <summary>Where an analysis meets a diagram. Each signal is a <see cref="Plug"/> or a name.</summary>
/// <param name="Inputs">The outputs to add disturbances to.</param>
/// <param name="Outputs">The outputs to take as the results.</param>
internal sealed record AnalysisPoints(IReadOnlyList<object> Inputs, IReadOnlyList<object> Outputs)
{
    /// <summary>The outputs whose wires the analysis can cut.</summary>
    public IReadOnlyList<object> Openings { get; init; } = [];

    /// <summary>Whether to add a disturbance to what each delay gives.</summary>
    public bool DisturbsDelays { get; init; }
}

/// <summary>
/// The variables by which an analysis gets into a diagram's equations. All are zero in a run, where they change nothing.
/// </summary>
internal sealed class AnalysisTaps(IEnumerable<Port> disturbed, IEnumerable<Port> opened)
{
    private readonly Dictionary<Port, Probe?> _disturbances = disturbed.Distinct().ToDictionary(port => port, Probe? (_) => null);
    private readonly Dictionary<Port, Probe?> _standIns = opened.Distinct().ToDictionary(port => port, Probe? (_) => null);

    /// <summary>Once this is 1, the blocks that an opened output feeds see its stand-in instead.</summary>
    public Variable IsOpen { get; } = new("open", Dependence.Discrete);

    /// <summary>What is added to each delay's output, in the order of the delays.</summary>
    public List<Probe> Delays { get; } = [];

    /// <summary>For each disturbance and stand-in, its slope in time, which a block that differentiates reads.</summary>
    public Dictionary<Variable, Expr> Rates { get; } = [];

    public Probe DisturbanceOf(Port port) => _disturbances[port]!;

    public Probe StandInOf(Port port) => _standIns[port]!;

    /// <summary>What an output becomes as it is traced.</summary>
    public Signal Apply(Port port, Signal value)
    {
        if (_disturbances.ContainsKey(port))
        {
            Probe disturbance = NewVariablesLike(port.Block, value);
            _disturbances[port] = disturbance;
            value += disturbance.Template;
        }

        if (_standIns.ContainsKey(port))
        {
            Probe standIn = NewVariablesLike(port.Block, value);
            _standIns[port] = standIn;
            value = Signal.Select(Expr.Of(IsOpen), standIn.Template, value);
        }

        return value;
    }

    public void DisturbDelays(Equations equations)
    {
        var rewriter = new Rewriter(Expr.Of);
        foreach (DelayEquations delay in equations.Delays)
        {
            Delays.Add(NewVariablesLike(delay.Block, Signal.Vector(delay.Delayed)));
            foreach ((Expr delayed, Expr added) in delay.Delayed.Zip(Delays[^1].Values))
            {
                rewriter.Replace(delayed.Node!, delayed + added);
            }
        }

        equations.Rewrite(rewriter);
    }

    /// <summary>Every variable here, for the run to hold.</summary>
    public IEnumerable<Node> All() => [IsOpen, .. Rates.Keys, .. Rates.Values.Select(rate => rate.Node!)];

    private Probe NewVariablesLike(FlatBlock block, Signal like)
    {
        Signal variables = State.Variables("disturbance", like.RequireArray(), Dependence.Flow);
        foreach (Expr variable in variables.Elements)
        {
            Rates[(Variable)variable.Node!] = Expr.Of(new Variable("rate", Dependence.Flow));
        }

        return new Probe(block.Name, block, variables, [.. variables.Elements]);
    }
}
