namespace BdHost.Kernel;

/// <summary>What a <see cref="Sweep"/> can report about a signal besides its final value.</summary>
public enum Summary
{
    /// <summary>Its least value.</summary>
    Minimum,

    /// <summary>Its greatest value.</summary>
    Maximum,

    /// <summary>Its integral over the run.</summary>
    Integral,
}

internal sealed record ColumnSummary(Summary Kind, int Column)
{
    public string NameAmong(IReadOnlyList<string> columns) =>
        $"{Kind switch { Summary.Minimum => "min", Summary.Maximum => "max", _ => "integral" }}({columns[Column]})";
}
