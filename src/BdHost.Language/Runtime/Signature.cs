using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Matches arguments to parameters by Python's rules, for script functions and built-in ones alike.</summary>
internal static class Signature
{
    /// <summary>What a parameter with a default gets when it is not given.</summary>
    public static object Absent { get; } = new();

    /// <summary>One value for each parameter: a tuple for <c>*rest</c> and a dict for <c>**others</c>.</summary>
    public static object?[] Bind(string function, List<Parameter> parameters, Arguments arguments)
    {
        object?[] values = new object?[parameters.Count];
        List<object?> positional = arguments.Positional;
        int used = 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = parameters[i].Kind switch
            {
                ParameterKind.Positional when used < positional.Count => positional[used++],
                ParameterKind.Rest => Pending.Tuple([.. positional.Skip(used)]),
                ParameterKind.OtherKeywords => new ScriptDict(),
                _ => Absent,
            };
            used = parameters[i].Kind == ParameterKind.Rest ? positional.Count : used;
        }

        if (used < positional.Count)
        {
            throw new ModelException($"{function}() takes {Faults.Count(used, "argument")}, but is given {positional.Count}");
        }

        if (arguments.Keywords.Count > 0)
        {
            BindKeywords(function, parameters, arguments, values);
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] == Absent && parameters[i].Default is null)
            {
                throw new ModelException($"{function}() needs a value for '{parameters[i].Name}'");
            }
        }

        return values;
    }

    public static IEnumerable<string> Keywords(List<Parameter> parameters) =>
        parameters.Where(TakesKeyword).Select(parameter => parameter.Name);

    private static bool TakesKeyword(Parameter parameter) =>
        parameter.Kind is ParameterKind.Positional or ParameterKind.KeywordOnly;

    private static void BindKeywords(string function, List<Parameter> parameters, Arguments arguments, object?[] values)
    {
        foreach ((string keyword, object? value) in arguments.Keywords)
        {
            Execution.Charge(parameters.Count / PerStep.ParametersSearched);
            int index = parameters.FindIndex(parameter => parameter.Name == keyword && TakesKeyword(parameter));
            if (index >= 0)
            {
                values[index] = values[index] == Absent
                    ? value
                    : throw new ModelException($"{function}() is given '{keyword}' twice");
            }
            else if (parameters is [.., { Kind: ParameterKind.OtherKeywords }])
            {
                ((ScriptDict)values[^1]!)[keyword] = Pending.Force(value);
            }
            else
            {
                throw new ModelException(
                    $"{function}() has no parameter '{keyword}'{Spelling.Hint(keyword, Keywords(parameters))}");
            }
        }
    }
}
