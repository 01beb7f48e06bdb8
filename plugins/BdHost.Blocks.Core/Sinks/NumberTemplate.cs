namespace BdHost.Blocks.Core;

internal static class NumberTemplate
{
    public static Func<double, string> Parse(string template)
    {
        int open = template.IndexOf('{', StringComparison.Ordinal);
        int close = template.IndexOf('}', StringComparison.Ordinal);
        if (open < 0 || close < open)
        {
            throw new ModelException($"fmt needs one field for the number, as in \"{{:.2f}}\", but is \"{template}\"");
        }

        string field = template[open..close];
        string code = field.Contains('.') ? field[^1] + field[(field.IndexOf('.') + 1)..^1] : "R";
        return number => template[..open] + number.ToString(code, System.Globalization.CultureInfo.InvariantCulture) + template[(close + 1)..];
    }
}
