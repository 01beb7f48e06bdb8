using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The diagrams that modules make, beside the script's own.</summary>
internal sealed partial class Workspace
{
    // The one that was last made or compiled comes last.
    private readonly List<Diagram> _moduleDiagrams = [];

    public Diagram CreateModuleDiagram()
    {
        _moduleDiagrams.Add(NewDiagram());
        return _moduleDiagrams[^1];
    }

    public bool IsModuleDiagram(Diagram diagram) => diagram != Diagram && _moduleDiagrams.LastIndexOf(diagram) >= 0;

    /// <summary>Does some work in which the script's statements act on another diagram.</summary>
    public T Within<T>(Diagram diagram, Func<T> work)
    {
        Diagram outer = Diagram;
        Diagram = diagram;
        try
        {
            return work();
        }
        finally
        {
            Diagram = outer;
        }
    }

    /// <summary>Compiles a module's diagram. What its functions print is left for the compile that a run makes.</summary>
    public HostedModel CheckModuleDiagram(Diagram diagram)
    {
        RequireNoSkippedStatements();
        _moduleDiagrams.Remove(diagram);
        _moduleDiagrams.Add(diagram);
        TextWriter log = Log;
        Log = TextWriter.Null;
        try
        {
            return new HostedModel(diagram.Compile(), diagram);
        }
        finally
        {
            Log = log;
        }
    }

    /// <summary>What the files that have been read stand for, with the params that they have declared.</summary>
    public Diagram Model()
    {
        RequireNoSkippedStatements();
        Diagram model = Result(modulesBefore: 0);
        ShareParams(model);
        return model;
    }

    /// <returns>What puts every diagram back as it is now.</returns>
    public Action SnapshotDiagrams()
    {
        Diagram[] before = [.. _moduleDiagrams];
        List<Action> parts = [Diagram.Snapshot(), .. before.Select(diagram => diagram.Snapshot())];
        return () =>
        {
            parts.ForEach(restore => restore());
            _moduleDiagrams.Clear();
            _moduleDiagrams.AddRange(before);
        };
    }

    private Diagram Result(int modulesBefore) =>
        Diagram.Blocks.Count == 0 && _moduleDiagrams.Count > modulesBefore ? _moduleDiagrams[^1] : Diagram;

    /// <summary>A param belongs to the script, whichever diagram was being built when it was declared.</summary>
    private void ShareParams(Diagram diagram)
    {
        foreach (Diagram other in _moduleDiagrams.Prepend(_top).Where(other => other != diagram))
        {
            foreach ((string name, Signal parameter) in other.Parameters)
            {
                diagram.Parameters.TryAdd(name, parameter);
            }
        }
    }
}
