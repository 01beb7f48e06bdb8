namespace BdHost;

/// <summary>
/// Writes one file of results: a table, or a whole run with its diagram and figures. The host calls <see cref="Begin"/>, then
/// <see cref="Write"/> for each row as it is made, then <see cref="Finish"/>, even after a run that failed.
/// It calls from one thread at a time, but not always the same. A format that is <see cref="IDisposable"/> is always
/// disposed of.
/// </summary>
public abstract class ResultsFormat
{
    /// <summary>
    /// Whether it shows a whole run. It is then always given the model and the run's record, with the figures, and is never
    /// asked to write a bare table.
    /// </summary>
    public virtual bool RequiresRun => false;

    /// <summary>Starts the file.</summary>
    /// <param name="layout">What is to come.</param>
    /// <param name="output">Where to write. It cannot seek and has no buffer, and the host closes it.</param>
    /// <exception cref="ModelException">The format cannot hold such a table.</exception>
    public abstract void Begin(ResultsLayout layout, Stream output);

    /// <summary>Takes a row. An exception ends the run.</summary>
    public abstract void Write(ResultRow row);

    /// <summary>Writes the rows that are waiting, if the format can be read while it grows.</summary>
    public virtual void Flush()
    {
    }

    /// <summary>Completes the file.</summary>
    /// <param name="run">How the run went; null for a bare table.</param>
    public abstract void Finish(RunRecord? run);
}

/// <summary>Offers a <see cref="ResultsFormat"/>, which <c>--out</c> then writes for files with its extension.</summary>
/// <param name="extension">In lower case, without the dot.</param>
/// <param name="help">What it is, in a sentence.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ResultsFormatAttribute(string extension, string help)
    : DoorAttribute(typeof(ResultsFormat), DoorKind, extension, help)
{
    internal const string DoorKind = "results format";
}

/// <summary>What a file of results is to hold.</summary>
/// <param name="columns">The name of every column.</param>
public sealed class ResultsLayout(IReadOnlyList<string> columns)
{
    /// <summary>The name of every column. For a run these are <c>t</c> and then the model's.</summary>
    public IReadOnlyList<string> Columns { get; } = columns;

    /// <summary>The model whose run this is; null for a bare table.</summary>
    public CompiledModel? Model { get; init; }
}

/// <summary>
/// One row of results, valid only during the call that is given it. A run's are all numbers; a sweep's have text.
/// </summary>
/// <param name="numbers">A number for each column.</param>
/// <param name="texts">Nothing, or for each column the text that stands in place of its number, or null.</param>
public readonly ref struct ResultRow(ReadOnlySpan<double> numbers, ReadOnlySpan<string?> texts = default)
{
    private readonly ReadOnlySpan<string?> _texts = texts;

    /// <summary>A number for each column; NaN where the cell holds text.</summary>
    public ReadOnlySpan<double> Numbers { get; } = numbers;

    /// <summary>Whether any cell may hold text.</summary>
    public bool HasText => !_texts.IsEmpty;

    /// <summary>The text of a cell, which is empty for an empty cell; or null if it holds a number.</summary>
    public string? TextAt(int column) => _texts.IsEmpty ? null : _texts[column];
}
