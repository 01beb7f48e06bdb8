namespace BdHost;

/// <summary>Stands, in a block's declarations, for the <see cref="BlockResource"/> that each run will make.</summary>
/// <typeparam name="T">The kind of resource.</typeparam>
public sealed class ResourceHandle<T> where T : BlockResource
{
    internal ResourceHandle(ResourceDeclaration declaration) => Declaration = declaration;

    internal ResourceDeclaration Declaration { get; }

    /// <summary>
    /// Gives the signal that the resource is told at the start, after steps and at instants. Reading an input here is no
    /// feedthrough. To be told when a comparison changes, include it through <see cref="Expr.Locate"/>.
    /// </summary>
    public void Reads(Func<Signal> equation) => Declaration.Inputs = equation;

    /// <summary>Gives the states of this block that the resource is told then, and may change.</summary>
    public void Writes(params ReadOnlySpan<State> states) => Declaration.States = [.. states];

    /// <summary>
    /// Uses the resource in an equation, as <see cref="OpaqueFunction.Apply"/> does, and gives the outputs. The call is made at
    /// trial points too, out of time order, so it must change nothing that lasts; only a <see cref="SampledState.Next"/> is
    /// computed once for each tick. For exact derivatives, write an <see cref="OpaqueFunction"/> that calls
    /// <see cref="OpaqueCall.GetResource"/>.
    /// </summary>
    public Expr[] Apply(ReadOnlySpan<Expr> inputs, int outputCount, Action<T, OpaqueCall> evaluate) =>
        new Use(this, evaluate).Apply(inputs, outputCount);

    private sealed class Use(ResourceHandle<T> handle, Action<T, OpaqueCall> evaluate) : OpaqueFunction
    {
        public override bool IsPure => false;

        public override void Evaluate(OpaqueCall arguments) => evaluate(arguments.GetResource(handle), arguments);
    }
}

internal sealed record ResourceDeclaration(Func<ResourceContext, BlockResource> Create, Expr[] Parameters) : Declaration
{
    public Func<Signal>? Inputs { get; set; }

    public State[] States { get; set; } = [];
}
