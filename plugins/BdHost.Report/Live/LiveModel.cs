namespace BdHost.Report;

/// <summary>What is known of a model after one reading of its files.</summary>
/// <param name="Number">Grows with each reading.</param>
/// <param name="Model">The last model that compiled, from this reading or an earlier one; null if none has.</param>
/// <param name="Errors">Why this reading gave none.</param>
internal sealed record Revision(int Number, CompiledModel? Model, IReadOnlyList<ModelProblem> Errors)
{
    /// <summary>Gives the revision that follows.</summary>
    public TaskCompletionSource<Revision> Next { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>Reads a model again whenever one of its files is saved.</summary>
internal sealed class LiveModel
{
    // Looking is surer than the system's notices, which miss network drives and editors that save by renaming.
    private static readonly TimeSpan s_timeBetweenLooks = TimeSpan.FromMilliseconds(100);

    private readonly CommandContext _context;
    private Dictionary<string, FileState> _seen;
    private volatile Revision _current = new(0, null, []);

    public LiveModel(CommandContext context)
    {
        _context = context;
        _seen = Look([Path.GetFullPath(context.ModelPath)]);
        Read();
    }

    public Revision Current => _current;

    public async Task FollowFiles(CancellationToken stop)
    {
        Dictionary<string, FileState> before = _seen;
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(s_timeBetweenLooks, CancellationToken.None);
            Dictionary<string, FileState> now = Look(_seen.Keys);

            // A file that is still changing may be only half written.
            if (now.Except(_seen).Any() && !now.Except(before).Any())
            {
                _seen = now;
                Read();
            }

            before = now;
        }
    }

    private static Dictionary<string, FileState> Look(IEnumerable<string> paths) => paths.ToDictionary(path => path, StateOf);

    private static FileState StateOf(string path)
    {
        try
        {
            FileInfo file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
            return new FileState(file.Length, file.LastWriteTimeUtc);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    private void Read()
    {
        Revision last = _current, next;
        try
        {
            next = new Revision(last.Number + 1, _context.Load(), []);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            next = new Revision(last.Number + 1, last.Model, _context.Explain(fault));
            _context.Log.WriteLine(string.Join('\n', next.Errors));
        }

        IEnumerable<string> faulty = next.Errors.Select(error => error.Location?.File).OfType<string>().Where(File.Exists);
        foreach (string path in faulty.Select(Path.GetFullPath).Concat(next.Model?.Files ?? []))
        {
            _seen.TryAdd(path, StateOf(path));
        }

        _current = next;
        last.Next.SetResult(next);
    }

    private readonly record struct FileState(long Length, DateTime Written);
}
