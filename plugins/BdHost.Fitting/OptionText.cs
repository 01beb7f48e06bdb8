using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Fitting;

/// <summary>The spelling of the command's options.</summary>
internal static partial class OptionText
{
    [GeneratedRegex("""\b(?<name>time|unit|missing|decimal|dates|sheet)=(?<value>"[^"]*")|\b(?<name>start)=(?<value>-?\d)""")]
    private static partial Regex Keyword { get; }

    [GeneratedRegex("""columns=\{"(?<signal>[^"]*)": "(?<column>[^"]*)"\}""")]
    private static partial Regex ColumnsKeyword { get; }

    public static double? Number(string text) => text.Trim() switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null,
    };

    /// <summary>Takes each <c>NAME=VALUE</c> apart.</summary>
    public static Dictionary<string, string> Pairs(string[] given, string usage)
    {
        Dictionary<string, string> pairs = [];
        foreach (string text in given)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] value]
                || !pairs.TryAdd(name, value))
            {
                throw new UsageException($"write {usage}, once for each name, and not '{text}'");
            }
        }

        return pairs;
    }

    /// <summary>Cuts a list at the commas that are outside brackets and quotes.</summary>
    public static string[] Items(string list)
    {
        List<string> items = [];
        int depth = 0;
        int start = 0;
        char? quote = null;
        for (int i = 0; i < list.Length; i++)
        {
            quote = list[i] == quote ? null : quote ?? (list[i] is '"' or '\'' ? list[i] : null);
            depth += quote is not null ? 0 : list[i] is '(' or '[' or '{' ? 1 : list[i] is ')' or ']' or '}' ? -1 : 0;
            if (list[i] == ',' && depth == 0 && quote is null)
            {
                items.Add(list[start..i].Trim());
                start = i + 1;
            }
        }

        return [.. items, list[start..].Trim()];
    }

    /// <summary>Turns the scripts' keywords in a message's advice into the options that mean the same.</summary>
    public static string Respell(string message) =>
        ColumnsKeyword.Replace(Keyword.Replace(message, "--${name} ${value}"), "--column \"${signal}=${column}\"");
}
