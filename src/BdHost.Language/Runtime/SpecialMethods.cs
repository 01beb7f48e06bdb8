namespace BdHost.Language;

/// <summary>Lets a plugin's object take part in operators, calls and indexing, by members with Python's special names.</summary>
internal static class SpecialMethods
{
    public static ICallable? Find(object? owner, string name) =>
        owner is not (null or string or NdArray or ScriptList or object?[]) && !Value.IsScalar(owner)
        && PluginMembers.TryGet(owner.GetType(), owner, $"__{name}__", out object? member)
            ? member as ICallable
            : null;

    public static object? Call(this ICallable method, Interpreter? caller, params ReadOnlySpan<object?> values) =>
        method.Call(new Arguments(caller) { Positional = [.. values] });

    /// <summary>
    /// The left operand's method for an operator, or else the right one's reflected method; and the other operand.
    /// </summary>
    public static (ICallable Method, object? Operand)? ForBinary(string symbol, object? a, object? b)
    {
        string? name = symbol switch
        {
            "+" => "add",
            "-" => "sub",
            "*" => "mul",
            "/" => "truediv",
            "**" => "pow",
            "@" => "matmul",
            _ => null,
        };
        return name is null ? null
            : Find(a, name) is { } own ? (own, b)
            : Find(b, "r" + name) is { } reflected ? (reflected, a)
            : null;
    }
}
