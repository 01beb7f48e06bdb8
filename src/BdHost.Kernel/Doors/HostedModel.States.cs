namespace BdHost.Kernel;

internal sealed partial class HostedModel
{
    /// <summary>The states whose values follow <see cref="Columns"/> in each row of a run of <see cref="Model"/>.</summary>
    public IReadOnlyList<StateElement> StateColumns { get; private init; } = [];

    /// <summary>Compiles a diagram so that its rows also hold every state, continuous ones first.</summary>
    public static HostedModel CompileWithStates(Diagram diagram, string? origin)
    {
        var compilation = new Compilation(diagram);
        Equations equations = compilation.Equations;
        StateElement[] states = [.. equations.ContinuousStates, .. equations.DiscreteStates];
        equations.Results.AddRange(states.Select(state => new Probe(state.Name, state.Block, 0, [Expr.Of(state.Variable)])));
        var model = new Model(compilation, diagram.Experiment, diagram.Catalog);
        return new HostedModel(model, diagram) { Origin = origin, StateColumns = states };
    }
}
