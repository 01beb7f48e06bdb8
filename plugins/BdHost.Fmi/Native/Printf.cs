using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BdHost.Fmi;

/// <summary>C's <c>printf</c> (ISO C99, 7.19.6.1), for FMI 2's logger. What it cannot follow it leaves as written.</summary>
internal static partial class Printf
{
    private const int DefaultPrecision = 6;
    private const int LongestString = 1 << 16;

    // Some FMUs pass finished text as the format. A stray percent sign must not make a small number into a pointer.
    private const ulong LowestAddress = 1 << 16;

    // %g changes to an exponent below this power of ten.
    private const int MinFixedExponent = -4;

    public static string Format(string format, VariadicArguments arguments)
    {
        var text = new StringBuilder();
        int done = 0;
        for (int at; (at = format.IndexOf('%', done)) >= 0;)
        {
            Match match = Conversion().Match(format, at);
            if (!match.Success || Convert(match, ref arguments) is not { } converted)
            {
                break;
            }

            text.Append(format, done, at - done).Append(converted);
            done = at + match.Length;
        }

        return text.Append(format, done, format.Length - done).ToString();
    }

    [GeneratedRegex(@"\G%(?<flags>[-+ #0]*)(?<width>\*|[0-9]{1,3})?(\.(?<precision>\*|[0-9]{0,3}))?"
        + "(?<size>hh|h|ll|l|j|z|t)?(?<kind>[diuoxXcspfFeEgG%])", RegexOptions.ExplicitCapture)]
    private static partial Regex Conversion();

    private static string? Convert(Match match, ref VariadicArguments arguments)
    {
        string flags = match.Groups["flags"].Value;
        string size = match.Groups["size"].Value;
        char kind = match.Groups["kind"].Value[0];
        int width = Count(match.Groups["width"], ref arguments) ?? 0;
        int? precision = Count(match.Groups["precision"], ref arguments) is int given and >= 0 ? given : null;
        string? text = kind switch
        {
            '%' => "%",
            's' when flags.Contains(' ') || size.Length > 0 => null,
            's' => arguments.NextWord() is long address ? Text(address, precision ?? LongestString) : null,
            'f' or 'F' or 'e' or 'E' or 'g' or 'G' =>
                arguments.NextDouble() is double real ? Real(real, kind, precision ?? DefaultPrecision) : null,
            _ => arguments.NextWord() is long word ? Whole(word, kind, size, precision ?? 0) : null,
        };
        return text is null ? null : Pad(text, flags, width, isNumber: kind is not ('s' or 'c' or '%'));
    }

    private static int? Count(Group group, ref VariadicArguments arguments) => !group.Success ? null
        : group.Value == "*" ? Math.Clamp(unchecked((int)(arguments.NextWord() ?? 0)), -LongestString, LongestString)
        : int.Parse("0" + group.Value, CultureInfo.InvariantCulture);

    private static string Pad(string text, string flags, int width, bool isNumber)
    {
        bool isNegative = isNumber && text.StartsWith('-');
        string sign = isNegative ? "-" : !isNumber ? "" : flags.Contains('+') ? "+" : flags.Contains(' ') ? " " : "";
        string body = isNegative ? text[1..] : text;
        return flags.Contains('-') || width < 0 ? (sign + body).PadRight(Math.Abs(width))
            : flags.Contains('0') && isNumber ? sign + body.PadLeft(Math.Max(0, width - sign.Length), '0')
            : (sign + body).PadLeft(width);
    }

    private static unsafe string Text(long address, int longest)
    {
        if (unchecked((ulong)address) < LowestAddress)
        {
            return "(null)";
        }

        var bytes = (byte*)address;
        int length = 0;
        while (length < longest && bytes[length] != 0)
        {
            length++;
        }

        return Encoding.UTF8.GetString(bytes, length);
    }

    private static string Whole(long word, char kind, string size, int digits)
    {
        // The upper half of a register that holds an int is undefined.
        bool isWide = kind == 'p' || size is "ll" or "j" or "z" or "t" || (size == "l" && !OperatingSystem.IsWindows());
        ulong unsigned = unchecked(isWide ? (ulong)word : (uint)word);
        return kind switch
        {
            'c' => ((char)unchecked((byte)word)).ToString(),
            'p' => $"0x{unsigned:x}",
            'o' => System.Convert.ToString(unchecked((long)unsigned), 8),
            'x' or 'X' => unsigned.ToString($"{kind}{digits}", CultureInfo.InvariantCulture),
            'u' => unsigned.ToString($"D{digits}", CultureInfo.InvariantCulture),
            _ => (isWide ? word : unchecked((int)word)).ToString($"D{digits}", CultureInfo.InvariantCulture),
        };
    }

    private static string Real(double value, char kind, int precision)
    {
        string text = double.IsNaN(value) ? "nan"
            : double.IsInfinity(value) ? (value < 0 ? "-inf" : "inf")
            : kind is 'f' or 'F' ? Fixed(value, precision)
            : kind is 'e' or 'E' ? Join(Scientific(value, precision))
            : General(value, Math.Max(1, precision));
        return char.IsUpper(kind) ? text.ToUpperInvariant() : text;
    }

    private static string General(double value, int digits)
    {
        static string Trim(string number) => number.Contains('.') ? number.TrimEnd('0').TrimEnd('.') : number;
        (string mantissa, int exponent) = Scientific(value, digits - 1);
        return exponent >= MinFixedExponent && exponent < digits
            ? Trim(Fixed(value, digits - 1 - exponent))
            : Join((Trim(mantissa), exponent));
    }

    private static string Fixed(double value, int decimals) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    private static (string Mantissa, int Exponent) Scientific(double value, int decimals)
    {
        string[] parts = value.ToString($"e{decimals}", CultureInfo.InvariantCulture).Split('e');
        return (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    private static string Join((string Mantissa, int Exponent) number) =>
        string.Create(CultureInfo.InvariantCulture, $"{number.Mantissa}e{number.Exponent:+00;-00}");
}
