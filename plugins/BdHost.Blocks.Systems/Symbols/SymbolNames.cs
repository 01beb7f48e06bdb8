using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Blocks.Systems;

/// <summary>The spelling of symbols' names.</summary>
internal static partial class SymbolNames
{
    public const int MaxSymbols = 1_000_000;

    [GeneratedRegex(@"^[\p{L}_]\w*$")]
    private static partial Regex Identifier { get; }

    [GeneratedRegex(@"^(?<stem>[\p{L}_](\w*[\p{L}_])?)(?<first>[0-9]{0,6}):(?<end>[0-9]{1,6})$")]
    private static partial Regex Numbered { get; }

    public static string Check(string name) => Identifier.IsMatch(name)
        ? name
        : throw new ModelException($"\"{name}\" cannot name a symbol; use a letter, then letters, digits and underscores");

    /// <summary>A name alone, or the names x1, x2, x3 for x1:4.</summary>
    public static IEnumerable<string> Expand(string word)
    {
        if (Numbered.Match(word) is not { Success: true } range)
        {
            return [Check(word)];
        }

        int first = int.Parse("0" + range.Groups["first"].Value, CultureInfo.InvariantCulture);
        int end = int.Parse(range.Groups["end"].Value, CultureInfo.InvariantCulture);
        string stem = range.Groups["stem"].Value;
        return first < end
            ? Enumerable.Range(first, end - first).Select(number => $"{stem}{number}")
            : throw new ModelException($"the range \"{word}\" is empty; its end is not included");
    }
}
