namespace BdHost.Language;

/// <summary>
/// A table of built-in names, such as <c>np</c>. It holds nothing that a script can change, so threads share it.
/// </summary>
internal sealed class Module(string name) : IScriptObject
{
    private readonly Dictionary<string, object?> _members = [];

    public string Description => name;

    public string Repr => $"<{name}>";

    public IEnumerable<string> MemberNames => _members.Keys;

    public object? Find(string member) => _members.GetValueOrDefault(member);

    public bool TryGetMember(string name, out object? value) => _members.TryGetValue(name, out value);

    public void Add(string member, object? value) => _members[member] = value;

    /// <summary>Adds a <see cref="Builtin"/>, under each of the names that spaces separate.</summary>
    public void Add(string names, string signature, Func<Call, object?> body)
    {
        foreach (string member in names.Split(' '))
        {
            _members[member] = new Builtin(name.Length == 0 ? member : $"{name}.{member}", signature, body);
        }
    }

    /// <summary>Adds a <see cref="Builtin"/> that gives None.</summary>
    public void AddAction(string names, string signature, Action<Call> action) => Add(names, signature, call =>
    {
        action(call);
        return null;
    });
}
