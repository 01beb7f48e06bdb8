using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    /// <summary>Null if only the model is wanted. The script then ends at its first run.</summary>
    public IScriptHost? Host { get; set; }

    /// <summary>The warnings that there was no host to tell.</summary>
    public List<Diagnostic> Warnings { get; } = [];

    public void Warn(Diagnostic warning)
    {
        if (Host is null)
        {
            Warnings.Add(warning);
        }
        else
        {
            Host.Warn(warning);
        }
    }

    public void Show(Figure figure, string name, string? file = null)
    {
        RequireTopLevel("a figure cannot be shown");
        if (Host is null)
        {
            Diagram.ScriptFigures.Add((name, figure with { Title = figure.Title ?? name }));
        }
        else if (file is null)
        {
            Host.Show(figure, name);
        }
        else
        {
            Host.Save(figure, file, _catalog);
        }
    }

    /// <summary>Runs a diagram, with settings and watches that it has for this run only.</summary>
    public FinishedRun Run(RunOrder order, Experiment settings, IEnumerable<WatchRequest> watches)
    {
        RequireTopLevel("a run cannot be started");
        RequireNoSkippedStatements();
        Diagram diagram = order.Diagram;
        Action restore = diagram.Snapshot();
        ShareParams(diagram);
        diagram.Experiment = diagram.Experiment.With(settings);
        diagram.Watches.InsertRange(0, watches);
        if (Host is null)
        {
            throw new ModelReachedException(diagram);
        }

        try
        {
            // The script goes on with numbers that rest on the params.
            FinishedRun run = Host.Run(order);
            PinParams();
            return run;
        }
        finally
        {
            restore();
        }
    }

    private void RequireTopLevel(string refusal)
    {
        if (Execution.Current is { IsTracing: true } or { BranchDepth: > 0 } || _subsystemDepth > 0)
        {
            throw new ModelException(
                $"{refusal} by a block's function or within a subsystem; put it under if __name__ == \"__main__\"");
        }
    }
}
