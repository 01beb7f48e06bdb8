using BdHost.Kernel;

namespace BdHost.Sweeps;

/// <summary>
/// Writes a <see cref="Sweep"/> as CSV, as <c>bdhost sweep</c> does. If that is cut off, even by a crash, writing it again
/// goes on from the last whole row. Several processes can each write one <see cref="Shard"/>, for <see cref="Merge"/> to join.
/// </summary>
public sealed class SweepFile
{
    private readonly SweepTable _table;
    private readonly SweepInputs _inputs;
    private readonly string _fingerprint;
    private readonly long _runs;

    /// <summary>Prepares to write a sweep, to which nothing more may then be added.</summary>
    /// <param name="sweep">The runs.</param>
    /// <param name="modelVersion">
    /// Any text that changes whenever the model's equations or data do. Rows are taken up again, or merged, only if this is the
    /// same, as well as the sweep's values, settings and columns.
    /// </param>
    public SweepFile(Sweep sweep, string modelVersion) : this(
        new SweepTable(sweep, VariedParameter.Of(sweep)), new SweepInputs("."), SweepFingerprint.Of(sweep, modelVersion))
    {
    }

    internal SweepFile(SweepTable table, SweepInputs inputs, string fingerprint)
    {
        _table = table;
        _inputs = inputs;
        _fingerprint = fingerprint;
        _runs = table.Count;
    }

    /// <summary>
    /// The share of the runs to make, as a part for <see cref="Merge"/>. By default all are made, as plain CSV.
    /// </summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether to discard what the file holds, finished or not.</summary>
    public bool Restart { get; init; }

    /// <summary>Is told how many rows the file holds: before the first run, and then as rows are written.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>Is told of trouble that does not end the sweep, such as runs that failed.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>How a message is to spell the setting of <see cref="Restart"/>.</summary>
    internal string RestartSpelling { get; init; } = $"{nameof(Restart)} = true";

    /// <summary>How many runs the share has.</summary>
    internal long Count => Heading.Shard.RunsOf(_runs).Count;

    private PartHeading Heading => new(_fingerprint, Shard ?? Shard.Whole, _runs);

    private string Discarding => $"choose another output, or give {RestartSpelling} to discard it";

    /// <summary>Joins all the parts of a sweep into the file that one process would have written.</summary>
    /// <param name="parts">Their paths, in any order.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="ModelException">
    /// A part is missing, repeated, unfinished, edited or from another sweep. Nothing is then written.
    /// </exception>
    public static SweepSummary Merge(IEnumerable<string> parts, string path)
    {
        var set = new PartSet(parts, path);
        using OutputStream output = OutputStream.Create(path);
        return set.CopyTo(output);
    }

    /// <summary>Makes the runs that a file lacks. A part that is finished already is left as it is.</summary>
    /// <param name="path">The file; each <see cref="Shard"/> needs its own.</param>
    /// <param name="cancellation">Stops the runs. The rows so far are kept.</param>
    /// <exception cref="ModelException">It cannot be written, or holds work that would be lost.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public SweepSummary Write(string path, CancellationToken cancellation = default)
    {
        if (Shard is not null && !Restart && FinishedAlready(path) is { } part)
        {
            return Conclude(new SweepSummary(Count, Count, part.Failed));
        }

        using var output = ResumableOutput.Open(path, Heading, _inputs, isPart: Shard is not null, Restart, Discarding);
        return Fill(output, cancellation);
    }

    /// <summary>Writes to a stream, which cannot be resumed, and closes it.</summary>
    internal SweepSummary Write(OutputStream stream, CancellationToken cancellation)
    {
        using var output = new SweepOutput(stream);
        return Fill(output, cancellation);
    }

    private SweepSummary Fill(SweepOutput output, CancellationToken cancellation)
    {
        foreach ((string name, _) in _table.Columns.CountBy(name => name).Where(column => column.Value > 1))
        {
            Warn?.Invoke($"two columns are named {name}");
        }

        long resumed = output.Rows;
        Progress?.Report(resumed);
        _table.Fill(output, Heading.Shard.RunsOf(_runs).First, Count, Progress, cancellation);
        return Conclude(new SweepSummary(Count, resumed, output.Failed));
    }

    private SweepSummary Conclude(SweepSummary tally)
    {
        if (tally.Failed > 0)
        {
            string example =
                _table.FirstFailure is { } row ? $", such as run {row.Run}: {row.Failure}" : "; the column 'status' says why";
            Warn?.Invoke($"{tally.Failed} of {tally.Rows} runs failed{example}");
        }

        return tally;
    }

    /// <summary>
    /// A job array is often submitted again for the sake of a few parts, and the others then have nothing to do.
    /// </summary>
    private Part? FinishedAlready(string path)
    {
        if (!File.Exists(path) || File.Exists(path + Journal.Suffix) || Part.HeadingOf(path) is not { } found)
        {
            return null;
        }

        Part part;
        try
        {
            part = Part.Read(path);
        }
        catch (ModelException) when (found != Heading)
        {
            throw new ModelException($"{path} is an unfinished part of another sweep; {Discarding}");
        }
        catch (ModelException)
        {
            Warn?.Invoke($"{path} is not whole and has lost its journal, so it is made again");
            return null;
        }

        if (found.Fingerprint == _fingerprint && found != Heading)
        {
            throw new ModelException(
                $"{path} is the finished part {found.Shard} of this sweep, but this process has part {Shard}; to finish a job "
                + $"array, submit the whole of it again, as finished parts return at once; otherwise {Discarding}");
        }

        if (found == Heading && Array.TrueForAll(part.Files, _inputs.Confirm))
        {
            return part;
        }

        Warn?.Invoke($"replacing {path}, which was part {found.Shard} of another sweep");
        return null;
    }
}

/// <summary>What a sweep's file holds.</summary>
public sealed record SweepSummary
{
    internal SweepSummary(long rows, long resumed, long failed)
    {
        Rows = rows;
        Resumed = resumed;
        Failed = failed;
    }

    /// <summary>Its rows, one for each run.</summary>
    public long Rows { get; }

    /// <summary>How many of them had been made before.</summary>
    public long Resumed { get; }

    /// <summary>How many of them tell of a run that failed.</summary>
    public long Failed { get; }
}
