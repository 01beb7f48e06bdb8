using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Reads and writes <c>owner.name</c>.</summary>
internal static class Members
{
    public static object? Get(object? owner, string name, Workspace workspace)
    {
        switch (owner)
        {
            case IScriptObject host when host.TryGetMember(name, out object? value):
                return Boundary.Import(value);
            case Module builtIn when workspace.Modules.AdditionsTo(builtIn).TryGetMember(name, out object? value):
                return value;
            case PlacedBlock block:
                return OfBlock(block, name);
            case Choice choice:
                return choice.Map(side => Get(side, name, workspace));
        }

        return workspace.Library.MethodsOf(owner)?.Find(name) switch
        {
            Property property => property.Read(owner!),
            Builtin method => new BoundMethod(method, owner),
            _ when owner is not null && PluginMembers.TryGet(owner.GetType(), owner, name, out object? value) => value,
            _ when SpecialMethod(owner, "getattr") is { } find => find.Call(null, name),
            _ => throw new ModelException($"{Value.Describe(owner)} has no '{name}'{Hint(owner, name, workspace)}"),
        };
    }

    public static void Set(object? owner, string name, object? value, Interpreter caller)
    {
        if (owner is Plug plug)
        {
            Wiring.Connect(value, Wiring.Port(plug, name), caller.DiagramOf(plug));
        }
        else if (SpecialMethod(owner, "setattr") is { } set)
        {
            set.Call(caller, name, value);
        }
        else
        {
            throw new ModelException($"'{name}' of {Value.Describe(owner)} cannot be set");
        }
    }

    public static IEnumerable<string> Names(object? owner, Workspace workspace) => owner switch
    {
        null => [],
        Module builtIn => builtIn.MemberNames.Concat(workspace.Modules.AdditionsTo(builtIn).MemberNames),
        IScriptObject host => host.MemberNames,
        PlacedBlock block => Wiring.PortNames(block).Concat(["name", "nin", "nout"])
            .Concat(block.Definition is { } definition ? PluginMembers.Names(definition.GetType(), isStatic: false) : []),
        _ => workspace.Library.MethodsOf(owner)?.MemberNames ?? PluginMembers.Names(owner.GetType(), isStatic: false),
    };

    /// <summary>One of the methods by which a plugin's object or module deals with names that it does not list.</summary>
    private static ICallable? SpecialMethod(object? owner, string name) =>
        SpecialMethods.Find((owner as PluginModule)?.Instance ?? owner, name);

    private static object? OfBlock(PlacedBlock block, string name)
    {
        if (!Wiring.PortNames(block).Contains(name))
        {
            if (name is "name" or "nin" or "nout")
            {
                return name == "name" ? block.Name : (long)(name == "nin" ? block.InputCount : block.OutputCount);
            }

            if (block.Definition is { } definition
                && PluginMembers.TryGet(definition.GetType(), definition, name, out object? value))
            {
                return value;
            }
        }

        return Wiring.Port(block, name);
    }

    private static string Hint(object? owner, string name, Workspace workspace) =>
        owner is ScriptDict dict && dict.Contains(name) ? $"; write [\"{name}\"]" : Spelling.Hint(name, Names(owner, workspace));

    private sealed record BoundMethod(Builtin Method, object? Owner) : ICallable
    {
        public string Name => Method.Name;

        public object? Call(Arguments arguments)
        {
            arguments.Positional.Insert(0, Owner);
            object? result = Method.Call(arguments);
            arguments.Positional.RemoveAt(0);
            return result;
        }
    }
}

/// <summary>A member of a built-in type that is read and not called.</summary>
internal sealed record Property(Func<object, object?> Read);
