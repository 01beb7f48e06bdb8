namespace BdHost.Blocks.Systems;

/// <summary>Rows of cells, read once from the top. Every kind of data file is one, so that one set of rules serves all.</summary>
internal abstract class Sheet
{
    private const int LongestExcerpt = 40;
    private const int MaxNamesShown = 12;

    /// <summary>The line on which the present row starts, from 1; or 0 where the file has no lines.</summary>
    public int Line { get; protected set; }

    /// <summary>How many cells the row has, without any empty ones at its end.</summary>
    public int Count { get; protected set; }

    public bool IsComment { get; protected set; }

    /// <summary>At most how many rows there are, or zero if that is not known. It saves lists from growing.</summary>
    public virtual int MaxRows => 0;

    /// <summary>What stands between the cells, in a text file.</summary>
    public virtual char? Separator => null;

    /// <summary>What is wrong with the row as a whole, if anything.</summary>
    public virtual string? RowFault => null;

    /// <summary>Words to add to a complaint about the row, if the file ends in the middle of it.</summary>
    public virtual string CutOffHint => "";

    public static string Quote(ReadOnlySpan<char> text) =>
        (text.Length > LongestExcerpt ? $"\"{text[..LongestExcerpt]}...\"" : $"\"{text}\"").ReplaceLineEndings(" ");

    public static string Quote(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MaxNamesShown).Select(name => Quote(name))) + (names.Count > MaxNamesShown ? ", ..." : "");

    public abstract bool MoveNext();

    /// <summary>A cell without its padding and quotes. Past the end of the row it is empty.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>A cell's value, if the file stores it as a number.</summary>
    public virtual double? Number(int column) => null;

    /// <summary>Why a whole column cannot be read, if it cannot.</summary>
    public virtual string? ColumnFault(int column) => null;

    // The message carries the data's line, so that the host can add the line of the block that reads it.
    public ModelException Fault(int line, string cause) => new($"{Place(line)}: {cause}");

    protected abstract string Place(int line);
}
