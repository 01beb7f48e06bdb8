using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Fmi;

/// <summary>An FMU's file, checked and described. It is immutable, and opening it runs and writes nothing.</summary>
internal sealed class FmuArchive
{
    private const string DescriptionName = "modelDescription.xml";
    private const string BinariesFolder = "binaries/";
    private const string ResourcesFolder = "resources/";
    private const int MaxEntries = 100_000;
    private const long MaxUnpackedBytes = 1L << 30;
    private const long MaxDescriptionBytes = 128L << 20;
    private const int CopyBufferBytes = 1 << 16;

    // The owner's permission to execute, where ZIP keeps a Unix mode.
    private const int ExecutableAttribute = (int)UnixFileMode.UserExecute << 16;

    private static readonly ConditionalWeakTable<InputFile, FmuArchive> s_opened = [];

    private readonly ArraySegment<byte> _bytes;
    private readonly List<Entry> _entries = [];

    private FmuArchive(InputFile file)
    {
        Path = file.Path;
        _bytes = MemoryMarshal.TryGetArray(file.Bytes, out ArraySegment<byte> bytes) ? bytes : file.Bytes.ToArray();
        using ZipArchive zip = OpenZip();
        if (zip.Entries.Count > MaxEntries)
        {
            throw new ModelException($"it holds {zip.Entries.Count} files, past the limit of {MaxEntries}");
        }

        for (int index = 0; index < zip.Entries.Count; index++)
        {
            ZipArchiveEntry entry = zip.Entries[index];
            if (SafeName(entry.FullName) is { } name)
            {
                _entries.Add(new Entry(name, index, entry.Length, entry.Crc32));
            }
        }

        if (_entries.Exists(entry => entry.Length < 0) || _entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
        {
            throw new ModelException($"unpacked, it would be larger than the limit of {MaxUnpackedBytes >> 20} MB");
        }

        Description = ReadDescription(zip);
    }

    public string Path { get; }

    public ModelDescription Description { get; }

    public bool HasResources => _entries.Exists(entry => entry.IsIn(ResourcesFolder));

    /// <exception cref="ModelException">It is no FMU, is damaged, or is not safe to unpack.</exception>
    public static FmuArchive Open(InputFile file)
    {
        try
        {
            return s_opened.GetValue(file, static file => new FmuArchive(file));
        }
        catch (Exception fault) when (fault is ModelException || IsDamage(fault))
        {
            string reason = fault is ModelException ? fault.Message : $"it is no ZIP archive, or a damaged one ({fault.Message})";
            throw new ModelException($"cannot read the FMU {file.Path}: {reason}", fault);
        }
    }

    /// <summary>The entry that holds an interface's library for this machine.</summary>
    /// <exception cref="ModelException">There is none.</exception>
    public string FindLibrary(FmuInterface kind)
    {
        string[] folders = Platform.Folders(Description.Version);
        string[] wanted = [.. folders.Select(folder => $"{BinariesFolder}{folder}/{kind.Identifier}{Platform.Extension}")];
        if (Array.Find(wanted, name => _entries.Exists(entry => entry.Name == name)) is { } found)
        {
            return found;
        }

        string[] platforms = [.. _entries.Where(entry => entry.IsIn(BinariesFolder)).Select(entry => entry.Name.Split('/'))
            .Where(parts => parts.Length > 2).Select(parts => parts[1]).Distinct().Order(StringComparer.Ordinal)];
        string advice = _entries.Exists(entry => entry.IsIn("sources/"))
            ? "it has sources, so compile those, or ask for an export for this platform"
            : "ask for an export for this platform";
        throw new ModelException(platforms.Intersect(folders).Any()
            ? $"the FMU {Path} lacks {wanted[0]}, which its description names"
            : $"the FMU {Path} has no binary for {folders[0]} (its platforms: {Words.List(platforms)}); {advice}");
    }

    /// <summary>What running a library needs: the files beside it, and the resources.</summary>
    public IEnumerable<Entry> FilesFor(string library)
    {
        string folder = library[..(library.LastIndexOf('/') + 1)];
        return _entries.Where(entry => entry.IsIn(folder) || entry.IsIn(ResourcesFolder) || entry.Name == DescriptionName);
    }

    /// <summary>Writes entries under a folder, as plain files whatever they claim to be, so that none is a link.</summary>
    public void Unpack(IEnumerable<Entry> entries, string folder)
    {
        try
        {
            using ZipArchive zip = OpenZip();
            foreach (Entry entry in entries)
            {
                string path = System.IO.Path.Combine(folder, entry.Name);
                Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
                using FileStream file = File.Create(path);
                Copy(zip, entry, file);
                if (!OperatingSystem.IsWindows() && (zip.Entries[entry.Index].ExternalAttributes & ExecutableAttribute) != 0)
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
                }
            }
        }
        catch (Exception fault) when (fault is ModelException or UnauthorizedAccessException || IsDamage(fault))
        {
            throw new ModelException($"cannot unpack the FMU {Path}: {fault.Message}", fault);
        }
    }

