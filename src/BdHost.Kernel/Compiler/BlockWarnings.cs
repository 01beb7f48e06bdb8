namespace BdHost.Kernel;

/// <summary>The warnings that a diagram's blocks have declared.</summary>
internal sealed class BlockWarnings
{
    private readonly List<(FlatBlock Block, RunWarningDeclaration Declaration)> _ofRuns = [];
    private HashSet<Node?>? _sampled;

    public BlockWarnings(Tracer tracer)
    {
        foreach (TracedBlock block in tracer.Blocks)
        {
            foreach (Declaration declaration in block.Builder?.Declarations ?? [])
            {
                if (declaration is WarningDeclaration warning)
                {
                    OfModel.Add(block.Flat.Problem(warning.Message, severity: Severity.Warning));
                }
                else if (declaration is UnsampledWarningDeclaration ofInput && !IsSampled(tracer, block, ofInput.Input))
                {
                    OfModel.Add(block.Flat.Problem(ofInput.Message, severity: Severity.Warning));
                }
                else if (declaration is RunWarningDeclaration ofRun)
                {
                    _ofRuns.Add((block.Flat, ofRun));
                }
            }
        }
    }

    public List<Diagnostic> OfModel { get; } = [];

    /// <summary>Gives the warnings that a run from one time to another deserves.</summary>
    public void ReviewRun(double start, double end, Action<Diagnostic> warn)
    {
        foreach ((FlatBlock block, RunWarningDeclaration declaration) in _ofRuns)
        {
            if (declaration.Review(start, end) is { } message)
            {
                warn(block.Problem(message, severity: Severity.Warning));
            }
        }
    }

    private static IEnumerable<Expr> SampledBy(Declaration declaration) => declaration switch
    {
        StateDeclaration { State: SampledState state } => state.Value.Elements.ToArray(),
        LatchDeclaration latch => latch.Held.Elements.ToArray(),
        _ => [],
    };

    private bool IsSampled(Tracer tracer, TracedBlock block, Input input)
    {
        _sampled ??= [.. tracer.Blocks.SelectMany(one => one.Builder?.Declarations ?? [])
            .SelectMany(SampledBy).Select(one => one.Node)];
        Signal? value = block.Flat.Sources[input.Index] is { } source ? tracer.ValueOf(source) : null;
        return value is null || GraphWalk.Collect(value.Elements.ToArray(), _ => true)
            .TrueForAll(node => node is not Variable || node is ParameterVariable || _sampled.Contains(node));
    }
}
