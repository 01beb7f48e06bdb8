namespace BdHost.Kernel;

/// <summary>The warnings that a diagram's blocks have declared.</summary>
internal sealed class BlockWarnings
{
    private readonly List<(FlatBlock Block, RunWarningDeclaration Declaration)> _ofRuns = [];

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
}
