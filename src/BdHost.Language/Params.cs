using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The <c>param</c>s of one diagram, and the values that replace their defaults.</summary>
/// <param name="given">Gives the replacement for a name, if there is one.</param>
/// <param name="areFixed">Whether they are plain values, as in a subsystem, and not slots that a run can set.</param>
internal sealed class Params(Func<string, Interpreter, (bool IsGiven, object? Value)> given, bool areFixed)
{
    /// <summary>The names declared so far. A script's dict, so that the shell's journal can undo additions.</summary>
    private readonly ScriptDict _declared = new();

    public IEnumerable<string> Names => _declared.Keys.Cast<string>();

    /// <summary>Whether a name may be declared again, as in the shell.</summary>
    public bool AllowsRepeats { get; init; }

    public object? Declare(string name, object? value, Interpreter caller)
    {
        Diagram diagram = caller.Diagram;
        if (_declared.Contains(name) && !AllowsRepeats && !areFixed)
        {
            throw new ModelException($"there is already a param named {name}; in a loop or a function, give each a name=");
        }

        _declared[name] = null;
        diagram.Parameters.Remove(name);
        value = given(name, caller) is (true, var replacement) ? replacement : value;
        if (areFixed || Numeric(value) is not { } numbers)
        {
            return value;
        }

        Execution.Charge(numbers.Count * 10L);
        object? slots = Boundary.Import(diagram.Param(name, numbers));

        // A list stays one: to GAIN, for one, it does not mean what an array does.
        return value switch { ScriptList =>
            Methods.ToList(slots), object?[] => Value.ToItems(Methods.ToList(slots)), _ => slots };
    }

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
