using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The <c>param</c>s of one diagram, and the values that replace their defaults.</summary>
/// <param name="given">Gives the replacement for a name, if there is one.</param>
/// <param name="areFixed">Whether they are plain values, as in a subsystem, and not slots that a run can set.</param>
internal sealed class Params(Func<string, Interpreter, (bool IsGiven, object? Value)> given, bool areFixed)
{
    // These are a script's dicts, so that the shell's journal can undo additions.
    private readonly ScriptDict _declared = new();
    private readonly ScriptDict _presets = new();

    public IEnumerable<string> Names => _declared.Keys.Cast<string>();

    /// <summary>Each param, with the value that its declaration gave to the script.</summary>
    public IEnumerable<(string Name, object? Value)> Declared => _declared.Pairs.Select(pair => ((string)pair.Key, pair.Value));

    public IEnumerable<string> PresetNames => _presets.Keys.Cast<string>();

    /// <summary>Whether they are the shell's, where other advice applies.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>The numbers that a value now comes to. It pins no param.</summary>
    public static double[] Numbers(object? value) => [.. Boundary.ToSignal(value).Elements.ToArray()
        .Select(element => element.TryGetConstant(out double number) ? number : Diagram.Peek(element))];

    public object? Declare(string name, object? value, Interpreter caller)
    {
        Diagram diagram = caller.Diagram;
        if (_declared.Contains(name) && !areFixed)
        {
            throw new ModelException($"there is already a param named {name}; " + (IsInteractive
                ? $"set({name}=...) changes it, and reset() starts afresh"
                : "in a loop or a function, give each a name="));
        }

        value = given(name, caller) is (true, var replacement) ? replacement
            : _presets.TryGet(name, out object? preset) ? preset
            : value;
        if (areFixed || Numeric(value) is not { } numbers)
        {
            return _declared[name] = value;
        }

        const long StepsPerNumber = 10;
        Execution.Charge(numbers.Count * StepsPerNumber);
        object? slots = Boundary.Import(diagram.Param(name, numbers));
        if (value is ScriptList or object?[])
        {
            diagram.ListParameters.Add(name);
        }
        else
        {
            diagram.ListParameters.Remove(name);
        }

        // A list stays a list, since blocks such as GAIN treat it differently from an array.
        return _declared[name] = value switch
        {
            ScriptList => Value.ToList(slots),
            object?[] => Value.ToItems(Value.ToList(slots)),
            _ => slots,
        };
    }

    /// <summary>Gives other defaults to params that are yet to be declared. The first for a name holds.</summary>
    public void Preset(ScriptDict values)
    {
        foreach ((object name, object? value) in values.Pairs.Where(pair => !_presets.Contains(pair.Key)))
        {
            _presets[name] = _declared.Contains(name)
                ? throw new ModelException($"the param {name} is declared already; defaults() must come before that")
                : value;
        }
    }

    /// <summary>Whether a value is numbers of the same shape and kind as a param's.</summary>
    public bool IsAlike(string name, object? value, Diagram diagram) =>
        Numeric(value) is { } numbers && diagram.HasParamLike(name, numbers)
            && (value is NdArray) == (_declared[name] is NdArray);

    /// <summary>Whether a param can take a value without the diagram being built again.</summary>
    public bool IsFree(string name, object? value, Diagram diagram) => IsAlike(name, value, diagram) && !diagram.IsPinned(name);

    /// <summary>The value as numbers, unless it is of a kind that can only be replaced by building the diagram again.</summary>
    private static Signal? Numeric(object? value)
    {
        static bool IsFlat(object? row) => row is ScriptList or object?[] && Array.TrueForAll(Value.ToItems(row), IsNumber);
        static bool IsNumber(object? item) => Value.IsScalar(item) && !Value.IsBoolean(item);
        bool isTable = value is ScriptList rows
            && rows.Items.All(row => row is ScriptList && IsFlat(row) && Value.Length(row) == Value.Length(rows.Items[0]));
        return IsNumber(value) || value is NdArray or Signal || IsFlat(value) || isTable ? Boundary.ToSignal(value) : null;
    }
}
