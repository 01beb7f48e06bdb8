namespace BdHost.Language;

/// <summary>A script that has been imported. Its members are its variables.</summary>
internal sealed class ScriptFileModule(string title, Scope scope) : IScriptObject
{
    public string Description => $"the module {title}";

    public string Repr => $"<module '{title}'>";

    public IEnumerable<string> MemberNames => scope.Names;

    public bool TryGetMember(string name, out object? value) => scope.TryGet(name, out value);
}

/// <summary>A folder that a script lies in, as the package through which it names the scripts beside it.</summary>
/// <param name="names">This folder's name, and those from it down to the script's folder.</param>
/// <param name="folder">The script's folder.</param>
/// <param name="importer">What runs the scripts there.</param>
internal sealed class EnclosingPackage(string[] names, string folder, Importer importer) : IScriptObject
{
    public string Description => $"the package {names[0]}, of which only the scripts beside this one can be imported,";

    public string Repr => $"<module '{names[0]}'>";

    public IEnumerable<string> MemberNames => names.Skip(1).Take(1);

    public bool TryGetMember(string name, out object? value)
    {
        value = names.Length == 1 ? importer.FindScript(folder, name)
            : names[1] == name ? new EnclosingPackage(names[1..], folder, importer)
            : null;
        return value is not null;
    }
}
