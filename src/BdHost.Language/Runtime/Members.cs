using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Reads and writes <c>owner.name</c>.</summary>
internal static class Members
{
    public static object? Get(object? owner, string name, ILibrary library)
    {
        switch (owner)
        {
            case IScriptObject host when host.TryGetMember(name, out object? value):
                return Boundary.Import(value);
            case PlacedBlock block:
                return OfBlock(block, name);
            case Choice choice:
                return choice.Map(side => Get(side, name, library));
        }

        return library.MethodsOf(owner)?.Find(name) switch
        {
            Property property => property.Read(owner!),
            Builtin method => new BoundMethod(method, owner),
            _ when owner is not null && PluginMembers.TryGet(owner.GetType(), owner, name, out object? value) => value,
            _ => throw new ModelException($"{Value.Describe(owner)} has no '{name}'{Hint(owner, name, library)}"),
        };
    }

    public static void Set(object? owner, string name, object? value, Interpreter caller) => Wiring.Connect(
        value,
        Wiring.Port(owner as Plug ?? throw new ModelException($"'{name}' of {Value.Describe(owner)} cannot be set"), name),
        caller.Diagram);

    public static IEnumerable<string> Names(object? owner, ILibrary library) => owner switch
    {
        null => [],
        IScriptObject host => host.MemberNames,
        PlacedBlock block => Wiring.PortNames(block).Append("name")
            .Concat(block.Definition is { } definition ? PluginMembers.Names(definition.GetType(), isStatic: false) : []),
        _ => library.MethodsOf(owner)?.MemberNames ?? PluginMembers.Names(owner.GetType(), isStatic: false),
    };

    private static object? OfBlock(PlacedBlock block, string name)
    {
        if (!Wiring.PortNames(block).Contains(name))
        {
            if (name == "name")
            {
                return block.Name;
            }

            if (block.Definition is { } definition
                && PluginMembers.TryGet(definition.GetType(), definition, name, out object? value))
            {
                return value;
            }
        }

        return Wiring.Port(block, name);
    }

    private static string Hint(object? owner, string name, ILibrary library) =>
        owner is ScriptDict dict && dict.Contains(name) ? $"; write [\"{name}\"]" : Spelling.Hint(name, Names(owner, library));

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
