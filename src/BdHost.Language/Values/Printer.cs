using System.Globalization;
using System.Numerics;
using System.Text;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Python's <c>repr</c> and <c>str</c>.</summary>
internal static class Printer
{
    public static string Str(object? value) => value switch
    {
        string text => text,
        NdArray or ComplexArray => Repr(Value.ToList(value)),
        _ => Repr(value),
    };

    public static string Repr(object? value) => Repr(value, pins: true);

    /// <summary>As <see cref="Repr(object?)"/>, for text that only a person sees: params in it stay free to change.</summary>
    public static string Echo(object? value) => Repr(value, pins: false);

    /// <summary>As <see cref="Echo"/>, but with only the ends of an array that would fill the screen.</summary>
    public static string Abridged(object? value)
    {
        const int maxElements = 100;
        const int rowsAtAnEnd = 3;
        if (value is not NdArray { Count: > maxElements, Shape.Rows: > 4 * rowsAtAnEnd } array)
        {
            return Echo(value);
        }

        string Rows(int first) => string.Join(", ", Enumerable.Range(first, rowsAtAnEnd)
            .Select(i => Echo(array.Shape.Rank == 2 ? Value.ToList(array.Row(i)) : array.Number(i))));
        string shape = Repr(Array.ConvertAll(array.Dimensions, object? (length) => (long)length));
        return $"array([{Rows(0)}, ..., {Rows(array.Shape.Rows - rowsAtAnEnd)}], shape={shape})";
    }

    public static void Append(StringBuilder text, string more)
    {
        Limits.CheckCharacters((long)text.Length + more.Length);
        Execution.Charge(more.Length / PerStep.CharactersCopied);
        text.Append(more);
    }

    /// <summary>The shortest digits that give the number back.</summary>
    public static string Real(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }

        // The number is 0.DIGITS times ten to the power "point".
        string[] parts = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E');
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        string digits = parts[0].Replace(".", "");
        int wholeDigits = parts[0].Contains('.') ? parts[0].IndexOf('.') : digits.Length;
        int leadingZeros = digits.Length - digits.TrimStart('0').Length;
        string sign = double.IsNegative(value) ? "-" : "";
        return sign + PlacePoint(digits.Trim('0'), point: wholeDigits + exponent - leadingZeros);
    }

    private static string PlacePoint(string digits, int point)
    {
        // Python writes numbers from 0.0001 up to, but not including, 1e16 without an exponent.
        const int MinPlainPoint = -3;
        const int MaxPlainPoint = 16;
        if (digits.Length == 0)
        {
            return "0.0";
        }

        return point switch
        {
            < MinPlainPoint or > MaxPlainPoint => (digits.Length > 1 ? digits.Insert(1, ".") : digits) + Exponent(point - 1),
            <= 0 => $"0.{new string('0', -point)}{digits}",
            _ when point >= digits.Length => $"{digits.PadRight(point, '0')}.0",
            _ => digits.Insert(point, "."),
        };
    }

    public static string Exponent(int power) => power.ToString("'e+'00;'e-'00", CultureInfo.InvariantCulture);

    private static string Repr(object? value, bool pins)
    {
        var text = new StringBuilder();
        Write(text, value, pins);
        return text.ToString();
    }

    private static void Write(StringBuilder text, object? value, bool pins)
    {
        Execution.Descend();
        switch (value)
        {
            case ScriptList list:
                WriteAll(text, "[", list.Items, "]", item => Write(text, item, pins));
                break;
            case object?[] tuple:
                WriteAll(text, "(", tuple, tuple.Length == 1 ? ",)" : ")", item => Write(text, item, pins));
                break;
            case ScriptDict dict:
                WriteAll(text, "{", dict.Pairs, "}", pair =>
                {
                    Write(text, pair.Key, pins);
                    Write(text.Append(": "), pair.Value, pins);
                });
                break;
            case NdArray or ComplexArray:
                Write(text.Append("array("), Value.ToList(value), pins);
                text.Append(')');
                break;
            case Formula { Expr.IsKnown: true } formula:
                Append(text, Leaf(pins ? formula.Pin() : formula.Peek()));
                break;
            default:
                Append(text, Leaf(value));
                break;
        }
    }

    private static void WriteAll<T>(StringBuilder text, string open, IEnumerable<T> items, string close, Action<T> write)
    {
        string separator = "";
        text.Append(open);
        foreach (T item in items)
        {
            Append(text, separator);
            write(item);
            separator = ", ";
        }

        text.Append(close);
    }

    private static string Leaf(object? value) => value switch
    {
        null => "None",
        bool truth => truth ? "True" : "False",
        long whole => whole.ToString(CultureInfo.InvariantCulture),
        double real => Real(real),
        Complex number => BothParts(number),
        string text => Quote(text),
        Formula formula => formula.Expr.ToString(),
        IntegerRange range => $"range({Leaf(range.Start)}, {Leaf(range.Stop)}{(range.Step == 1 ? "" : $", {Leaf(range.Step)}")})",
        ScriptSlice slice => $"slice{Repr(new[] { slice.Start, slice.Stop, slice.Step })}",
        LazySequence sequence => $"<{sequence.Name}>",
        IDescribed { Repr: { } own } => own,
        PlacedBlock block => $"<{block.TypeName} {Quote(block.Name)}>",
        Choice choice => throw choice.Error(),
        _ when PluginCode.Guard("str", value.ToString) is { } own && own != value.GetType().ToString() => own,
        _ => $"<{Value.Describe(value)}>",
    };

    private static string BothParts(Complex number)
    {
        static string Part(double value) =>
            Real(value) is var digits && digits.EndsWith(".0", StringComparison.Ordinal) ? digits[..^2] : digits;
        string imaginary = Part(number.Imaginary) + "j";
        return number.Real == 0 && !double.IsNegative(number.Real)
            ? imaginary
            : $"({Part(number.Real)}{(imaginary[0] == '-' ? "" : "+")}{imaginary})";
    }

    private static string Quote(string text)
    {
        char quote = text.Contains('\'') && !text.Contains('"') ? '"' : '\'';
        var quoted = new StringBuilder().Append(quote);
        Execution.Charge(text.Length / PerStep.CharactersFormatted);
        foreach (char c in text)
        {
            _ = c switch
            {
                '\n' => quoted.Append("\\n"),
                '\t' => quoted.Append("\\t"),
                '\r' => quoted.Append("\\r"),
                _ when c == quote || c == '\\' => quoted.Append('\\').Append(c),
                _ when char.IsControl(c) => quoted.Append(CultureInfo.InvariantCulture, $"\\x{(int)c:x2}"),
                _ => quoted.Append(c),
            };
        }

        return quoted.Append(quote).ToString();
    }
}
