namespace BdHost.Language;

internal sealed partial class Interpreter
{
    private void ExecuteImport(Statement.Import import)
    {
        object? module = Workspace.Modules.Import(import.Module, Source);
        string first = import.Module.Split('.')[0];
        Scope.Set(import.Alias ?? first, import.Alias is null ? Workspace.Modules.Import(first, Source) : module);
    }

    private void ExecuteImport(Statement.ImportFrom import)
    {
        object? module = Workspace.Modules.Import(import.Module, Source);
        IEnumerable<(string Name, string Alias)> names = import.Names.Count > 0
            ? import.Names
            : Members.Names(module, Workspace).Where(name => !name.StartsWith('_')).ToList().Select(name => (name, name));
        foreach ((string name, string alias) in names)
        {
            Scope.Set(alias, Members.Get(module, name, Workspace));
        }
    }

    /// <summary>The names whose values depend on the file.</summary>
    private bool TryFindOwn(string name, out object? value)
    {
        value = name switch
        {
            "__name__" => Source.ModuleName,
            "__file__" => Path.GetFullPath(Source.Path),
            _ => null,
        };
        return value is not null;
    }
}
