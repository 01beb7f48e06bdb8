namespace BdHost.Language;

/// <summary>
/// An object of the host's own that scripts can look into, such as a module or the results of a run. It may give script values,
/// or values as plugins do.
/// </summary>
internal interface IScriptObject : IDescribed
{
    IEnumerable<string> MemberNames { get; }

    /// <summary>The value of <c>owner.name</c>.</summary>
    bool TryGetMember(string name, out object? value);

    /// <summary>The value of <c>owner[key]</c>.</summary>
    object? GetItem(object? key) => throw new ModelException($"{Description} cannot be indexed");
}
