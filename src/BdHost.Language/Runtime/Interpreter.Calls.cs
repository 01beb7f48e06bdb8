using static BdHost.Language.Expression;

namespace BdHost.Language;

internal sealed partial class Interpreter
{
    public static object? Call(object? callee, Arguments arguments) => callee switch
    {
        ICallable callable => callable.Call(arguments),
        Choice choice => CallEither(choice, arguments),
        _ when SpecialMethods.Find(callee, "call") is { } method => method.Call(arguments),
        _ => throw new ModelException($"{Value.Describe(callee)} cannot be called"
            + (callee is NdArray or ScriptList ? "; for an element write x[0], counting from zero" : "")),
    };

    private static object? CallEither(Choice callee, Arguments arguments) => callee.Map(side => Call(side, arguments));

    private object? EvaluateCall(Invocation call)
    {
        object? callee = call.Callee is Name name ? LookUpCallee(name) : Evaluate(call.Callee);
        bool isLazy = callee is ScriptFunction;
        var arguments = new Arguments(this) { Variable = call.Variable };
        foreach ((string? keyword, Expression value) in call.Arguments)
        {
            if (keyword is null)
            {
                AddSpread(arguments.Positional, value, isLazy);
            }
            else if (keyword == "**")
            {
                AddKeywords(arguments, Evaluate(value));
            }
            else
            {
                arguments.Add(keyword, isLazy ? EvaluateLazily(value) : Evaluate(value));
            }
        }

        _line = call.Line;
        return Call(callee, arguments);
    }

    private static void AddKeywords(Arguments arguments, object? keywords)
    {
        ScriptDict dict = keywords as ScriptDict ?? throw Value.Mismatch("a dict after **", keywords);
        foreach ((object key, object? value) in dict.Pairs)
        {
            arguments.Add(Value.ToText(key), value);
        }
    }

    /// <summary>
    /// An unknown name in capitals is a block that cannot be made, so that the script goes on to its other mistakes.
    /// </summary>
    private object? LookUpCallee(Name name)
    {
        _line = name.Line;
        string word = name.Identifier;
        if (Scope.TryGet(word, out object? value) || Workspace.TryFind(word, out value))
        {
            return Pending.Force(value);
        }

        return BlockMaker.LooksLikeBlock(word) && !_execution.IsTracing
            ? new BlockMaker(word)
            : throw Workspace.Unknown(word, this);
    }
}
