namespace BdHost.Kernel;

/// <summary>What the programs of one run share.</summary>
internal sealed class RunMemory(Layout layout, bool interprets = false)
{
    private readonly List<object?> _objects = [];

    public double[] Held { get; } = new double[layout.HeldCount];

    /// <summary>Whether to use the interpreter throughout, as tests of the emitted code do.</summary>
    public bool Interprets { get; } = interprets;

    public Dictionary<Node, CallSite> Sites { get; } = [];

    public RunScope Scope => field ??= new RunScope(function => (function as DelayReader)?.Attach(Delays));

    /// <summary>The history behind each delayed signal.</summary>
    public List<DelayLine> Delays { get; } = [];

    public CallSite SiteOf(Node call)
    {
        if (!Sites.TryGetValue(call, out CallSite? site))
        {
            site = new CallSite(call, _objects, Scope);
            Sites[call] = site;
        }

        return site;
    }
}
