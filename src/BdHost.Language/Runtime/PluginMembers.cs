using System.Reflection;
using System.Runtime.CompilerServices;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>
/// The only way from a script to .NET members, and it leads only to those marked with <see cref="ScriptAttribute"/>.
/// </summary>
internal static class PluginMembers
{
    private static readonly ConditionalWeakTable<Type, ILookup<(string Name, bool IsStatic), MemberInfo>> s_members = [];

    /// <summary>What a name that a plugin offers means in a script.</summary>
    public static object? ToValue(CatalogEntry entry, string spelling) => entry switch
    {
        ScriptType type => new PluginType(type.Name, type.Type),
        ScriptGlobal global => Read(global.Name, null, global.Members),
        _ => new BlockMaker(spelling),
    };

    /// <summary>A member of an object, or with no object, a static member.</summary>
    public static bool TryGet(Type type, object? owner, string name, out object? value)
    {
        MemberInfo[] members = [.. Table(type)[(name, owner is null)]];
        value = members.Length == 0 ? null : Read(name, owner, members);
        return members.Length > 0;
    }

    public static IEnumerable<string> Names(Type type, bool isStatic) =>
        Table(type).Where(group => group.Key.IsStatic == isStatic).Select(group => group.Key.Name)
            .Where(name => !name.StartsWith("__", StringComparison.Ordinal));

    private static object? Read(string name, object? owner, IReadOnlyList<MemberInfo> members) =>
        members[0] is PropertyInfo property
        ? Boundary.Import(
            PluginCode.Guard(name, () => property.GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null)))
        : new PluginFunction(name, owner, [.. members.OfType<MethodBase>()]);

    private static ILookup<(string Name, bool IsStatic), MemberInfo> Table(Type type) => s_members.GetValue(type, static type =>
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        List<MemberInfo> members = [];

        // Each base class is asked by itself, because an override does not inherit the mark.
        for (Type? level = type; level is not null; level = level.BaseType)
        {
            members.AddRange(level.GetMembers(level == type ? Own | BindingFlags.Static : Own)
                .Where(member =>
                    member is MethodInfo or PropertyInfo { CanRead: true } && member.IsDefined(typeof(ScriptAttribute), false))
                .OrderBy(member => member.MetadataToken));
        }

        return members.ToLookup(member => (
            member.GetCustomAttribute<ScriptAttribute>(false)!.Name ?? member.Name,
            (member as MethodInfo ?? ((PropertyInfo)member).GetMethod!).IsStatic));
    });
}

/// <summary>A plugin's class: calling it constructs one, and its members are the static ones.</summary>
internal sealed record PluginType(string Name, Type Type) : ICallable, IScriptObject
{
    public string Description => Name;

    public IEnumerable<string> MemberNames => PluginMembers.Names(Type, isStatic: true);

    public bool TryGetMember(string name, out object? value) => PluginMembers.TryGet(Type, null, name, out value);

    public object? Call(Arguments arguments)
    {
        MethodBase[] constructors =
            [.. Type.GetConstructors().Where(one => one.IsDefined(typeof(ScriptAttribute))).OrderBy(one => one.MetadataToken)];
        return constructors.Length > 0
            ? new PluginFunction(Name, null, constructors).Call(arguments)
            : throw new ModelException($"{Name} cannot be called; it has {string.Join(", ", MemberNames)}");
    }
}

/// <summary>A plugin by its name, as in <c>core.STEP</c>.</summary>
internal sealed record PluginNamespace(PluginContents Plugin) : IScriptObject
{
    public string Description => $"the plugin {Plugin.Name}";

    public string Repr => $"<{Description}>";

    public IEnumerable<string> MemberNames => Plugin.Names.Keys;

    public bool TryGetMember(string name, out object? value)
    {
        bool isFound = Plugin.Names.TryGetValue(name, out CatalogEntry? entry);
        value = isFound ? PluginMembers.ToValue(entry!, $"{Plugin.Name}.{name}") : null;
        return isFound;
    }
}
