using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>A workspace, as plugins' modules see it.</summary>
internal sealed class ModuleContext(Workspace workspace) : ScriptContext
{
    private readonly HashSet<string> _warnings = [];

    public override TextWriter Output => workspace.Log;

    public static Interpreter Caller =>
        Execution.Current.Site as Interpreter ?? throw new InvalidOperationException("the script is not calling its module");

    public override CancellationToken Cancellation => Execution.Current.Cancellation;

    public override InputFile ReadFile(string path) => InputFile.Read(Path.Combine(Caller.Source.Folder, path));

    public override CompiledModel Compile(string? path = null, IReadOnlyDictionary<string, object?>? values = null)
    {
        values ??= new Dictionary<string, object?>();
        if (path is null && values.Count > 0)
        {
            throw new ModelException(
                $"to change {string.Join(" and ", values.Keys)} the model must be built again, which needs "
                + "it in a file of its own");
        }

        HostedModel model = path is null
            ? workspace.CompileOwn()
            : workspace.CompileFile(Path.Combine(Caller.Source.Folder, path), new Dictionary<string, string>(), values);
        foreach (Diagnostic warning in model.Model.Warnings.Where(warning => _warnings.Add($"{warning}")))
        {
            workspace.Warn(warning);
        }

        return model;
    }

    public override void Warn(string message)
    {
        if (_warnings.Add(message))
        {
            workspace.Warn(new Diagnostic(Severity.Warning, message, Caller.Location));
        }
    }

    public override void Show(Figure figure, string name) => workspace.Show(figure, name);

    public override ScriptDiagram CreateDiagram()
    {
        // This getter throws if the caller is a block's function, and charges the script for an edit.
        _ = Caller.Diagram;
        return new ModuleDiagram(workspace);
    }

    public override void TreatOverridesAsParams()
    {
        Interpreter caller = Caller;
        Scope globals = caller.Scope.Outermost;
        foreach (string name in workspace.OverriddenNames.Except(workspace.Params.Names).ToList())
        {
            if (globals.Holds(name, out object? value))
            {
                globals.Set(name, workspace.Params.Declare(name, value, caller));
            }
        }
    }

    // Dating it from the script's start means that a change to it can be undone, and that a block's function cannot change it.
    public override object? ToScriptValue(object? value) => Execution.Current.Backdate(0, () => Boundary.Import(value));
}