    private static bool IsDamage(Exception fault) =>
        fault is InvalidDataException or IOException or NotSupportedException or ArgumentException;

    /// <summary>An entry's path with forward slashes, or null for a folder.</summary>
    private static string? SafeName(string name)
    {
        string[] parts = name.Split('/', '\\');

        // Windows drops a name's trailing dots and spaces, and a colon there starts a drive or a stream.
        bool escapes = name is ['/' or '\\', ..] or [_, ':', ..] || name.Contains('\0')
            || parts.Any(part => part.StartsWith("..", StringComparison.Ordinal) && part.TrimEnd('.', ' ').Length == 0)
            || (OperatingSystem.IsWindows() && name.Contains(':'));
        return escapes ? throw new ModelException($"its entry \"{name}\" would be written outside the FMU's own folder")
            : parts[^1] is "" or "." ? null
            : string.Join('/', parts.Where(part => part is not ("" or ".")));
    }

    /// <summary>Holds an entry to the length and the checksum that the directory declares.</summary>
    private static void Copy(ZipArchive zip, Entry entry, Stream target)
    {
        using Stream source = zip.Entries[entry.Index].Open();
        var checksum = new Crc32();
        var buffer = new byte[CopyBufferBytes];
        long left = entry.Length;
        for (int count; (count = source.Read(buffer)) > 0 && (left -= count) >= 0;)
        {
            checksum.Append(buffer.AsSpan(0, count));
            target.Write(buffer, 0, count);
        }

        if (left != 0 || checksum.GetCurrentHashAsUInt32() != entry.Checksum)
        {
            throw new ModelException($"its entry \"{entry.Name}\" is damaged or encrypted");
        }
    }

    private ZipArchive OpenZip() => new(new MemoryStream(_bytes.Array!, _bytes.Offset, _bytes.Count, writable: false));

    private ModelDescription ReadDescription(ZipArchive zip)
    {
        Entry? nested = _entries.Find(entry => entry.Name.EndsWith('/' + DescriptionName, StringComparison.Ordinal));
        Entry found = _entries.Find(entry => entry.Name.Equals(DescriptionName, StringComparison.OrdinalIgnoreCase))
            ?? throw new ModelException(nested is null
                ? $"it holds no {DescriptionName}"
                : $"it holds {nested.Name}, which must be at the top; zip the folder's contents, not the folder");
        if (found.Length > MaxDescriptionBytes)
        {
            throw new ModelException($"its {DescriptionName} is larger than the limit of {MaxDescriptionBytes >> 20} MB");
        }

        using var text = new MemoryStream();
        Copy(zip, found, text);
        return DescriptionReader.Read(new InputFile(DescriptionName, text.ToArray()).ToText().Text);
    }

    /// <summary>A file in the archive.</summary>
    internal sealed record Entry(string Name, int Index, long Length, uint Checksum)
    {
        public bool IsIn(string folder) => Name.StartsWith(folder, StringComparison.Ordinal);
    }
}
