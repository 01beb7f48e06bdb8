using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>Compares what the manual shows with what the program prints.</summary>
internal static partial class PrintedOutput
{
    /// <summary>In the manual, this stands for any text, such as a timing or lines that are left out.</summary>
    private const string Ellipsis = "...";

    // The last digits differ between processors.
    private const double RelativeTolerance = 1e-4;
    private const double AbsoluteTolerance = 1e-9;

    public static bool Matches(string shown, string printed) => Matches(Tokens(shown), Tokens(printed));

    private static bool Matches(ReadOnlySpan<string> shown, ReadOnlySpan<string> printed)
    {
        while (shown is [not Ellipsis, ..] && !printed.IsEmpty && AreAlike(shown[0], printed[0]))
        {
            shown = shown[1..];
            printed = printed[1..];
        }

        if (shown is not [Ellipsis, ..])
        {
            return shown.IsEmpty && printed.IsEmpty;
        }

        for (int skipped = 0; skipped <= printed.Length; skipped++)
        {
            if (Matches(shown[1..], printed[skipped..]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool AreAlike(string shown, string printed) => shown == printed
        || (double.TryParse(shown, CultureInfo.InvariantCulture, out double expected)
            && double.TryParse(printed, CultureInfo.InvariantCulture, out double actual)
            && Math.Abs(actual - expected) <= AbsoluteTolerance + RelativeTolerance * Math.Abs(expected));

    private static string[] Tokens(string text) => [.. Token().Matches(text.Replace('\\', '/')).Select(token => token.Value)];

    /// <summary>An ellipsis, a number, a word or a sign. A chart's Braille dots are left out, as rounding moves them.</summary>
    [GeneratedRegex(@"\.\.\.|-?\d+(\.\d+)?([eE][-+]?\d+)?|\w+|[^\s\u2800-\u28FF]")]
    private static partial Regex Token();
}
