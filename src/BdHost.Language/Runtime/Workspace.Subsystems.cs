using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    private Diagram NewDiagram()
    {
        var diagram = new Diagram(_catalog);
        diagram.SubsystemLoader = (source, names) => LoadSubsystem(source, names, diagram.Folder);
        return diagram;
    }

    private Diagram LoadSubsystem(object source, IReadOnlyDictionary<string, object?>? names, string folder)
    {
        if (source is ModuleDiagram made)
        {
            return made.Diagram;
        }

        // A C# program may add a subsystem to a diagram that it has loaded, when no script is running.
        using Execution execution = Execution.Begin();
        CheckExpansion(execution);
        var scope = new Scope();
        foreach ((string name, object? value) in names ?? Enumerable.Empty<KeyValuePair<string, object?>>())
        {
            scope.Set(name, Boundary.Import(value));
        }

        Diagram outer = Diagram;
        Params outerParams = Params;
        Params = new Params(
            (name, _) => names?.ContainsKey(name) == true ? (true, Boundary.Import(names[name])) : (false, null), areFixed: true);
        PlacedBlock? lastBlock = _lastBlock;
        int lastWireCount = _lastWireCount;
        Diagram = NewDiagram();
        _subsystemDepth++;
        try
        {
            int modules = _moduleDiagrams.Count;
            Build(source, scope, folder);
            Diagram inner = Result(modules);
            _expandedBlocks += inner.Blocks.Count;
            return inner;
        }
        catch (ModelException fault) when (!Interpreter.LacksLocation(fault))
        {
            throw Explain(fault);
        }
        finally
        {
            Diagram = outer;
            Params = outerParams;
            _lastBlock = lastBlock;
            _lastWireCount = lastWireCount;
            _subsystemDepth--;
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
                throw new ModelException(
                    $"a subsystem is a path or a function of no arguments, not {Conversion.Describe(source)}");
        }
    }
}
