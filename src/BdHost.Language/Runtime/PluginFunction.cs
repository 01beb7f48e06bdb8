using System.Reflection;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The overloads of a plugin's method or constructor. The first whose parameters take the arguments is called.</summary>
internal sealed record PluginFunction(string Name, object? Owner, MethodBase[] Overloads) : ICallable
{
    private const string FileKeyword = "file";

    public IEnumerable<string> Keywords => Overloads.SelectMany(Offered)
        .Where(parameter => parameter.ParameterType != typeof(Keywords) && !TakesRest(parameter))
        .Select(parameter => parameter.Name!).Concat(Draws ? [FileKeyword] : []);

    private bool Draws => Overloads is [MethodInfo first, ..] && first.ReturnType == typeof(Figure);

    /// <summary>What a plugin does cannot be counted, so a matrix is charged for as if it were to be factored.</summary>
    private static long LikelyWork(Signal argument) => argument.GetType() == typeof(Signal)
        ? argument.Count + (long)argument.Count * Math.Min(argument.Shape.Rows, argument.Shape.Columns) / PerStep.ArrayElements
        : 0;

    public object? Call(Arguments arguments)
    {
        object?[] positional = arguments.ExportPositional();
        OrderedDictionary<string, object?> keywords = arguments.ExportKeywords() ?? [];
        Execution.Charge(positional.Concat(keywords.Values).OfType<Signal>().Sum(LikelyWork));
        string folder = arguments.Caller?.Source.Folder ?? "";
        string? file = Draws && keywords.Remove(FileKeyword, out object? path) && path is not null ? Value.ToText(path) : null;
        string? refusal = null;
        foreach (MethodBase overload in Overloads)
        {
            ParameterInfo[] parameters = overload.GetParameters();
            object?[] given =
                parameters is [var first, ..] && IsContext(first) ? [Context(arguments), .. positional] : positional;
            if (Match(parameters, given, keywords, out string? mismatch) is not { } values)
            {
                refusal ??= Overloads.Length == 1 ? mismatch : null;
            }
            else if (Convert(parameters, values, folder) is { } wrongKind)
            {
                refusal ??= wrongKind;
            }
            else
            {
                return Receive(PluginCode.Guard(Name, () => Invoke(overload, values)), arguments, file);
            }
        }

        string forms = string.Join(" or ", Overloads.Select(Usage));
        throw new ModelException($"{Name}(): {refusal ?? "these arguments fit none of its forms"}; write {forms}");
    }

    private object? Receive(object? result, Arguments arguments, string? file)
    {
        if (result is Figure figure && arguments.Caller is { } script)
        {
            script.Workspace.Show(figure, Name, file);
            return null;
        }

        if (result is not Block block)
        {
            return Boundary.Import(result);
        }

        Interpreter caller = arguments.Caller ?? throw new ModelException("a block's function cannot add blocks");
        return caller.Diagram.Add(block);
    }

    private static bool IsContext(ParameterInfo parameter) => parameter.ParameterType == typeof(ScriptContext);

    /// <summary>The parameters that scripts see.</summary>
    private static IEnumerable<ParameterInfo> Offered(MethodBase overload) => overload.GetParameters().SkipWhile(IsContext);

    private ModuleContext Context(Arguments arguments) =>
        arguments.Caller?.Workspace.Context ?? throw new ModelException($"{Name}() cannot be called by a block's function");

    private static bool TakesRest(ParameterInfo parameter) => parameter.IsDefined(typeof(ParamArrayAttribute));

    /// <summary>A value for each parameter, or null and the reason why they do not fit.</summary>
    private static object?[]? Match(
        ParameterInfo[] parameters, object?[] positional, OrderedDictionary<string, object?> keywords, out string? mismatch)
    {
        var unused = new OrderedDictionary<string, object?>(keywords);
        object?[] values = new object?[parameters.Length];
        int used = 0;
        mismatch = null;
        foreach (ParameterInfo parameter in parameters)
        {
            if (parameter.ParameterType == typeof(Keywords))
            {
                values[parameter.Position] = new Keywords(unused);
                unused = [];
            }
            else if (TakesRest(parameter))
            {
                values[parameter.Position] = positional[used..].ToList();
                used = positional.Length;
            }
            else if (used < positional.Length)
            {
                values[parameter.Position] = positional[used++];
                mismatch ??= unused.ContainsKey(parameter.Name!) ? $"'{parameter.Name}' is given twice" : null;
            }
            else if (!unused.Remove(parameter.Name!, out values[parameter.Position]) && !parameter.IsOptional)
            {
                mismatch ??= $"'{parameter.Name}' needs a value";
            }
        }

        if (used < positional.Length)
        {
            mismatch = $"it takes {Faults.Count(used, "argument")}, but is given {positional.Length}";
        }
        else if (unused.Keys.FirstOrDefault(keyword => !Array.Exists(parameters, p => p.Name == keyword)) is { } unknown)
        {
            mismatch = $"there is no parameter '{unknown}'";
        }

        return mismatch is null ? values : null;
    }

    /// <summary>Converts the values in place, or gives the reason why one cannot be.</summary>
    private static string? Convert(ParameterInfo[] parameters, object?[] values, string folder)
    {
        foreach (ParameterInfo parameter in parameters)
        {
            ref object? value = ref values[parameter.Position];
            try
            {
                value = value is null && parameter.IsOptional ? Type.Missing
                    : value is null && !AcceptsNull(parameter) ? throw new ModelException("it cannot be None")
                    : Conversion.To(parameter.ParameterType, value, folder);
            }
            catch (ModelException fault)
            {
                return $"parameter '{parameter.Name}': {fault.Message}";
            }
        }

        return null;
    }

    private static bool AcceptsNull(ParameterInfo parameter) =>
        new NullabilityInfoContext().Create(parameter).WriteState != NullabilityState.NotNull;

    private object? Invoke(MethodBase overload, object?[] values) => overload is ConstructorInfo constructor
        ? constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, values, null)
        : overload.Invoke(Owner, BindingFlags.DoNotWrapExceptions, null, values, null);

    private string Usage(MethodBase overload) => $"{Name}({string.Join(", ", Offered(overload).Select(Usage))})";

    private static string? Usage(ParameterInfo parameter) => parameter switch
    {
        _ when parameter.ParameterType == typeof(Keywords) => "...",
        _ when TakesRest(parameter) => $"*{parameter.Name}",
        { IsOptional: true } => $"{parameter.Name}=...",
        _ => parameter.Name,
    };
}
