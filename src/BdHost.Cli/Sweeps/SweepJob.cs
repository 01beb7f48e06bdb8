namespace BdHost.Cli;

/// <summary>Takes one process's share of a sweep to its end, from wherever an earlier process left it.</summary>
internal sealed class SweepJob(Terminal terminal, SweepTable table, PartHeading heading, SweepFiles files)
{
    public required bool IsPart { get; init; }

    /// <summary>Whether to discard what the output holds.</summary>
    public required bool Restarts { get; init; }

    /// <summary>How many runs the share has.</summary>
    public long Count => heading.Shard.RunsOf(heading.Runs).Count;

    /// <summary>How many of those were done already.</summary>
    public long Resumed { get; private set; }

    public long Failed { get; private set; }

    /// <exception cref="ModelException">The output cannot be written, or the sweep was interrupted.</exception>
    public void Run(string path)
    {
        foreach ((string name, _) in table.Columns.CountBy(name => name).Where(column => column.Value > 1))
        {
            terminal.Warn($"two columns are named {name}");
        }

        if (IsPart && !Restarts && FinishedAlready(path) is { } part)
        {
            (Resumed, Failed) = (Count, part.Failed);
            terminal.Say($"bdhost: {path} is finished already; --restart would run it again");
        }
        else
        {
            Fill(path);
        }

        if (Failed > 0)
        {
            string example =
                table.FirstFailure is { } row ? $", such as run {row.Run}: {row.Failure}" : "; the column 'status' says why";
            terminal.Warn($"{Failed} of {Count} runs failed{example}");
        }
    }

    private static bool IsStream(string path) => path == "-" || Path.GetFullPath(path) is var full
        && (Path.GetDirectoryName(full) is "/dev" or "/dev/fd" or "/proc/self/fd"
            || full.StartsWith(@"\\.\", StringComparison.Ordinal));

    private void Fill(string path)
    {
        using SweepOutput output = IsStream(path) && !IsPart
            ? new SweepOutput(terminal.Create(path))
            : ResumableOutput.Open(path, heading, files, IsPart, Restarts);
        Resumed = output.Rows;
        if (Resumed > 0)
        {
            terminal.Say($"bdhost: resuming {path}, which holds {Resumed} of {Count} runs");
        }

        using var interruption = new Interruption();

        // Rows that are going to the screen show the progress themselves, and a bar would be drawn among them.
        using ProgressBar? bar = path == "-" && !Console.IsOutputRedirected ? null : new(terminal, "sweep", Count, Resumed);
        try
        {
            table.Fill(output, heading.Shard.RunsOf(heading.Runs).First, Count, bar, interruption.Token);
            Failed = output.Failed;
        }
        catch (OperationCanceledException)
        {
            throw new ModelException($"the sweep was interrupted, with {output.Rows} of {Count} runs in {output.Name}"
                + (output is ResumableOutput ? "; the same command goes on from there" : ""));
        }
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

        try
        {
            Part part = Part.Read(path);
            if (found == heading && Array.TrueForAll(part.Files, files.Confirm))
            {
                return part;
            }

            string whose = found.Fingerprint == heading.Fingerprint ? "this" : "another";
            terminal.Warn($"replacing {path}, which was part {found.Shard} of {whose} sweep");
        }
        catch (ModelException) when (found != heading)
        {
            throw new ModelException(
                $"{path} is an unfinished part of another sweep; choose another --out, or give --restart to discard it");
        }
        catch (ModelException)
        {
            terminal.Warn($"{path} is not whole and has lost its journal, so it is made again");
        }

        return null;
    }
}
