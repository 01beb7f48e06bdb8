using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    public Importer Modules => field ??= Execution.Current.Backdate(0, () => new Importer(this, _catalog));

    public ModuleContext Context => field ??= new ModuleContext(this);

    /// <summary>Whether this is the file that the model began with, which a module of its name must not be taken for.</summary>
    public bool IsModelFile(string path) => _openFiles is [string first, ..] && first == Path.GetFullPath(path);

    /// <summary>Runs a script as the module of a name.</summary>
    public void ImportScript(string path, string name, Scope scope)
    {
        Execution.RequireStack();
        Files.Add(Path.GetFullPath(path));
        new Interpreter(this, Source.Of(path) with { ModuleName = name }, scope)
            .Run(Parser.ParseScript(TextFile.Read(path).Text, path, warn: Warn));
    }
}
