namespace BdHost;

public abstract partial class CompiledModel
{
    /// <summary>
    /// The same model with its sensitivity equations beside its own, so that a run also gives the exact derivatives of its
    /// results along one direction among the params. For each param <c>k</c> that is named, it has a param <c>d(k)</c> of the
    /// same shape, zero by default, which sets that direction. After its columns <c>y</c> come as many again, <c>d(y)</c>.
    /// </summary>
    /// <param name="parameters">The names of the params.</param>
    /// <returns>
    /// Null if those equations would not tell the whole truth: where the model has events, delays or resources, or where one of
    /// the params shapes the diagram or can move a jump.
    /// </returns>
    public abstract CompiledModel? WithSensitivities(IReadOnlyList<string> parameters);
}
