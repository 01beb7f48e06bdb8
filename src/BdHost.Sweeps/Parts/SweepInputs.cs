using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace BdHost.Sweeps;

/// <summary>A file that only some runs read, as when a param names it.</summary>
/// <param name="Digest">Of its contents.</param>
/// <param name="Path">From the model's folder.</param>
internal sealed record FileStamp(string Digest, string Path)
{
    public static FileStamp? Parse(string line) =>
        line.Split(' ') is ["#", "file", string digest, string path] ? new FileStamp(digest, Uri.UnescapeDataString(path)) : null;

    public override string ToString() => $"# file {Digest} {Uri.EscapeDataString(Path)}";
}

/// <summary>
/// The files that a sweep's model reads. Those of the first build are kept as they were then, so that editing the model does not
/// reach a sweep that is still building it for other values.
/// </summary>
internal sealed class SweepInputs(string modelPath)
{
    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(modelPath)) ?? "";
    private readonly OrderedDictionary<string, InputFile> _kept = [];
    private readonly ConcurrentDictionary<string, string> _later = [];
    private readonly List<string> _expected = [];
    private bool _isSealed;

    /// <summary>The files of the first build, and those that later builds are expected to read.</summary>
    public IEnumerable<string> Paths => _kept.Keys.Concat(_expected);

    /// <summary>The files first read after <see cref="Seal"/>, as they come.</summary>
    public ConcurrentQueue<FileStamp> Later { get; } = [];

    public static string Digest(string text) => Digest(Encoding.UTF8.GetBytes(text));

    /// <summary>Notes names, from the model's folder, that later builds may read as files.</summary>
    public void Expect(IEnumerable<string> names) => _expected.AddRange(names.Select(name => Path.Combine(_folder, name)));

    /// <summary>Does some work, whose reading of files on this thread goes through here.</summary>
    public T Watch<T>(Func<T> work) => InputFile.ReadThrough(Read, work);

    /// <summary>Ends the first build, and gives the digests of its files in the order of reading.</summary>
    public IEnumerable<string> Seal()
    {
        _isSealed = true;
        return _kept.Values.Select(Digest);
    }

    /// <summary>Whether a file is still as an earlier process found it. If so, it must stay so.</summary>
    public bool Confirm(FileStamp stamp)
    {
        string path = Path.GetFullPath(stamp.Path, _folder);
        return File.Exists(path) && Digest(InputFile.Read(path)) == stamp.Digest;
    }

    private static string Digest(ReadOnlySpan<byte> bytes)
    {
        // Parts that users have stored hold digests of this length.
        const int DigestBytes = 16;
        return Convert.ToHexStringLower(SHA256.HashData(bytes), 0, DigestBytes);
    }

    /// <summary>A text has one digest, whatever its encoding and its line ends.</summary>
    private static string Digest(InputFile file) => file.TextOrNull() is { } text ? Digest(text) : Digest(file.Bytes.Span);

    private InputFile Read(string path, Func<InputFile> fromDisk)
    {
        string identity = Path.GetFullPath(path);
        if (_kept.TryGetValue(identity, out InputFile? kept))
        {
            return kept;
        }

        InputFile file = fromDisk();
        if (!_isSealed)
        {
            return _kept[identity] = file;
        }

        string digest = Digest(file);
        if (_later.TryAdd(identity, digest))
        {
            string portable = Path.GetRelativePath(_folder, identity).Replace(Path.DirectorySeparatorChar, '/');
            Later.Enqueue(new FileStamp(digest, portable));
        }

        return _later[identity] == digest ? file : throw new ModelException($"{Path.GetFileName(path)} changed during the sweep");
    }
}
