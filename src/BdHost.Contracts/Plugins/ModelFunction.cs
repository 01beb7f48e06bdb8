namespace BdHost;

/// <summary>
/// A user's function, from a script or from C#. A block calls it on symbolic signals, so that it is compiled with the diagram.
/// </summary>
/// <remarks>
/// Values pass between scripts and plugins as: null for <c>None</c>, <see cref="bool"/>, <see cref="long"/>,
/// <see cref="double"/>, <see cref="string"/>, <see cref="Signal"/> for an array or any number not yet known,
/// <c>List&lt;object?&gt;</c> for a list, <c>object?[]</c> for a tuple, <c>OrderedDictionary&lt;string, object?&gt;</c> for a
/// dict, <see cref="Slice"/>, <see cref="Clock"/>, <see cref="ModelFunction"/>, <see cref="IMutableMap"/>, and plugins' objects.
/// A complex number is a <see cref="System.Numerics.Complex"/>, and a vector or matrix of them an array of one or two dimensions.
/// The results of a run are a dict of their columns, with <c>t</c> first.
/// </remarks>
public abstract class ModelFunction
{
    /// <summary>A C# function of one signal.</summary>
    public static ModelFunction Of(Func<Signal, Signal> function) => new FromSignals(1, x => function(x[0]));

    /// <summary>A C# function of two signals.</summary>
    public static ModelFunction Of(Func<Signal, Signal, Signal> function) => new FromSignals(2, x => function(x[0], x[1]));

    /// <summary>A C# function of three signals, such as (t, x, u). An argument that is absent is an empty vector.</summary>
    public static ModelFunction Of(Func<Signal, Signal, Signal, Signal> function) =>
        new FromSignals(3, x => function(x[0], x[1], x[2]));

    /// <summary>A C# function of any values, for more arguments, several results or an event's handler.</summary>
    public static ModelFunction OfValues(Func<IReadOnlyList<object?>, object?> function) => new FromValues(function);

    /// <summary>Calls the function.</summary>
    public abstract object? Invoke(IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null);

    /// <summary>Calls the function, and takes its result as one signal.</summary>
    public Signal Evaluate(params object?[] arguments) =>
        Signal.From(Invoke(arguments) ?? throw new ModelException("the function returns nothing; is a return missing?"));

    private class FromValues(Func<IReadOnlyList<object?>, object?> function) : ModelFunction
    {
        public override object? Invoke(IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null) =>
            keywords is { Count: > 0 }
                ? throw new ModelException("this function takes no keyword arguments")
                : function(arguments);
    }

    private sealed class FromSignals(int count, Func<Signal[], Signal> function) : FromValues(
        arguments => arguments.Count == count
        ? function(
            [.. arguments.Select(argument => argument as Signal ?? (argument is null ? Signal.Vector() : Signal.From(argument)))])
        : throw new ModelException($"the function takes {count} arguments, but is given {arguments.Count}"));
}

/// <summary>
/// An object that a script's function reads and writes as a dict, with the changes seen by the block that passed it. A write
/// under an <c>if</c> on a signal arrives as a choice between the new value and the old.
/// </summary>
public interface IMutableMap
{
    /// <summary>The keys that have values, where they can be listed.</summary>
    IEnumerable<object> Keys { get; }

    /// <summary>The value for a key.</summary>
    object? this[object key] { get; set; }

    /// <summary>Whether a key has a value.</summary>
    bool ContainsKey(object key);
}
