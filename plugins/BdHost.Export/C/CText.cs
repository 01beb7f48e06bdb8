using System.Globalization;
using System.Text;

namespace BdHost.Export;

/// <summary>Spells text and numbers in C, so that nothing in a model's names can become code.</summary>
internal static class CText
{
    public const int LineLength = 120;

    /// <summary>Text fit for a comment: one line of ASCII, with no end of comment, trigraph or line splice.</summary>
    public static string Comment(string text) =>
        string.Concat(text.Select(letter => letter is >= ' ' and <= '~' and not '\\' ? letter : '_'))
            .Replace("*/", "* /").Replace("/*", "/ *").Replace("??", "?_");

    /// <summary>A string literal in UTF-8, cut short of the length that C99 compilers must take.</summary>
    public static string Literal(string text)
    {
        const int LongestLiteral = 4095;
        var literal = new StringBuilder("\"");
        foreach (byte unit in Encoding.UTF8.GetBytes(text).Take(LongestLiteral))
        {
            literal.Append((char)unit switch
            {
                '"' or '\\' or '?' => $"\\{(char)unit}",
                '\n' => "\\n",
                >= ' ' and <= '~' => $"{(char)unit}",
                _ => $"\\{Convert.ToString(unit, 8).PadLeft(3, '0')}",
            });
        }

        return literal.Append('"').ToString();
    }

    /// <summary>A constant that reads back exactly, in double or in single precision.</summary>
    public static string Number(double value, bool isSingle)
    {
        if (!double.IsFinite(isSingle ? (float)value : value))
        {
            return double.IsNaN(value) ? "(real)NAN" : value > 0 ? "(real)INFINITY" : "-(real)INFINITY";
        }

        string digits = isSingle
            ? ((float)value).ToString(CultureInfo.InvariantCulture)
            : value.ToString(CultureInfo.InvariantCulture);
        return (digits.AsSpan().ContainsAny('.', 'E') ? digits.ToLowerInvariant() : $"{digits}.0") + (isSingle ? "f" : "");
    }

    /// <summary>The items of an initialiser, as many to a line as fit.</summary>
    public static string List(IEnumerable<string> items, string indent)
    {
        var text = new StringBuilder();
        int column = LineLength;
        foreach (string item in items)
        {
            bool breaks = column + item.Length + ", ".Length > LineLength;
            text.Append(breaks ? (text.Length == 0 ? "" : "\n") + indent : " ").Append(item).Append(',');
            column = (breaks ? indent.Length : column) + item.Length + ", ".Length;
        }

        return text.ToString();
    }

    /// <summary>A block as messages name it.</summary>
    public static string Describe(BlockOrigin? block) => block is null ? "a block" : $"block '{block.Name}' ({block.TypeName})";

    /// <summary>A block as comments name it. The folder is left out, so that the code is the same on every machine.</summary>
    public static string Cite(BlockOrigin block) => Comment($"{block.Name} ({block.TypeName})"
        + (block.Location is { } place ? $", {place with { File = Path.GetFileName(place.File) }}" : ""));
}
