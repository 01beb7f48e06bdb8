namespace BdHost.Compat.Bdsim;

/// <summary>
/// The names that bdsim gives to blocks without one, by which its scripts may look for them: <c>gain.0</c> for the first unnamed
/// GAIN, and <c>_sum.0</c> for the first SUM that arithmetic adds. Here such a block takes the name of its variable.
/// </summary>
internal sealed class AutomaticNames
{
    private readonly Dictionary<string, int> _counts = [];
    private readonly Dictionary<string, object?> _byName = [];
    private readonly HashSet<object> _written = [];

    public void NoteNamed(object block, string name)
    {
        // Of two with one name, neither is found here, so that the host can say that there are two.
        _byName[name] = _byName.ContainsKey(name) ? null : block;
        _written.Add(block);
    }

    public void NoteUnnamed(object block, string type)
    {
        int serial = _counts.GetValueOrDefault(type);
        _counts[type] = serial + 1;
        _byName[$"{type.ToLowerInvariant()}.{serial}"] = block;
        _written.Add(block);
    }

    /// <summary>The block that bdsim would know by a name, whichever others have taken it from a variable; or null.</summary>
    public ScriptBlock? Find(string name, IReadOnlyList<ScriptBlock> blocks)
    {
        if (_byName.TryGetValue(name, out object? known))
        {
            return blocks.FirstOrDefault(block => block.Value == known);
        }

        if (blocks.Where(block => block.Name != name && WithoutTeX(block.Name) == name).ToList() is [ScriptBlock typeset])
        {
            return typeset;
        }

        return name.Split('.') is [("_sum" or "_prod") and var kind, var digits] && int.TryParse(digits, out int serial)
            ? blocks.Where(block => !_written.Contains(block.Value))
                .Where(block => block.TypeName.Equals(kind[1..], StringComparison.OrdinalIgnoreCase))
                .ElementAtOrDefault(serial)
            : null;
    }

    private static string WithoutTeX(string name) => string.Concat(name.Where(letter => !@"$\{}^".Contains(letter)));
}
