using System.Numerics;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>
/// Questions that can be asked of any script value. Those are null, bool, long, double, complex, string,
/// <c>object?[]</c> for a tuple, the classes of this folder, functions, plugs, and whatever plugins give.
/// </summary>
internal static class Value
{
    private const double LargestLong = 9.2e18;

    public static bool IsScalar(object? value) => value is long or double or bool or Formula;

    public static bool IsBoolean(object? value) => value is bool or Formula { IsBoolean: true };

    /// <summary>Whether only a run, or nothing, can tell this number.</summary>
    public static bool IsUndecided(object? value) => value is Formula { Expr.IsKnown: false };

    public static object Of(Expr number, bool isBoolean = false) =>
        !number.TryGetConstant(out double constant) ? new Formula(number, isBoolean) : isBoolean ? constant != 0 : constant;

    /// <summary>A number as an integer, if it is a whole constant.</summary>
    public static object Whole(Expr number) =>
        number.TryGetConstant(out double constant) && double.IsInteger(constant) && Math.Abs(constant) < LargestLong
            ? (long)constant
            : Of(number);

    public static Expr NonZero(Expr number) => !!number;

    /// <summary>The value, with a param's present number in place of its formula.</summary>
    public static object? Concrete(object? value) => value is Formula formula ? formula.Pin() : value;

    public static Expr ToExpr(object? value) => value switch
    {
        double number => number,
        long number => number,
        Formula formula => formula.Expr,
        bool truth => truth ? 1 : 0,
        NdArray { Count: 1 } array => array[0],
        Choice choice => ToExpr(choice.Reconciled()),
        _ => throw Mismatch("a number", value),
    };

    public static double ToDouble(object? value) => ToExpr(Concrete(value)).ToDouble();

    public static long ToLong(object? value) => Concrete(value) switch
    {
        long whole => whole,
        bool truth => truth ? 1 : 0,
        double number when Whole(number) is long whole => whole,
        var other => throw Mismatch("a whole number", other),
    };

    public static int ToInt(object? value) => ToLong(value) is var whole and >= -int.MaxValue and <= int.MaxValue
        ? (int)whole
        : throw new ModelException($"{Printer.Repr(value)} is too large here");

    public static string ToText(object? value) => value as string ?? throw Mismatch("text", value);

    /// <summary>Python's truth of a value, as 0 or 1.</summary>
    public static Expr Truth(object? value) => value switch
    {
        bool truth => truth ? 1 : 0,
        null => 0,
        Formula { IsBoolean: true } formula => formula.Expr,
        long or double or Formula or NdArray { Count: 1 } => NonZero(ToExpr(value)),
        NdArray array => throw new ModelException($"{array.Shape} is neither true nor false; use np.any, np.all or np.where"),
        Complex number => number != 0 ? 1 : 0,
        ComplexArray array => Truth(array.MapToReal(Complex.Abs)),
        string or object?[] or ScriptList or ScriptDict or IntegerRange => Length(value) > 0 ? 1 : 0,
        Choice choice => ToExpr(choice.Map(side => Of(Truth(side), isBoolean: true))),
        Plug => throw new ModelException("a wire has no value while the diagram is built; test it inside a FUNCTION block"),
        _ => 1,
    };

    public static bool ToBool(object? value) => Truth(value).ToDouble() != 0;

    public static long Length(object? value) => value switch
    {
        string text => text.Length,
        object?[] tuple => tuple.Length,
        ScriptList list => list.Items.Count,
        ScriptDict dict => dict.Count,
        NdArray array => array.Shape.Rows,
        ComplexArray array => array.Shape.Rows,
        IntegerRange range => range.Count,
        Choice choice => Length(choice.Reconciled()),
        _ => throw Mismatch("something with a length", value),
    };

    /// <summary>The items as a loop meets them: a list that the loop changes is seen to change.</summary>
    public static IEnumerable<object?> Iterate(object? value) => value switch
    {
        object?[] tuple => tuple,
        ScriptList list => Follow(list),
        IntegerRange range => range.Items(),
        LazySequence sequence => sequence.Items(),
        ComplexArray array => array.Items(),
        string text => text.Select(object? (c) => c.ToString()),
        ScriptDict dict => dict.Keys.ToArray(),
        Choice choice => Iterate(choice.Reconciled()),
        NdArray array =>
            Enumerable.Range(0, array.Shape.Rows).Select(i => array.Shape.Rank == 2 ? array.Row(i) : array.Number(i)),
        _ => throw Mismatch("a list, a tuple, a range or an array", value),
    };

    public static object?[] ToItems(object? value)
    {
        IEnumerable<object?> items = Iterate(value);
        Execution.Charge(Limits.CheckItems(value is LazySequence lazy ? lazy.Count : Length(value)));
        return value as object?[] ?? [.. items];
    }

    /// <summary>An array as lists of numbers. Any other value is left as it is.</summary>
    public static object? ToList(object? value) =>
        value is NdArray or ComplexArray ? new ScriptList(Iterate(value).Select(ToList)) : value;

    public static ModelException Mismatch(string expected, object? value) => value switch
    {
        Choice choice => choice.Error(),
        Complex or ComplexArray =>
            new ModelException($"expected {expected}, but got {Describe(value)}; take its np.real, np.imag or abs"),
        Plug => new ModelException(
            $"expected {expected}, but got {Describe(value)}; to compute with its signal, use a FUNCTION block"),
        _ => new ModelException($"expected {expected}, but got {Describe(value)}"),
    };

    public static ModelException Meaningless(string symbol, object? a, object? b)
    {
        string hint = symbol == "^" ? "; for a power, write **"
            : (a is ScriptList or object?[] && b is not string) || (b is ScriptList or object?[] && a is not string)
                ? "; for arithmetic on a list, make it an np.array"
                : "";
        return new ModelException($"'{symbol}' has no meaning between {Describe(a)} and {Describe(b)}{hint}");
    }

    public static string Describe(object? value) => value switch
    {
        string text => $"the text {Limits.Shorten(Printer.Repr(text))}",
        long or double => $"the number {Printer.Repr(value)}",
        Formula formula => formula.IsBoolean ? "a truth value" : "a scalar",
        NdArray array => array.Shape.ToString(),
        Complex => $"the complex number {Printer.Repr(value)}",
        ComplexArray array => $"{array.Shape} of complex numbers",
        ScriptList list => $"a list of {list.Items.Count}",
        ScriptDict => "a dict",
        IntegerRange => "a range",
        LazySequence sequence => $"the result of {sequence.Name}()",
        Choice => "a value whose kind depends on a signal",
        IDescribed described => described.Description,
        _ => Conversion.Describe(value),
    };

    private static IEnumerable<object?> Follow(ScriptList list)
    {
        for (int i = 0; i < list.Items.Count; i++)
        {
            yield return list.Items[i];
        }
    }
}
