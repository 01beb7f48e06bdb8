namespace BdHost;

public sealed partial class BlockBuilder
{
    /// <summary>Gives the block a <see cref="BlockResource"/> of its own in each run, which the run disposes.</summary>
    /// <param name="create">Makes it, at the start of each run. Several threads may call this at once.</param>
    /// <param name="parameters">Numbers for <see cref="ResourceContext.Parameters"/>, which may depend on params.</param>
    public ResourceHandle<T> Resource<T>(Func<ResourceContext, T> create, params ReadOnlySpan<Expr> parameters)
        where T : BlockResource
    {
        foreach (Expr parameter in parameters)
        {
            if (!parameter.IsKnown)
            {
                throw new ModelException("the parameters of a resource must be known before the run");
            }
        }

        var declaration = new ResourceDeclaration(create, [.. parameters]);
        Add(declaration);
        return new ResourceHandle<T>(declaration);
    }

    /// <summary>Refuses the block unless the user allows models to bring native code. Call it before loading any.</summary>
    /// <param name="source">What holds the code, such as the path of a file.</param>
    public void RequireNativeCode(string source)
    {
        if (!Host.AllowsNativeCode)
        {
            throw new ModelException($"{source} is native code, which can do all that you can; "
                + "if you trust it, run with --allow-native, or set BDHOST_ALLOW_NATIVE=1");
        }
    }
}
