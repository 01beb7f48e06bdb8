namespace BdHost.Language;

/// <summary>A <c>def</c> or a <c>lambda</c>, with the variables that it closes over.</summary>
internal sealed class ScriptFunction(Expression.Function syntax, object?[] defaults, Interpreter home, Scope closure) : ICallable
{
    public string Name => syntax.Title;

    public IEnumerable<string> Keywords => Signature.Keywords(syntax.Parameters);

    public SourceLocation Location => new(home.Source.Path, syntax.Line);

    /// <summary>The values that it holds on to, other than the script's variables.</summary>
    public IEnumerable<object?> Captured => defaults.Concat(closure.Private);

    public object? Call(Arguments arguments)
    {
        object?[] values = Signature.Bind(Name, syntax.Parameters, arguments);
        var scope = new Scope(closure, syntax.Locals);
        for (int i = 0; i < values.Length; i++)
        {
            scope.Set(syntax.Parameters[i].Name, values[i] == Signature.Absent ? defaults[i] : values[i]);
        }

        Execution execution = Execution.Current;
        try
        {
            return ++execution.CallDepth <= Limits.CallDepth
                ? new Interpreter(home.Workspace, home.Source, scope).Run(syntax.Body)
                : throw new ModelException($"calls of {Name}() are nested past the limit of {Limits.CallDepth}"
                    + (execution.BranchDepth > 0 ? "; a recursion cannot end on a condition on a signal" : ""));
        }
        finally
        {
            execution.CallDepth--;
        }
    }
}

/// <summary>
/// A script's function as blocks and plugins see it. Each call is a trace, which may change nothing outside itself.
/// </summary>
internal sealed class TracedFunction(ICallable target) : ModelFunction
{
    public ICallable Target { get; } = target;

    public override object? Invoke(IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null)
    {
        using Execution execution = Execution.BeginTrace();
        try
        {
            var call = new Arguments(null) { Positional = [.. arguments.Select(Receive)] };
            foreach ((string keyword, object? value) in keywords ?? Enumerable.Empty<KeyValuePair<string, object?>>())
            {
                call.Add(keyword, Receive(value));
            }

            object? result = Boundary.Export(Pending.Force(Target.Call(call)));
            foreach (ScriptDict dict in call.Positional.Concat(call.Keywords.Values).OfType<ScriptDict>())
            {
                (dict.Backing as BlockMemory)?.WriteBack(dict.Assigned);
            }

            return result;
        }
        catch (ModelException fault) when (Interpreter.LacksLocation(fault) && Target is ScriptFunction function)
        {
            throw new ModelException(fault.Message, fault) { Location = function.Location };
        }
    }

    public override string ToString() => $"<function {Target.Name}>";

    // A change to the script's data would be lost with this copy of it, so that counts as outside the function.
    private object? Receive(object? value) =>
        Boundary.IsScriptData(value) ? Execution.Current.Backdate(0, () => Boundary.Import(value))
        : value is Signal && Target is ScriptFunction ? new Pending(() => Boundary.Import(value))
        : Boundary.Import(value);
}

/// <summary>A function that a plugin gave to a script.</summary>
internal sealed record ForeignFunction(ModelFunction Function) : ICallable
{
    public string Name => "function";

    public object? Call(Arguments arguments) =>
        Boundary.Import(
            PluginCode.Guard(Name, () => Function.Invoke(arguments.ExportPositional(), arguments.ExportKeywords())));
}
