namespace BdHost;

/// <summary>
/// Lets scripts reach a type or a member; nothing without this mark can be reached. A marked type is a name in
/// scripts, through which its marked constructors and static members are used. Marked instance members work on any object,
/// a block included, unless it has a port of that name.
/// </summary>
/// <remarks>
/// Arguments go by position or by their C# names, and are converted as for a <see cref="ParameterAttribute"/>. Overloads are
/// tried in the order they are written. A last parameter of type <see cref="Keywords"/> takes all other keywords. A
/// <see cref="Block"/> that is returned joins the diagram. A <see cref="Figure"/> is shown, and the function then
/// also takes the keyword <c>file</c>. Methods with Python's special names give an object operators:
/// <c>__add__</c>, <c>__sub__</c>, <c>__mul__</c>, <c>__truediv__</c>, <c>__pow__</c>, <c>__matmul__</c>, their reflections such
/// as <c>__radd__</c>, <c>__neg__</c>, <c>__pos__</c>, <c>__call__</c> and <c>__getitem__</c>.
/// </remarks>
/// <param name="name">The name in scripts; by default the C# name.</param>
/// <param name="help">What it is or does, in a sentence.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Constructor | AttributeTargets.Method | AttributeTargets.Property,
    Inherited = false)]
public sealed class ScriptAttribute(string? name = null, string help = "") : Attribute
{
    /// <summary>The name in scripts, or null for the C# name.</summary>
    public string? Name { get; } = name;

    /// <summary>What it is or does.</summary>
    public string Help { get; } = help;
}

/// <summary>
/// Makes each static member of this class that has a <see cref="ScriptAttribute"/> a name of its own in scripts.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ScriptGlobalsAttribute : Attribute;

/// <summary>The keyword arguments of a call that no other parameter took.</summary>
/// <param name="Values">The arguments, by name.</param>
public sealed record Keywords(IReadOnlyDictionary<string, object?> Values);
