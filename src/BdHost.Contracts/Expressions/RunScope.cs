namespace BdHost;

/// <summary>
/// The opaque code of one run: one instance of each function for each block that calls it, made when it is first called.
/// </summary>
/// <param name="prepare">Is given each new instance.</param>
internal sealed class RunScope(Action<OpaqueFunction>? prepare = null)
{
    [ThreadStatic]
    private static RunScope? s_underConstruction;

    private readonly Dictionary<Use, OpaqueFunction> _instances = [];
    private readonly List<Use> _disposable = [];
    private readonly List<CallSite> _sites = [];

    /// <summary>
    /// The scope whose <see cref="OpaqueFunction.ForRun"/> this thread is inside. It is ambient so that the calls within a
    /// <see cref="NumericFunction"/> that is copied there belong to the same run.
    /// </summary>
    public static RunScope? UnderConstruction => s_underConstruction;

    /// <summary>Finds the run's resources; null outside a run, and in a run that has none.</summary>
    public Func<ResourceDeclaration, BlockResource>? ResourceOf { get; set; }

    /// <summary>The instance for a site, which it may keep until <see cref="Release"/>.</summary>
    public OpaqueFunction Bind(CallSite site)
    {
        _sites.Add(site);
        return InstanceOf((OpaqueFunction)site.Call.Payload!, site.Call.Owner);
    }

    public OpaqueFunction InstanceOf(OpaqueFunction function, object? block)
    {
        var use = new Use(function, block);
        if (!_instances.TryGetValue(use, out OpaqueFunction? instance))
        {
            instance = Make(function);
            _instances[use] = instance;
            prepare?.Invoke(instance);
            if (instance is IDisposable && !ReferenceEquals(instance, function))
            {
                _disposable.Add(use);
            }
        }

        return instance;
    }

    /// <summary>Disposes the instances, the newest first. Later calls make new ones.</summary>
    /// <param name="report">Is given each exception and its block. Without it the exception is thrown.</param>
    public void Release(Action<object?, Exception>? report = null)
    {
        for (int i = _disposable.Count - 1; i >= 0; i--)
        {
            try
            {
                ((IDisposable)_instances[_disposable[i]]).Dispose();
            }
            catch (Exception fault) when (report is not null)
            {
                report(_disposable[i].Block, fault);
            }
        }

        _sites.ForEach(static site => site.Unbind());
        _sites.Clear();
        _disposable.Clear();
        _instances.Clear();
    }

    private OpaqueFunction Make(OpaqueFunction function)
    {
        RunScope? outer = s_underConstruction;
        s_underConstruction = this;
        try
        {
            return function.ForRun();
        }
        finally
        {
            s_underConstruction = outer;
        }
    }

    private sealed record Use(OpaqueFunction Function, object? Block);
}
