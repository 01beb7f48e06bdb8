using System.Security.Cryptography;
using System.Text;

namespace BdHost.Sweeps;

/// <summary>A sweep's file, plain or a part, with the <see cref="Journal"/> by which a later process can go on with it.</summary>
internal sealed class ResumableOutput : SweepOutput
{
    private readonly FileStream _file;
    private readonly Journal _journal;
    private readonly PartHeading _heading;
    private readonly SweepInputs _files;
    private readonly bool _isPart;
    private readonly HashSet<FileStamp> _stamps = [];
    private IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long _rowsStart;

    private ResumableOutput(string path, FileStream file, Journal journal, PartHeading heading, SweepInputs files, bool isPart)
        : base(new OutputStream(file, path))
    {
        _file = file;
        _journal = journal;
        _heading = heading;
        _files = files;
        _isPart = isPart;
    }

    /// <summary>What else to do about unfinished work that is in the way.</summary>
    private string Advice { get; init; } = "";

    /// <summary>Opens the file, with the rows that an earlier process of the same sweep left whole.</summary>
    /// <exception cref="ModelException">It cannot be written, or holds unfinished work of another sweep.</exception>
    public static ResumableOutput Open(
        string path, PartHeading heading, SweepInputs files, bool isPart, bool restart, string advice)
    {
        var journal = new Journal(path);
        string[] earlier = journal.ReadLines();
        ResumableOutput? output = null;
        try
        {
            FileStream file = OutputStream.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read);
            output = new ResumableOutput(path, file, journal, heading, files, isPart) { Advice = advice };
            output.Recover(restart ? [] : earlier, restart);
            return output;
        }
        catch
        {
            output?.Dispose();
            (earlier.Length == 0 ? journal.Delete : (Action)journal.Dispose)();
            throw;
        }
    }

    public override void Begin(ReadOnlySpan<byte> header)
    {
        byte[] start = [.. Encoding.ASCII.GetBytes(_isPart ? $"{_heading}\n" : ""), .. header];
        _rowsStart = start.Length;
        if (Rows == 0)
        {
            Write(start);
        }
    }

    public override void Append(ReadOnlySpan<byte> csv, int rows, int failed)
    {
        while (_files.Later.TryDequeue(out FileStamp? stamp))
        {
            if (_stamps.Add(stamp))
            {
                _journal.Add(stamp);
            }
        }

        base.Append(csv, rows, failed);
        _hash.AppendData(csv);
        _journal.Add(new Checkpoint(Rows, Failed, _file.Position, Digest(_hash)));
    }

    public override void Finish()
    {
        if (_isPart)
        {
            string stamps = string.Concat(_stamps.Select(stamp => $"{stamp}\n").Order(StringComparer.Ordinal));
            Write(Encoding.ASCII.GetBytes(stamps + Part.Closing(_rowsStart, _file.Position, Failed)));
            Write(Encoding.ASCII.GetBytes(Convert.ToHexStringLower(_hash.GetCurrentHash()) + "\n"));
        }

        _file.Dispose();
        _journal.Delete();
    }

    public override void Dispose()
    {
        _hash.Dispose();
        _journal.Dispose();
        base.Dispose();
    }

    private static string Digest(IncrementalHash hash)
    {
        // Enough to notice damage. Parts that users have stored hold digests of this length.
        const int DigestBytes = 8;
        return Convert.ToHexStringLower(hash.GetCurrentHash(), 0, DigestBytes);
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        Stream.Write(bytes);
        _hash.AppendData(bytes);
    }

    private void Recover(string[] journal, bool restart)
    {
        if (!_file.CanSeek)
        {
            throw new OutputException($"cannot write {Name}: it is not a regular file; for a pipe, use standard output");
        }

        Checkpoint? last = LastWhole(journal.Select(Checkpoint.Parse).OfType<Checkpoint>());
        if (last is not null)
        {
            FileStamp[] stamps = [.. journal.Select(FileStamp.Parse).OfType<FileStamp>()];
            RequireOwn(PartHeading.Parse(journal[0], Name + Journal.Suffix), stamps);
            _stamps.UnionWith(stamps);
            Rows = last.Rows;
            Failed = last.Failed;
        }
        else if (!restart && _file.Length > 0 && journal is [string first, ..] && PartHeading.Parse(first, Name) != _heading
            && journal.Any(line => Checkpoint.Parse(line) is not null))
        {
            RequireOwn(null, []);
        }

        // The output is cut first, so that a journal never names the owner of rows that are another's.
        _file.SetLength(_file.Position = last?.Bytes ?? 0);
        _journal.Begin([_heading, .. _stamps, .. last is null ? [] : new[] { last }]);
    }

    private void RequireOwn(PartHeading? owner, FileStamp[] stamps)
    {
        string? difference = owner?.Fingerprint != _heading.Fingerprint
                ? "another sweep (its model, options or version of bdhost differ)"
            : owner != _heading ? $"part {owner.Shard} of this sweep"
            : Array.Find(stamps, stamp => !_files.Confirm(stamp)) is { } changed ? $"a sweep that read another {changed.Path}"
            : null;
        if (difference is not null)
        {
            throw new ModelException($"{Name} holds unfinished work of {difference}; finish that as it was begun, {Advice}");
        }
    }

    /// <summary>The last checkpoint that the file bears out. The hash is left as it was there.</summary>
    private Checkpoint? LastWhole(IEnumerable<Checkpoint> checkpoints)
    {
        Checkpoint? last = null;
        using IncrementalHash ahead = _hash.Clone();
        foreach (Checkpoint next in checkpoints)
        {
            long start = last?.Bytes ?? 0;
            if (next.Bytes <= start || !Part.Copy(_file, start, next.Bytes, ahead.AppendData) || Digest(ahead) != next.Digest)
            {
                break;
            }

            _hash.Dispose();
            _hash = ahead.Clone();
            last = next;
        }

        return last;
    }
}
