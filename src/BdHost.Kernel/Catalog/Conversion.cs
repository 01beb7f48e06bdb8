using System.Collections;
using System.Reflection;

namespace BdHost.Kernel;

/// <summary>
/// Turns a model's values into the types of plugins' parameters, as <see cref="ParameterAttribute"/> describes.
/// </summary>
internal static class Conversion
{
    /// <param name="type">The type wanted.</param>
    /// <param name="value">The model's value.</param>
    /// <param name="folder">What the path of a file is relative to.</param>
    public static object? To(Type type, object? value, string folder)
    {
        if (type == typeof(object))
        {
            return value;
        }

        Type? underlying = Nullable.GetUnderlyingType(type);
        if (value is null)
        {
            return underlying is not null || !type.IsValueType ? null : throw Mismatch(type, value);
        }

        type = underlying ?? type;
        value = value is Signal signal ? signal.Resolved : value;
        return value switch
        {
            _ when type.IsInstanceOfType(value) => value,
            ObjectSignal { ConstantValue: { } constant } => To(type, constant, folder),
            string text when type.IsEnum => ToEnum(type, text),
            string path when type == typeof(TextFile) => TextFile.Read(Path.Combine(folder, path)),
            string path when type == typeof(InputFile) => InputFile.Read(Path.Combine(folder, path)),
            string text when ElementType(type) == typeof(string) => new[] { text },
            string or IDescribedValue or ModelFunction or Clock when ElementType(type) is null => throw Mismatch(type, value),
            IDictionary items when type == typeof(IReadOnlyDictionary<string, object?>) =>
                new OrderedDictionary<string, object?>(
                    items.Keys.Cast<object>().Select(key => KeyValuePair.Create($"{key}", items[key]))),
            DictionarySignal items when type == typeof(IReadOnlyDictionary<string, object?>) =>
                new OrderedDictionary<string, object?>(items.Keys.Select(key => KeyValuePair.Create(key, (object?)items[key]))),
            _ when type == typeof(Signal) => ToSignal(value),
            _ when ElementType(type) is { } element => ToArray(element, value, folder),
            bool or long or int or double or Expr or Signal { IsArray: true, Count: 1 } => ToNumber(type, value),
            _ => throw Mismatch(type, value),
        };
    }

    /// <summary>A value in words, for messages.</summary>
    public static string Describe(object? value) => value switch
    {
        null => "None",
        string text => $"the text \"{text}\"",
        bool truth => truth ? "True" : "False",
        long or int or double => $"the number {Signal.From(value)}",
        Signal signal => signal.Describe(),
        object?[] items => $"a tuple of {items.Length}",
        IList items => $"a list of {items.Count}",
        IDescribedValue described => described.Description,
        _ => Describe(value.GetType()),
    };

    private static string Describe(Type type) => type switch
    {
        _ when type == typeof(int) || type == typeof(long) => "a whole number",
        _ when type == typeof(double) || type == typeof(Expr) => "a number",
        _ when type == typeof(bool) => "True or False",
        _ when type == typeof(string) || type.IsEnum => "text",
        _ when type == typeof(TextFile) || type == typeof(InputFile) => "the path of a file",
        _ when type == typeof(Signal) => "a number or an array",
        _ when type == typeof(Clock) => "a clock",
        _ when type.IsAssignableTo(typeof(ModelFunction)) => "a function",
        _ when type.IsAssignableTo(typeof(IEnumerable<KeyValuePair<string, object?>>)) => "a dictionary",
        _ => $"a {type.GetCustomAttribute<ScriptAttribute>()?.Name ?? type.Name}",
    };

    private static ModelException Mismatch(Type type, object? value) =>
        new($"expected {Describe(type)}, but got {Describe(value)}"
            + (type == typeof(Clock) && value is long or double or Signal { Count: 1 }
                ? $"; for a sample time write clock({(value is Signal ? "T" : Signal.From(value))})"
                : ""));

    private static Signal ToSignal(object value) =>
        Signal.From(value) is var signal and not ObjectSignal ? signal : throw Mismatch(typeof(Signal), value);

    private static object ToNumber(Type type, object value)
    {
        Expr number = Signal.From(value).Scalar;
        return type switch
        {
            _ when type == typeof(Expr) => (object)number,
            _ when type == typeof(double) => number.ToDouble(),
            _ when type == typeof(bool) => number.ToDouble() != 0,
            _ when type == typeof(long) && double.IsInteger(number.ToDouble()) => (long)number.ToDouble(),
            _ when type == typeof(int) && double.IsInteger(number.ToDouble()) => Math.Abs(number.ToDouble()) <= int.MaxValue
                ? (int)number.ToDouble()
                : throw new ModelException($"{Faults.Show(number.ToDouble())} is too large"),
            _ => throw Mismatch(type, value),
        };
    }

    private static object ToEnum(Type type, string text)
    {
        string[] names = Enum.GetNames(type);
        return Array.Find(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } found
            ? Enum.Parse(type, found)
            : throw new ModelException(
                $"\"{text}\" is none of {string.Join(", ", names.Select(name => $"\"{name.ToLowerInvariant()}\""))}");
    }

    private static Type? ElementType(Type type) => type.IsArray ? type.GetElementType()
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    /// <summary>A lone value counts as a list of one.</summary>
    private static Array ToArray(Type element, object value, string folder)
    {
        if (element == typeof(double) && value is Signal { IsArray: true, Shape.Rank: 1 } numbers)
        {
            return numbers.ToArray();
        }

        IList items = value switch
        {
            IList list => list,
            Signal { IsArray: true, Shape.Rank: 1 } vector =>
                Enumerable.Range(0, vector.Count).Select(i => (Signal)vector[i]).ToArray(),
            Signal { IsArray: true, Shape.Rank: 2 } matrix =>
                Enumerable.Range(0, matrix.Shape.Rows)
                    .Select(i => matrix[(i * matrix.Shape.Columns)..((i + 1) * matrix.Shape.Columns)]).ToArray(),
            _ => new[] { value },
        };
        var array = Array.CreateInstance(element, items.Count);
        for (int i = 0; i < items.Count; i++)
        {
            array.SetValue(
                items[i] is null && element != typeof(object) ? throw Mismatch(element, null) : To(element, items[i], folder), i);
        }

        return array;
    }
}
