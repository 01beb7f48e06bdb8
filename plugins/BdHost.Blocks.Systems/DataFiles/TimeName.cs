namespace BdHost.Blocks.Systems;

/// <summary>How surely a column's name means time.</summary>
internal enum TimeLikelihood
{
    None,

    /// <summary>Such as <c>T</c>, which may be a temperature, or <c>time_left</c>. It counts in the first column alone.</summary>
    Doubtful,

    /// <summary>A column of dates, which gives way to one of times.</summary>
    Date,

    /// <summary>Such as <c>timestamp</c> or <c>elapsed</c>.</summary>
    Synonym,

    /// <summary><c>t</c> or <c>time</c>.</summary>
    Plain,
}

/// <summary>What a column's name says of time.</summary>
/// <param name="Likelihood">Whether it is time.</param>
/// <param name="Unit">The words that stand where a unit would, which may be none that is known.</param>
internal sealed record TimeName(TimeLikelihood Likelihood, string? Unit)
{
    private const int LongestName = 80;

    private static readonly char[] s_gaps = [' ', '_', '-', '/', ',', '.', '\n'];

    public static TimeName Parse(string name)
    {
        if (name.Length > LongestName)
        {
            return new TimeName(TimeLikelihood.None, null);
        }

        (string bare, string? unit) = ColumnName.SplitUnit(name);

        // Of a struct's field, or a topic's, the last part counts.
        bare = bare.TrimEnd('.');
        TimeName whole = ParseWords(bare, unit);
        return whole.Likelihood == TimeLikelihood.None && bare.LastIndexOf('.') is > 0 and int dot
            ? ParseWords(bare[(dot + 1)..], unit)
            : whole;
    }

    private static TimeName ParseWords(string bare, string? unit)
    {
        List<string> words = Words(bare);
        if (unit is null && words is [_, .., string last] && TimeUnit.Named(last) is not null)
        {
            unit = last;
            words.RemoveAt(words.Count - 1);
            words.Remove("in");
        }

        TimeLikelihood likelihood = string.Concat(words) switch
        {
            "t" when bare.StartsWith('T') && TimeUnit.Named(unit) is null => TimeLikelihood.Doubtful,
            "t" or "time" => TimeLikelihood.Plain,
            "times" or "tout" or "timestamp" or "timestamps" or "stamp" or "datetime" or "timeofday" or "elapsed" or "elapsedtime"
                or "timeelapsed" or "reltime" or "relativetime" or "runtime" or "testtime" or "simtime" or "uptime" or "logtime"
                or "systemtime" or "unixtime" or "zeit" or "uhrzeit" or "temps" or "tiempo" or "tempo" or "tijd" or "tid"
                => TimeLikelihood.Synonym,
            "date" or "datum" => TimeLikelihood.Date,
            _ => TimeLikelihood.None,
        };
        return likelihood == TimeLikelihood.None && words is ["time", _, ..]
            ? new TimeName(TimeLikelihood.Doubtful, unit ?? string.Join(' ', words.Skip(1)))
            : new TimeName(likelihood, unit);
    }

    /// <summary>Cuts a name at its gaps and, as in <c>timeMs</c>, where a capital follows a small letter.</summary>
    private static List<string> Words(string name)
    {
        List<string> words = [];
        foreach (string part in name.Split(s_gaps, StringSplitOptions.RemoveEmptyEntries))
        {
            // A unit such as mS stays whole.
            int start = 0;
            for (int i = TimeUnit.Named(part) is null ? 1 : part.Length; i <= part.Length; i++)
            {
                if (i == part.Length || (char.IsUpper(part[i]) && char.IsLower(part[i - 1])))
                {
                    words.Add(part[start..i].ToLowerInvariant());
                    start = i;
                }
            }
        }

        return words;
    }
}
