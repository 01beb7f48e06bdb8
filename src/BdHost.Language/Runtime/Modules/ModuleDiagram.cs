using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>A diagram, as the module that made it sees it.</summary>
internal sealed class ModuleDiagram(Workspace workspace) : ScriptDiagram
{
    public Diagram Diagram { get; } = workspace.CreateModuleDiagram();

    public override IReadOnlyList<ScriptBlock> Blocks
    {
        get
        {
            Execution.Charge(Diagram.Blocks.Count);
            return [.. Diagram.Blocks.Select(block => new ScriptBlock(block.Name, block.TypeName, block))];
        }
    }

    public override object? Invoke(
        string name, IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null)
    {
        var call = new Arguments(ModuleContext.Caller) { Positional = [.. arguments.Select(Boundary.Import)] };
        foreach ((string keyword, object? value) in keywords ?? Enumerable.Empty<KeyValuePair<string, object?>>())
        {
            call.Add(keyword, Boundary.Import(value));
        }

        object? callee = workspace.TryFind(name, out object? found) ? found : new BlockMaker(name);
        return Boundary.Export(workspace.Within(Diagram, () => Interpreter.Call(callee, call)));
    }

    public override CompiledModel Compile() => workspace.CheckModuleDiagram(Diagram);

    public override ScriptRun Run(ExperimentSettings settings, IReadOnlyList<object> watch, bool showFigures = true)
    {
        HashSet<string> names = ["t"];
        List<WatchRequest> watches = [];
        foreach (object signal in watch)
        {
            Plug? plug = signal is string path
                ? FindOutput(path)
                : Wiring.Own(Wiring.ToPlug(Boundary.Import(signal)), Diagram);
            string name = plug is null ? (string)signal : plug.Block.OutputCount == 1 ? plug.Block.Name : plug.ToString();
            name = names.Add(name) ? name : $"{name}#{watches.Count}";
            watches.Add(new WatchRequest(name, plug, plug is null ? (string)signal : null, ModuleContext.Caller.Location));
        }

        return workspace.Run(new RunOrder(Diagram, KeepsStates: true, showFigures), ForPlugins.ToExperiment(settings), watches);
    }

    /// <summary>
    /// The output of one of this diagram's own blocks; null to leave the search, and its faults, to the compiler.
    /// </summary>
    private PlacedBlock? FindOutput(string path) =>
        Diagram.Blocks.Where(block => path == block.Name || path == $"{block.Name}[0]").ToList() is [{ OutputCount: 1 } only]
            ? only
            : null;
}
