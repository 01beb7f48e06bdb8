namespace BdHost.Blocks.Systems;

/// <summary>Takes the names in a header apart, and finds those that a user means.</summary>
internal static class ColumnName
{
    /// <summary>What a column is called if the header gives it no name.</summary>
    public static string ByPosition(int column) => $"column {column + 1}";

    /// <summary>Takes off a unit in brackets. A subscript, as in <c>x[0]</c>, is none.</summary>
    public static (string Bare, string? Unit) SplitUnit(string name) =>
        name is [.., ')' or ']' or '}'] && name.AsSpan().LastIndexOfAny('(', '[', '{') is > 0 and int open
        && name[(open + 1)..^1].Trim() is var inside && !inside.All(char.IsAsciiDigit)
            ? (name[..open].TrimEnd(' ', '_', '\n'), inside)
            : (name, null);

    /// <inheritdoc cref="SampleTable.MatchColumns"/>
    public static IReadOnlyList<string> Match(string name, IReadOnlyList<string> columns)
    {
        bool IsAlike(string column) => SplitUnit(column).Bare is var bare
            && (column.Equals(name, StringComparison.OrdinalIgnoreCase) || bare.Equals(name, StringComparison.OrdinalIgnoreCase)
                || bare.EndsWith("." + name, StringComparison.Ordinal));
        bool IsElement(string column) =>
            column.StartsWith(name + "[", StringComparison.Ordinal) && SplitUnit(column).Unit is null;

        return columns.Contains(name) ? [name]
            : columns.Where(column => SplitUnit(column).Bare == name).ToArray() is [string withUnit] ? [withUnit]
            : columns.Where(IsAlike).ToArray() is [string alike] ? [alike]
            : [.. columns.Where(IsElement)];
    }
}
