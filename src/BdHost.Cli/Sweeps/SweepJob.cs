namespace BdHost.Cli;

/// <summary>Takes one process's share of a sweep to its end, and tells the user how it goes.</summary>
/// <param name="terminal">Where to tell.</param>
/// <param name="path">The output, where <c>-</c> is standard output.</param>
internal sealed class SweepJob(Terminal terminal, string path) : IProgress<long>, IDisposable
{
    private ProgressBar? _bar;
    private long _count;
    private long? _rows;

    /// <summary>Whether the output is a device or a pipe, which cannot be resumed.</summary>
    private bool IsStream => path == "-" || Path.GetFullPath(path) is var full
        && (Path.GetDirectoryName(full) is "/dev" or "/dev/fd" or "/proc/self/fd"
            || full.StartsWith(@"\\.\", StringComparison.Ordinal));

    /// <param name="file">The sweep, which must report its progress and its warnings to this job.</param>
    /// <exception cref="ModelException">The output cannot be written, or the sweep was interrupted.</exception>
    public SweepSummary Run(SweepFile file)
    {
        _count = file.Count;
        OutputStream? stream = IsStream && file.Shard is null ? terminal.Create(path) : null;
        using var interruption = new Interruption();
        try
        {
            SweepSummary tally = stream is null ? file.Write(path, interruption.Token) : file.Write(stream, interruption.Token);
            if (_rows is null)
            {
                terminal.Say($"bdhost: {path} is finished already; --restart would run it again");
            }

            return tally;
        }
        catch (OperationCanceledException)
        {
            throw new ModelException($"the sweep was interrupted, with {_rows} of {_count} runs in {stream?.Name ?? path}"
                + (stream is null ? "; the same command goes on from there" : ""));
        }
        finally
        {
            Dispose();
        }
    }

    public void Report(long value)
    {
        if (_rows is null)
        {
            Begin(resumed: value);
        }

        _rows = value;
        _bar?.Report(value);
    }

    public void Warn(string message)
    {
        _bar?.Clear();
        terminal.Warn(message);
    }

    public void Dispose() => _bar?.Dispose();

    private void Begin(long resumed)
    {
        if (resumed > 0)
        {
            terminal.Say($"bdhost: resuming {path}, which holds {resumed} of {_count} runs");
        }

        // Rows that are going to the screen show the progress themselves, and a bar would be drawn among them.
        _bar = path == "-" && !Console.IsOutputRedirected ? null : new ProgressBar(terminal, "sweep", _count, resumed);
    }
}
