namespace BdHost.Language;

/// <summary>A function of the language or of its host.</summary>
/// <param name="name">Its name.</param>
/// <param name="signature">
/// Its parameters as Python lists them, with a bare <c>=</c> for one that is optional: <c>a, axis=</c>.
/// </param>
/// <param name="body">What it does.</param>
internal sealed class Builtin(string name, string signature, Func<Call, object?> body) : ICallable
{
    private static readonly Expression s_optional = new Expression.Literal(0, null);

    public string Name { get; } = name;

    public IEnumerable<string> Keywords => Signature.Keywords(Parameters);

    /// <summary>What it does instead when an argument holds complex numbers, or is the type <c>complex</c>.</summary>
    public Func<Call, object?>? OnComplex { get; set; }

    private List<Parameter> Parameters => field ??= Parse(signature);

    public object? Call(Arguments arguments)
    {
        object?[] values = Signature.Bind(Name, Parameters, arguments);
        bool isComplex = OnComplex is not null
            && Array.Exists(values, value => value is Builtin { Name: "complex" } || ComplexArray.IsIn(value));
        return (isComplex ? OnComplex! : body)(new Call(values, arguments));
    }

    public object? OnReal(Call call) => body(call);

    private static List<Parameter> Parse(string signature)
    {
        List<Parameter> parameters = [];
        ParameterKind plain = ParameterKind.Positional;
        foreach (string word in signature.Split(", ", StringSplitOptions.RemoveEmptyEntries))
        {
            ParameterKind kind = word is ['*', '*', ..] ? ParameterKind.OtherKeywords
                : word[0] == '*' ? ParameterKind.Rest
                : plain;
            plain = kind == ParameterKind.Rest ? ParameterKind.KeywordOnly : plain;
            parameters.Add(new Parameter(word.Trim('*', '='), kind, word[^1] == '=' ? s_optional : null));
        }

        return parameters;
    }
}

/// <summary>The arguments of a <see cref="Builtin"/>, in the order of its signature. One that is not given is null.</summary>
internal readonly struct Call(object?[] values, Arguments arguments)
{
    public Interpreter Caller => arguments.Caller ?? throw new ModelException("this function cannot be given to a block");

    public Interpreter? CallerIfAny => arguments.Caller;

    public string? Variable => arguments.Variable;

    public object? this[int index] => IsGiven(index) ? values[index] : null;

    public bool IsGiven(int index) => values[index] != Signature.Absent;

    /// <summary>The same call, with each argument that is given changed by its value and place.</summary>
    public Call With(Func<object?, int, object?> change) =>
        new([.. values.Select((value, i) => value == Signature.Absent ? value : change(value, i))], arguments);

    public Expr Number(int index) => Value.ToExpr(this[index]);

    public int Int(int index) => Value.ToInt(this[index]);

    public int Int(int index, int otherwise) => this[index] is null ? otherwise : Int(index);

    public bool Flag(int index) => Value.ToBool(this[index]);

    public string Text(int index) => Value.ToText(this[index]);

    public string Text(int index, string otherwise) => this[index] is null ? otherwise : Text(index);

    public NdArray Array(int index) => NdArray.Of(this[index]);

    public Signal Signal(int index) => Array(index).ToSignal();

    public object?[] Items(int index) => Value.ToItems(this[index]);

    public ScriptDict Dict(int index) => this[index] as ScriptDict ?? throw Value.Mismatch("a dict", this[index]);

    /// <summary>Calls an argument that is a function.</summary>
    public object? Apply(int index, params ReadOnlySpan<object?> values) =>
        Interpreter.Call(this[index], new Arguments(arguments.Caller) { Positional = [.. values] });
}
