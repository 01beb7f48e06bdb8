using System.Text;

namespace BdHost.Sweeps;

/// <summary>How far an output had got.</summary>
/// <param name="Rows">Its whole rows.</param>
/// <param name="Failed">Those of runs that failed.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Digest">The start of the SHA-256 of those bytes.</param>
internal sealed record Checkpoint(long Rows, long Failed, long Bytes, string Digest)
{
    public static Checkpoint? Parse(string line) => line.Split(' ') is [string rows, string failed, string bytes, string digest]
        && (Part.Number(rows), Part.Number(failed), Part.Number(bytes)) is (long r, long f, long b) ? new(r, f, b, digest) : null;

    /// <summary>Never shorter than an earlier one, so it can be written over that.</summary>
    public override string ToString() => $"{Rows} {Failed} {Bytes} {Digest}";
}

/// <summary>
/// The file that lies beside a sweep's output until that is finished. It says whose rows those are and how far they are whole,
/// and it is locked, so that two processes cannot write one output.
/// </summary>
internal sealed class Journal : IDisposable
{
    public const string Suffix = ".unfinished";

    // The newest checkpoint is overwritten, but one is kept this often: after a power cut the output may lag behind the journal.
    private const int MillisecondsBetweenKept = 250;

    private readonly FileStream _file;
    private readonly OutputStream _writer;
    private readonly string _path;
    private long _keptEnd;
    private long _keptAt;

    public Journal(string output)
    {
        _path = output + Suffix;
        try
        {
            _file = OutputStream.Open(_path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (OutputException fault) when (fault.InnerException is IOException && File.Exists(_path))
        {
            throw new OutputException(
                $"another sweep is writing {output}; processes that share a sweep each need a shard of it", fault);
        }

        _writer = new OutputStream(_file, _path);
    }

    /// <summary>The whole lines that an earlier process left.</summary>
    public string[] ReadLines()
    {
        var bytes = new byte[_file.Length];
        _file.Position = 0;
        _file.ReadExactly(bytes);
        return Encoding.Latin1.GetString(bytes).Split('\n')[..^1];
    }

    /// <summary>Replaces the contents.</summary>
    public void Begin(IEnumerable<object> lines)
    {
        _keptEnd = 0;
        Keep(string.Join('\n', lines));
        _file.SetLength(_keptEnd);
    }

    public void Add(FileStamp stamp)
    {
        _keptEnd = _file.Length;
        Keep(stamp.ToString());
    }

    public void Add(Checkpoint checkpoint)
    {
        Write(checkpoint.ToString());
        if (Environment.TickCount64 - _keptAt >= MillisecondsBetweenKept)
        {
            _keptEnd = _file.Position;
            _keptAt = Environment.TickCount64;
        }
    }

    public void Delete()
    {
        Dispose();
        File.Delete(_path);
    }

    public void Dispose()
    {
        _writer.Dispose();
        _file.Dispose();
    }

    private void Keep(string line)
    {
        Write(line);
        _keptEnd = _file.Position;
    }

    private void Write(string line)
    {
        _file.Position = _keptEnd;
        _writer.Write(Encoding.Latin1.GetBytes(line + "\n"));
    }
}
