using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Language;

/// <summary>How to spell a line that would be right in MATLAB. It is asked only about a line that cannot be read.</summary>
internal static partial class MatlabAdvice
{
    private const int LongestLine = 500;
    private const string Operand = @"-?[\w.]+";

    /// <summary>The advice, or null if the line does not look like MATLAB's.</summary>
    public static string? For(string line)
    {
        string code = line.Length > LongestLine
            ? ""
            : TextOrComment().Replace(line, found => found.Value[0] == '#' ? "" : "s").Trim();
        return code switch
        {
            _ when Comment().IsMatch(code) => "a comment starts with #, not %",
            _ when Command().Match(code) is { Success: true } command =>
                ForCommand(command.Groups[1].Value, command.Groups[2].Value),
            _ when Keyword().Match(code) is { Success: true } keyword => ForKeyword(keyword.Groups[1].Value),
            _ when Brackets().Matches(code).Select(ForMatrix).OfType<string>().FirstOrDefault() is { } matrix =>
                line.Contains('"') || line.Contains('\'') ? "put commas between the items of a list" : matrix,
            _ when Range().Match(Subscripts().Replace(code, "s")) is { Success: true } range => ForRange(range, code),
            _ when code.Contains("~=") => "write != for ~=",
            _ when code.Contains("&&") || code.Contains("||") => "write and for &&, and or for ||",
            _ when DottedOperator().IsMatch(code) => "on arrays * / and ** go by element, and @ is the matrix product",
            _ when Transpose().IsMatch(code) => "for a transpose, write A.T",
            _ when code.Contains("@(") => "for @(x) ..., write lambda x: ...",
            _ when code.EndsWith("...", StringComparison.Ordinal) => "a line goes on within brackets, or after a \\",
            _ => null,
        };
    }

    private static string ForCommand(string verb, string word) => verb is "help" or "doc"
        ? $"write help({(word.Contains(' ') ? $"\"{word}\"" : word)})"
        : $"write {verb}(\"{word}\")";

    private static string ForKeyword(string keyword) => keyword switch
    {
        "function" => "a function starts def name(x):, and its body is indented and ends with return",
        "elseif" => "write elif",
        _ => "write for i in range(1, n + 1):, and indent the body",
    };

    private static string? ForMatrix(Match brackets)
    {
        string inside = brackets.Groups[1].Value.Trim().TrimEnd(';');
        string[][] rows = [.. inside.Split(';').Select(row => Separator().Split(row.Trim()))];
        static string Spell(string[] row) => $"[{string.Join(", ", row)}]";
        return rows.Length > 1 ? $"for a matrix, write np.array([{Limits.Shorten(string.Join(", ", rows.Select(Spell)))}])"
            : rows[0].Length > inside.Split(',').Length && !Array.Exists(rows[0], Lexer.Keywords.Contains)
                ? $"put commas between the items: {Limits.Shorten(Spell(rows[0]))}"
            : null;
    }

    /// <summary>MATLAB's range includes its end, and <c>np.arange</c> does not.</summary>
    private static string? ForRange(Match range, string code)
    {
        if (NotARange().IsMatch(code))
        {
            return null;
        }

        string first = range.Groups["first"].Value;
        string last = range.Groups["last"].Value;
        string step = range.Groups["step"].Success ? range.Groups["step"].Value : "1";
        static double Read(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
        double steps = (Read(last) - Read(first)) / Read(step);
        return steps is > 0 and < Limits.ArrayElements && (float)steps == MathF.Round((float)steps)
            ? $"for {range.Value}, write np.linspace({first}, {last}, {(int)Math.Round(steps) + 1}); "
                + $"np.arange({first}, {last}, {step}) leaves out the end"
            : $"for {range.Value}, write np.arange({first}, {last}, {step}), which leaves out the end, or np.linspace";
    }

    [GeneratedRegex("""#.*|"[^"]*"|(?<![\w)\]])'[^']*'""")]
    private static partial Regex TextOrComment();

    [GeneratedRegex(@"(^|;)\s*%|%%|%\s*\w+\s+\w|%\s*$")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(help|doc|load|save)\s+(\w[\w./ ]*)$")]
    private static partial Regex Command();

    [GeneratedRegex(@"^(function(?=\s+[\w\[])|elseif\b|for(?=\s+\w+\s*=))")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"(?<![\w)\]])\[([^\[\]]+)\]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[\w)\]]\[[^\[\]]*\]")]
    private static partial Regex Subscripts();

    // A comma; or a space between two operands, or before a sign that touches its operand.
    [GeneratedRegex(@"\s*,\s*|(?<=[\w.)])\s+(?=[\w.(]|[-+][\w.(])")]
    private static partial Regex Separator();

    [GeneratedRegex($@"(?<first>{Operand})\s*:\s*((?<step>{Operand})\s*:\s*)?(?<last>{Operand})")]
    private static partial Regex Range();

    [GeneratedRegex(@"\b(if|elif|else|for|def|lambda|while|class|try|except|with)\b|[{}]|:\s*\w+\s*=")]
    private static partial Regex NotARange();

    [GeneratedRegex(@"[A-Za-z_)\] ]\.[*/^]")]
    private static partial Regex DottedOperator();

    [GeneratedRegex(@"[A-Za-z_)\]]'(?!\w)")]
    private static partial Regex Transpose();
}
