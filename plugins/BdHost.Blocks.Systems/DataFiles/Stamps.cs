using System.Globalization;

namespace BdHost.Blocks.Systems;

/// <summary>
/// Reads a column of dates or times of day. Whether the day or the month comes first is left open, by reading both ways, until
/// a date or the order of the rows rules one out.
/// </summary>
internal sealed class Stamps(DataOptions options)
{
    private const int LongestStamp = 60;
    private const int YearDigits = 4;
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    private static readonly DateTimeFormatInfo s_dayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    private List<long>? _dayFirst = options.DateOrder is null or "dmy" ? [] : null;
    private List<long>? _monthFirst = options.DateOrder is null or "mdy" ? [] : null;
    private bool? _hasDates;
    private long _midnights;

    /// <summary>
    /// The first time with only two fields, such as 12:30, which may be hours and minutes or minutes and seconds.
    /// </summary>
    public string? ShortTime { get; private set; }

    /// <summary>Whether the rows read differently with the day first and with the month first.</summary>
    public bool IsOrderInDoubt => _dayFirst is { } one && _monthFirst is { } other
        && Enumerable.Range(0, one.Count).Any(i => one[i] - one[0] != other[i] - other[0]);

    public static bool IsStamp(string cell) => new Stamps(new DataOptions()).Add(cell, []) is null;

    /// <summary>Takes a row's stamp, or gives what is wrong with it.</summary>
    /// <param name="cell">A date, a time of day, or both.</param>
    /// <param name="date">The cell of a separate column of dates, if there is one.</param>
    public string? Add(ReadOnlySpan<char> cell, ReadOnlySpan<char> date)
    {
        if (cell.IsEmpty || cell.Length > LongestStamp)
        {
            return "is not a date or a time of day";
        }

        long? timeOfDay = TimeOfDay(cell, isOfDay: !date.IsEmpty);
        date = timeOfDay is null ? cell : date;
        (long? dayFirst, long? monthFirst) = date.IsEmpty ? (0, 0) : Date(date);
        if ((_dayFirst is null || dayFirst is null) && (_monthFirst is null || monthFirst is null))
        {
            return timeOfDay is null ? "is not a date or a time of day" : $"has the date {Sheet.Quote(date)}, which is not valid";
        }

        bool hasDate = !date.IsEmpty;
        _hasDates ??= hasDate;
        if (hasDate != _hasDates)
        {
            return hasDate ? "has a date, but the first row has none" : "has no date, but the first row has";
        }

        long ticks = (timeOfDay ?? 0) + _midnights;
        if (!hasDate && HasPassedMidnight(ticks))
        {
            _midnights += TimeSpan.TicksPerDay;
            ticks += TimeSpan.TicksPerDay;
        }

        _dayFirst = Extend(_dayFirst, dayFirst + ticks);
        _monthFirst = Extend(_monthFirst, monthFirst + ticks);
        return (_dayFirst ?? _monthFirst) is null ? "is earlier than the row before, but times must ascend" : null;
    }

    /// <summary>The seconds from the first row.</summary>
    public double[] Seconds()
    {
        List<long> ticks = (_dayFirst ?? _monthFirst)!;
        var seconds = new double[ticks.Count];
        for (int i = 0; i < seconds.Length; i++)
        {
            seconds[i] = (double)(ticks[i] - ticks[0]) / TimeSpan.TicksPerSecond;
        }

        return seconds;
    }

    /// <summary>
    /// Whether the time of day has jumped back by over half a day. Hours past 24 are a duration, which never does.
    /// </summary>
    private bool HasPassedMidnight(long ticks) => (_dayFirst ?? _monthFirst) is [.., long last]
        && last - ticks > TimeSpan.TicksPerDay / 2 && last - _midnights < TimeSpan.TicksPerDay;

