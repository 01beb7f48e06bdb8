using System.Reflection;

namespace BdHost.Kernel;

/// <summary>Something that a plugin offers under a name.</summary>
internal abstract record CatalogEntry(string Name, string Plugin);

/// <summary>A type marked with <see cref="ScriptAttribute"/>.</summary>
internal sealed record ScriptType(string Name, string Plugin, Type Type) : CatalogEntry(Name, Plugin);

/// <summary>A static property, or the overloads of a static method in the order written, of a class of script globals.</summary>
internal sealed record ScriptGlobal(string Name, string Plugin, IReadOnlyList<MemberInfo> Members) : CatalogEntry(Name, Plugin);
