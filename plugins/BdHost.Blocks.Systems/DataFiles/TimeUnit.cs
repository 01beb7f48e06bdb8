using System.Globalization;

namespace BdHost.Blocks.Systems;

/// <summary>A unit of time as a fraction of seconds, so that 9 ms becomes exactly the number that 0.009 is.</summary>
internal sealed record TimeUnit(double Numerator, double Denominator)
{
    public const string Examples = "\"s\", \"ms\", \"us\", \"ns\", \"min\", \"h\", \"d\", or a multiple such as \"10 us\"";

    public static TimeUnit Second { get; } = new(1, 1);

    public static TimeUnit Minute { get; } = new(60, 1);

    /// <summary>The unit that a word names, with or without brackets; or null.</summary>
    public static TimeUnit? Named(ReadOnlySpan<char> word) => word.Trim(" ()[]{}<>.").ToString().ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => Second,
        "ms" or "msec" or "msecs" or "millis" or "millisec" or "millisecond" or "milliseconds" => new(1, 1e3),
        "us" or "\u00B5s" or "\u03BCs" or "usec" or "usecs" or "\u00B5sec" or "\u03BCsec" or "micros" or "microsec"
            or "microsecond" or "microseconds" => new(1, 1e6),
        "ns" or "nsec" or "nsecs" or "nanos" or "nanosec" or "nanosecond" or "nanoseconds" => new(1, 1e9),
        "ps" or "picosecond" or "picoseconds" => new(1, 1e12),
        "min" or "mins" or "minute" or "minutes" => Minute,
        "h" or "hr" or "hrs" or "hour" or "hours" => new(3600, 1),
        "d" or "day" or "days" => new(86_400, 1),
        _ => null,
    };

    /// <summary>The same for a word that may have a number before it.</summary>
    public static TimeUnit? Parse(ReadOnlySpan<char> text)
    {
        int wordStart = text.LastIndexOfAnyInRange('0', '9') + 1;
        if (wordStart == 0)
        {
            return Named(text);
        }

        return Named(text[wordStart..]) is { } unit
            && double.TryParse(text[..wordStart], NumberStyles.Float, CultureInfo.InvariantCulture, out double multiple)
            && multiple is > 0 and < double.PositiveInfinity
            ? unit with { Numerator = unit.Numerator * multiple }
            : null;
    }

    public double ToSeconds(double count) => count * Numerator / Denominator;
}
