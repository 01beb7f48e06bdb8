using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace BdHost.Cli;

/// <summary>A file that only some runs read, as when a param names it.</summary>
/// <param name="Digest">Of its text.</param>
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
internal sealed class SweepFiles(string modelPath)
{
    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(modelPath)) ?? "";
    private readonly OrderedDictionary<string, string> _kept = [];
    private readonly ConcurrentDictionary<string, string> _later = [];
    private readonly List<string> _expected = [];
    private bool _isSealed;

    /// <summary>The files of the first build, and those that later builds are expected to read.</summary>
    public IEnumerable<string> Paths => _kept.Keys.Concat(_expected);

    /// <summary>The files first read after <see cref="Seal"/>, as they come.</summary>
    public ConcurrentQueue<FileStamp> Later { get; } = [];

    public static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    /// <summary>Notes names, from the model's folder, that later builds may read as files.</summary>
    public void Expect(IEnumerable<string> names) => _expected.AddRange(names.Select(name => Path.Combine(_folder, name)));

    /// <summary>Does some work, whose reading of files on this thread goes through here.</summary>
    public T Watch<T>(Func<T> work) => TextFile.ReadThrough(Read, work);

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
        return File.Exists(path) && Digest(TextFile.Read(path).Text) == stamp.Digest;
    }

    private string Read(string path, Func<string> fromDisk)
    {
        string identity = Path.GetFullPath(path);
        if (_kept.TryGetValue(identity, out string? kept))
        {
            return kept;
        }

        string text = fromDisk();
        if (!_isSealed)
        {
            return _kept[identity] = text;
        }

        string digest = Digest(text);
        if (_later.TryAdd(identity, digest))
        {
            string portable = Path.GetRelativePath(_folder, identity).Replace(Path.DirectorySeparatorChar, '/');
            Later.Enqueue(new FileStamp(digest, portable));
        }

        return _later[identity] == digest ? text : throw new ModelException($"{Path.GetFileName(path)} changed during the sweep");
    }
}
