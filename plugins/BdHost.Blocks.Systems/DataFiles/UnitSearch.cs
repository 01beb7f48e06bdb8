using System.Globalization;
using System.Text.RegularExpressions;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Finds the unit of a column of times that are plain numbers: in its name, in a row of units, or in the notes.
/// </summary>
internal sealed partial class UnitSearch(Header header)
{
    /// <summary>No time in seconds is as large, but Unix time in milliseconds is.</summary>
    private const double MaxSeconds = 1e11;

    /// <summary>Unix time in seconds, from the year 2001.</summary>
    private const double EarliestUnixTime = 1e9;

    /// <summary>Whole numbers this far apart are more often the ticks of a processor's timer than seconds.</summary>
    private const double MinTickStep = 10;

    /// <summary>A spreadsheet's date that has lost its format is a count of days; these are the years 2000 and 2100.</summary>
    private const double EarliestSpreadsheetDay = 36_526, LatestSpreadsheetDay = 73_051;

    private const int LongestNote = 500;

    [GeneratedRegex(
        @"(\b(horizontal|time|timestamp|t|x)[\s_-]*(axis[\s_-]*)?units?|\bunits?[\s_]+of[\s_]+time"
        + @"|^\W*((all|the)\s+)?(t|times?|time\s?stamps?)\s+((is|are)\s+)?((given|measured)\s+)?in)\W+(?<unit>\w+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Statement { get; }

    [GeneratedRegex(@"(?<number>\d+([.,]\d+)?\s*)?(?<![\p{L}/^*'])(?<word>\p{L}{2,})(?![\w/^*])", RegexOptions.CultureInvariant)]
    private static partial Regex Mention { get; }

    /// <summary>The unit that the file states, or else seconds if nothing speaks against them.</summary>
    /// <param name="first">The first time, as the file has it.</param>
    /// <param name="times">All of them, which may have been moved.</param>
    public TimeUnit Find(double first, List<double> times)
    {
        List<string> stated = [.. header.Below.Select(row => row[header.TimeColumn]).Where(cell => cell.Length > 0)];
        TimeName name = TimeName.Parse(header.TimeName);
        if ((name.Unit ?? (TimeUnit.Named(header.TimeName) is null ? null : header.TimeName)) is { } inName)
        {
            stated.Add(inName);
        }

        string[] notes = [.. header.Notes.Select(row => string.Join(' ', row.Cells)).Where(note => note.Length <= LongestNote)];
        if (stated.Count == 0)
        {
            stated.AddRange(notes.Select(note => Statement.Match(note)).Where(match => match.Success)
                .Select(match => match.Groups["unit"].Value));
        }

        if (stated.Count > 0)
        {
            TimeUnit[] units =
                [.. stated.Select(word => TimeUnit.Parse(word) ?? throw Doubt($"{Sheet.Quote(word)} is not a unit of time"))];
            return units.Distinct().Count() == 1 ? units[0] : throw Doubt($"the file gives time the units {Sheet.Quote(stated)}");
        }

        double step = times.Count > 1 ? times[1] - times[0] : double.NaN;
        if (notes.FirstOrDefault(note => SuggestsAnotherUnit(note, step)) is { } telling)
        {
            throw Doubt($"the note {Sheet.Quote(telling)} suggests that the times are not in seconds");
        }

        bool isPlain = name.Likelihood is TimeLikelihood.Plain or TimeLikelihood.Doubtful || first >= EarliestUnixTime;
        bool mayBeTicks = !isPlain && step >= MinTickStep && times.TrueForAll(double.IsInteger);
        bool mayBeDays = !isPlain && first is > EarliestSpreadsheetDay and < LatestSpreadsheetDay && step <= 1;
        return first >= MaxSeconds || mayBeTicks || mayBeDays
            ? throw Doubt($"times that start at {(Expr)first} and rise by {(Expr)step} may well not be in seconds")
            : TimeUnit.Second;
    }

    /// <summary>
    /// Whether a note has a unit on its own, as in "Units: ms, V", or beside the very step of the times, as in "Interval 10 ms".
    /// </summary>
    private static bool SuggestsAnotherUnit(string note, double step)
    {
        bool speaksOfUnits = note.Contains("unit", StringComparison.OrdinalIgnoreCase);
        foreach (Match mention in Mention.Matches(note))
        {
            string word = mention.Groups["word"].Value;
            string number = mention.Groups["number"].Value.Replace(',', '.');

            // Out of place, "us", "min" and "hours" are ordinary words.
            bool isTelling = number.Length > 0
                ? double.TryParse(number, CultureInfo.InvariantCulture, out double amount) && (float)amount == (float)step
                : speaksOfUnits || word is "ms" or "msec" or "\u00B5s" or "\u03BCs" or "ns"
                    || word.EndsWith("seconds", StringComparison.OrdinalIgnoreCase)
                    || note.AsSpan(0, mention.Index).EndsWith(" in ") || note.AsSpan(0, mention.Index) is [.., '(' or '['];
            if (isTelling && TimeUnit.Named(word) is { } unit && unit != TimeUnit.Second)
            {
                return true;
            }
        }

        return false;
    }

    private ModelException Doubt(string cause) =>
        header.Doubt(cause, $"give the unit of {Sheet.Quote(header.TimeName)}, as in unit=\"ms\" or unit=\"s\"");
}
