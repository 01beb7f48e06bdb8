namespace BdHost.Blocks.Systems;

/// <summary>What becomes of a cell that is empty, or holds NaN.</summary>
public enum MissingCells
{
    /// <summary>It is an error.</summary>
    Error,

    /// <summary>Its column has no sample at that time.</summary>
    Skip,
}

/// <summary>What a data file leaves unsaid. Each property is a keyword of <c>TRAJECTORY</c> and of <c>fit</c>.</summary>
public sealed record DataOptions
{
    /// <summary>The name of the column of time: <c>time</c>.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The unit of that column, such as "ms", or "10 us" for a count of ticks: <c>unit</c>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The time, in seconds, to which the first sample is moved: <c>start</c>.</summary>
    public double? Start { get; init; }

    /// <summary>What becomes of empty cells: <c>missing</c>.</summary>
    public MissingCells Missing { get; init; }

    /// <summary>The decimal mark, "." or ",": <c>decimal</c>.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>Whether 01/02/2026 has the day first, "dmy", or the month, "mdy": <c>dates</c>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>The name of a workbook's sheet: <c>sheet</c>.</summary>
    public string? Sheet { get; init; }
}
