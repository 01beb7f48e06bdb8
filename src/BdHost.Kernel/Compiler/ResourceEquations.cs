namespace BdHost.Kernel;

/// <summary>A block's resource in the compiled diagram.</summary>
/// <param name="Block">The block that declared it.</param>
/// <param name="Declaration">How it is made; also its identity.</param>
/// <param name="Parameters">What it is made from.</param>
/// <param name="Inputs">What it is told.</param>
/// <param name="States">What it may change.</param>
internal sealed record ResourceEquations(
    FlatBlock Block, ResourceDeclaration Declaration, Expr[] Parameters, Expr[] Inputs, Node[] States)
{
    public static ResourceEquations Trace(Tracer tracer, FlatBlock block, ResourceDeclaration declaration)
    {
        Expr[] inputs = declaration.Inputs is null ? [] : tracer.MarkOwner(block, declaration.Inputs().Resolved.Elements);
        Expr[] states = Equations.Join(declaration.States.Select(state => state.Value.Elements.ToArray()));
        return new ResourceEquations(
            block, declaration, tracer.MarkOwner(block, declaration.Parameters), inputs, Array.ConvertAll(states, x => x.Node!));
    }
}
