using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    private int _subsystemDepth;
    private int _subsystems;
    private long _expandedBlocks;

    /// <summary>Forgets the files and counts of earlier statements, since in the shell a file may have been edited meanwhile.</summary>
    public void Refresh()
    {
        _scripts.Clear();
        _editorFiles.Clear();
        (_subsystems, _expandedBlocks) = (0, 0);
    }

    private Diagram NewDiagram()
    {
        var diagram = new Diagram(_catalog);
        diagram.SubsystemLoader = (source, names) => LoadSubsystem(source, names, diagram.Folder);
        return diagram;
    }

    private Diagram LoadSubsystem(object source, IReadOnlyDictionary<string, object?>? names, string folder)
    {
        // A C# program may add a subsystem to a diagram that it has loaded, when no script is running.
        using Execution execution = Execution.Begin();
        CheckExpansion(execution);
        var scope = new Scope();
        foreach ((string name, object? value) in names ?? Enumerable.Empty<KeyValuePair<string, object?>>())
        {
            scope.Set(name, Boundary.Import(value));
        }

        (Diagram outer, Params outerParams) = (Diagram, Params);
        Params = new Params((name, _) => names?.ContainsKey(name) == true ? (true, Boundary.Import(names[name])) : (false, null), areFixed: true);
        Diagram = NewDiagram();
        _subsystemDepth++;
        try
        {
            Build(source, scope, folder);
            _expandedBlocks += Diagram.Blocks.Count;
            return Diagram;
        }
        catch (ModelException fault) when (!Interpreter.LacksLocation(fault))
        {
            throw Explain(fault);
        }
        finally
        {
            (Diagram, Params) = (outer, outerParams);
            _subsystemDepth--;
        }
    }

    private void CheckExpansion(Execution execution)
    {
        if (_subsystemDepth >= Limits.SubsystemDepth)
        {
            throw execution.Exhaust($"subsystems are nested past the limit of {Limits.SubsystemDepth}; does one contain itself?");
        }

        if (++_subsystems > Limits.Subsystems || _expandedBlocks > Limits.ExpandedBlocks)
        {
            throw execution.Exhaust($"the subsystems expand past the limit of {Limits.Subsystems} subsystems or {Limits.ExpandedBlocks} blocks");
        }
    }

    private void Build(object source, Scope scope, string folder)
    {
        switch (source)
        {
            case string path:
                Include(Path.Combine(folder, path), scope);
                break;
            case TextFile file:
                Include(file.Path, scope);
                break;
            case TracedFunction function:
                function.Target.Call(new Arguments(null));
                break;
            default:
                throw new ModelException($"a subsystem is a path or a function of no arguments, not {Conversion.Describe(source)}");
        }
    }
}
