using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Blocks.Core;

/// <summary>Text with one field for a real number, spelled as for Python's <c>str.format</c>.</summary>
internal sealed partial class NumberTemplate
{
    private readonly Match _match;

    public NumberTemplate(string template) => _match = Grammar().Match(template) is { Success: true } match
        ? match
        : throw new ModelException($"fmt must be text with one field for a number, such as \"{{:8.2f}}\", not \"{template}\"");

    public string Fill(double number)
    {
        string sign = double.IsNegative(number) && !double.IsNaN(number) ? "-" : this["sign"].Trim('-');
        string digits = Digits(Math.Abs(number));
        digits = this["type"] is "E" or "F" or "G" ? digits.ToUpperInvariant() : digits;
        int spare = Math.Max(0, (Count("width") ?? 0) - sign.Length - digits.Length);
        string Padding(int length) => new((this["fill"] + this["zero"] + " ")[0], length);
        string field = (this["align"], this["zero"]) switch
        {
            ("<", _) => sign + digits + Padding(spare),
            ("^", _) => Padding(spare / 2) + sign + digits + Padding(spare - spare / 2),
            ("=", _) or ("", "0") => sign + Padding(spare) + digits,
            _ => Padding(spare) + sign + digits,
        };
        return Unescaped(this["before"]) + field + Unescaped(this["after"]);
    }

    private string this[string part] => _match.Groups[part].Value;

    [GeneratedRegex("""
        ^(?<before>([^{}]|\{\{|\}\})*)
        \{0?(:
            ((?<fill>[^{}])?(?<align>[<>^=]))? (?<sign>[-+\ ])? (?<zero>0)? (?<width>[0-9]{1,3})?
            (?<thousands>,)? (\.(?<precision>[0-9]{1,2}))? (?<type>[deEfFgG%])?
        )?\}
        (?<after>([^{}]|\{\{|\}\})*)$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Grammar();

    private static string Unescaped(string text) => text.Replace("{{", "{").Replace("}}", "}");

    private int? Count(string part) => this[part].Length == 0 ? null : int.Parse(this[part], CultureInfo.InvariantCulture);

    private string Digits(double size)
    {
        int precision = Count("precision") ?? 6;
        string point = this["thousands"].Length > 0 ? "N" : "F";
        string Format(double value, string code) => value.ToString(code, CultureInfo.InvariantCulture).ToLowerInvariant();
        return this["type"].ToLowerInvariant() switch
        {
            _ when !double.IsFinite(size) => double.IsNaN(size) ? "nan" : "inf",
            "d" => Format(size, point + 0),
            "f" => Format(size, point + precision),
            "%" => Format(100 * size, point + precision) + "%",
            "e" => Format(size, $"e{precision}").Replace("e+0", "e+").Replace("e-0", "e-"),
            "" when Count("precision") is null => Format(size, "R"),
            _ => Format(size, $"G{Math.Max(1, precision)}"),
        };
    }
}
