namespace BdHost.Language;

/// <summary>A plugin's <see cref="ScriptModule"/>, as a script sees it.</summary>
/// <param name="fullName">The name by which it is imported.</param>
/// <param name="instance">Null if no plugin offers the name, though one may offer a name that continues it.</param>
/// <param name="workspace">The script's names and modules.</param>
internal sealed class PluginModule(string fullName, ScriptModule? instance, Workspace workspace) : IScriptObject
{
    public ScriptModule? Instance => instance;

    public string Description => $"the module {fullName}";

    public string Repr => $"<module '{fullName}'>";

    public IEnumerable<string> MemberNames => (instance is null ? [] : OwnNames(instance)).Concat(
        workspace.Diagram.Catalog.Doors<ScriptModule>()
            .Where(entry => entry.Name.StartsWith(fullName + ".", StringComparison.Ordinal))
            .Select(entry => entry.Name[(fullName.Length + 1)..].Split('.')[0])).Distinct();

    public bool TryGetMember(string name, out object? value)
    {
        if (instance is not null
            && (PluginMembers.TryGet(instance.GetType(), instance, name, out value)
                || PluginMembers.TryGet(instance.GetType(), null, name, out value)
                || (instance.ReexportedNames.Contains(name) && workspace.TryFind(name, out value))))
        {
            return true;
        }

        value = workspace.Modules.Offered($"{fullName}.{name}") is { Instance: not null } inner ? inner : null;
        return value is not null;
    }

    private IEnumerable<string> OwnNames(ScriptModule module) => PluginMembers.Names(module.GetType(), isStatic: false)
        .Concat(PluginMembers.Names(module.GetType(), isStatic: true))
        .Concat(module.ReexportedNames.Where(name => workspace.TryFind(name, out _)));
}
