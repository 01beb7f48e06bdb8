namespace BdHost.Language;

/// <summary>A workspace, as plugins' modules see it.</summary>
internal sealed class ModuleContext(Workspace workspace) : ScriptContext
{
    private readonly HashSet<string> _warnings = [];

    public override TextWriter Output => workspace.Log;

    private static Interpreter Caller =>
        Execution.Current.Site as Interpreter ?? throw new InvalidOperationException("the script is not calling its module");

    public override void Warn(string message)
    {
        if (_warnings.Add(message))
        {
            workspace.Warn(message, Caller.Location);
        }
    }
}