    /// <summary>Adds a row to one of the two readings, or gives null if the row rules that reading out.</summary>
    private static List<long>? Extend(List<long>? reading, long? ticks)
    {
        if (ticks is null || (reading is [.., long last] && ticks < last))
        {
            return null;
        }

        reading?.Add(ticks.Value);
        return reading;
    }

    private static (long? DayFirst, long? MonthFirst) Date(ReadOnlySpan<char> cell)
    {
        static long? Parse(ReadOnlySpan<char> cell, DateTimeFormatInfo format) =>
            DateTimeOffset.TryParse(cell, format, Styles, out DateTimeOffset date) ? date.UtcTicks : null;

        // The framework would fill in what is left out from today's date, and takes 1.5 for the fifth of January.
        int digits = cell.IndexOfAnyExceptInRange('0', '9');
        ReadOnlySpan<char> day = cell.IndexOfAny(' ', 'T') is > 0 and int end ? cell[..end] : cell;
        bool isNumeric = digits > 0 && cell[digits] is '/' or '-' or '.' && day.Count(cell[digits]) == 2;
        bool namesMonth = !isNumeric && cell.Length <= LongestStamp && HasMonthName(cell);
        if (cell.Length > LongestStamp || !(isNumeric || namesMonth))
        {
            return (null, null);
        }

        // Nobody writes the month first with points.
        long? dayFirst = Parse(cell, digits == YearDigits ? DateTimeFormatInfo.InvariantInfo : s_dayFirst);
        bool hasOneReading = digits == YearDigits || namesMonth || cell[digits] == '.';
        return (dayFirst, hasOneReading ? dayFirst : Parse(cell, DateTimeFormatInfo.InvariantInfo));
    }

    private static bool HasMonthName(ReadOnlySpan<char> cell)
    {
        foreach (string month in s_dayFirst.AbbreviatedMonthNames)
        {
            if (month.Length > 0 && cell.Contains(month, StringComparison.OrdinalIgnoreCase))
            {
                return cell.ContainsAnyInRange('0', '9');
            }
        }

        return false;
    }

    /// <summary>Reads 13:05:01.5 or 1:05:01 PM. The hours may pass 24, as those of a duration do.</summary>
    private long? TimeOfDay(ReadOnlySpan<char> cell, bool isOfDay)
    {
        bool isAfternoon = cell.EndsWith("PM", StringComparison.OrdinalIgnoreCase);
        bool isTwelveHour = isAfternoon || cell.EndsWith("AM", StringComparison.OrdinalIgnoreCase);
        ReadOnlySpan<char> text = isTwelveHour ? cell[..^2].TrimEnd() : cell;
        int mark = text.IndexOfAny('.', ',');
        ReadOnlySpan<char> fraction = mark < 0 ? [] : text[(mark + 1)..];
        text = mark < 0 ? text : text[..mark];
        int fields = text.Count(':') + 1;
        if (fields is not (2 or 3) || fraction.ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        long seconds = 0;
        foreach (Range field in text.Split(':'))
        {
            bool isFirst = field.Start.Value == 0;
            if (!ushort.TryParse(text[field], NumberStyles.None, null, out ushort count) || (!isFirst && count >= 60))
            {
                return null;
            }

            seconds = 60 * seconds + (isFirst && isTwelveHour ? count % 12 + (isAfternoon ? 12 : 0) : count);
        }

        if (fields == 2 && mark < 0)
        {
            TimeUnit? lastField = isTwelveHour || isOfDay ? TimeUnit.Minute : TimeUnit.Named(options.TimeUnit);
            seconds *= lastField == TimeUnit.Minute ? 60 : 1;
            ShortTime ??= lastField == TimeUnit.Minute || lastField == TimeUnit.Second ? null : cell.ToString();
        }

        long ticks = seconds * TimeSpan.TicksPerSecond;
        long place = TimeSpan.TicksPerSecond;
        foreach (char digit in fraction)
        {
            place /= 10;
            ticks += (digit - '0') * place;
        }

        return ticks;
    }
}
