using System.Globalization;
using System.Numerics;

namespace BdHost.Language;

/// <summary>Python's <c>[[fill]align][sign][#][0][width][,][.precision][type]</c>. A part that is absent is zero.</summary>
internal sealed record FormatSpec(
    char Fill, char Align, char Sign, bool IsAlternate, int Width, char Grouping, int? Precision, char Type)
{
    private const int MaxDigits = 1000;

    public static FormatSpec Parse(string spec)
    {
        int i = 0;
        char Take(string options) => i < spec.Length && options.Contains(spec[i]) ? spec[i++] : '\0';
        char fill = spec is [_, '<' or '>' or '^' or '=', ..] ? spec[i++] : '\0';
        char align = Take("<>^=");
        char sign = Take("+- ");
        bool isAlternate = Take("#") != 0;
        bool padsWithZeros = Take("0") != 0;
        int width = ReadCount(spec, ref i);
        char grouping = Take(",_");
        int? precision = Take(".") != 0 ? ReadCount(spec, ref i) : null;
        char type = Take("sdbxXeEfFgG%");
        fill = fill != 0 ? fill : padsWithZeros ? '0' : ' ';
        return i == spec.Length
            ? new FormatSpec(fill, align == 0 && padsWithZeros ? '=' : align, sign, isAlternate, width, grouping, precision, type)
            : throw new ModelException($"'{Limits.Shorten(spec)}' is not a format");
    }

    public static int ReadCount(string text, ref int position)
    {
        int count = 0;
        for (; position < text.Length && char.IsAsciiDigit(text[position]); position++)
        {
            count = Limits.CheckCharacters(count * 10L + (text[position] - '0'));
        }

        return count;
    }

    public string Apply(object? value)
    {
        Execution.Charge(Width / PerStep.CharactersCopied + Precision.GetValueOrDefault() / PerStep.CharactersCopied);
        value = Value.Concrete(value);
        if (value is string text && Type is '\0' or 's')
        {
            return Pad("", text[..Math.Min(text.Length, Precision ?? text.Length)], Align is '\0' or '=' ? '<' : Align);
        }

        if (value is Complex both && Type != 's')
        {
            FormatSpec part = this with { Width = 0 };
            return Pad("", $"{part.Apply(both.Real)}{(part with { Sign = '+' }).Apply(both.Imaginary)}j",
                Align == 0 ? '>' : Align);
        }

        if (!Value.IsScalar(value) || Type == 's')
        {
            throw new ModelException($"this format does not suit {Value.Describe(value)}");
        }

        bool isWhole = Type is 'd' or 'b' or 'x' or 'X' || (Type == 0 && value is not double && Precision is null);
        double number = Value.ToDouble(value);
        string digits = isWhole ? Whole((ulong)Int128.Abs(Value.ToLong(value))) : Real(Math.Abs(number));
        string sign = double.IsNegative(number) && !double.IsNaN(number) ? "-" : Sign is '+' or ' ' ? Sign.ToString() : "";
        string prefix = IsAlternate && Type is 'b' or 'x' or 'X' ? $"0{Type}" : "";
        return Pad(sign + prefix, Group(char.IsUpper(Type) ? digits.ToUpperInvariant() : digits), Align == 0 ? '>' : Align);
    }

    private static string Fixed(double value, int decimals) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    private static (string Mantissa, int Power) Scientific(double value, int decimals)
    {
        string[] parts = value.ToString($"E{decimals}", CultureInfo.InvariantCulture).Split('E');
        return (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    private string Whole(ulong value) =>
        value.ToString(Type is 'b' or 'x' or 'X' ? Type.ToString() : "D", CultureInfo.InvariantCulture);

    private string Real(double value)
    {
        int precision = Precision > MaxDigits
            ? throw new ModelException($"a format can ask for at most {MaxDigits} digits")
            : Precision ?? 6;
        return Type switch
        {
            _ when !double.IsFinite(value) || (Type == 0 && Precision is null) => Printer.Real(value) + (Type == '%' ? "%" : ""),
            'f' or 'F' => Fixed(value, precision),
            '%' => Fixed(value * 100, precision) + "%",
            'e' or 'E' when Scientific(value, precision) is var (mantissa, power) => mantissa + Printer.Exponent(power),
            _ => General(value, Math.Max(1, precision)),
        };
    }

    private string General(double value, int precision)
    {
        string Trim(string digits) => IsAlternate || !digits.Contains('.') ? digits : digits.TrimEnd('0').TrimEnd('.');
        (string mantissa, int power) = Scientific(value, precision - 1);
        if (power < -4 || power >= (Type == 0 ? precision - 1 : precision))
        {
            return Trim(mantissa) + Printer.Exponent(power);
        }

        string plain = Trim(Fixed(value, precision - 1 - power));
        return Type == 0 && !plain.Contains('.') ? plain + ".0" : plain;
    }

    private string Group(string digits)
    {
        for (int i = digits.TakeWhile(char.IsAsciiDigit).Count() - 3; i > 0 && Grouping != 0; i -= 3)
        {
            digits = digits.Insert(i, Grouping.ToString());
        }

        return digits;
    }

    private string Pad(string sign, string body, char align)
    {
        int spare = Math.Max(0, Width - sign.Length - body.Length);
        int before = align switch { '<' => 0, '^' => spare / 2, _ => spare };
        string padding = new(Fill, before);
        return (align == '=' ? sign + padding : padding + sign) + body + new string(Fill, spare - before);
    }
}
