using System.Text;
using System.Text.Unicode;

namespace BdHost;

/// <summary>
/// A file that a model names, whatever it holds. A parameter of this type takes a path, relative to the model that gives it.
/// </summary>
/// <param name="path">The path, for messages.</param>
/// <param name="bytes">The contents, which must not change afterwards.</param>
public sealed class InputFile(string path, ReadOnlyMemory<byte> bytes)
{
    private const int MaxBytes = 256 << 20;

    [ThreadStatic]
    private static Func<string, Func<InputFile>, InputFile>? s_reader;

    /// <summary>The path, for messages.</summary>
    public string Path { get; } = path;

    /// <summary>The contents.</summary>
    public ReadOnlyMemory<byte> Bytes { get; } = bytes;

    /// <summary>Reads a file.</summary>
    /// <exception cref="ModelException">It is missing, unreadable or too large.</exception>
    public static InputFile Read(string path)
    {
        InputFile FromDisk() => new(path, ReadBytes(path));
        try
        {
            return s_reader is null ? FromDisk() : new InputFile(path, s_reader(path, FromDisk).Bytes);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = fault is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : Directory.Exists(path) ? "it is a folder" : fault.Message;
            throw new ModelException($"cannot read {path}: {reason}", fault);
        }
    }

    /// <summary>The contents as text, in whichever encoding they were saved.</summary>
    /// <exception cref="ModelException">They are not text.</exception>
    public TextFile ToText() => new(Path, TextOrNull() ?? throw new ModelException($"{Path} is not a text file"));

    /// <summary>
    /// Does some work, in which each file that this thread reads comes from <paramref name="reader"/>, given its path and a way
    /// to read the disk. It is ambient because plugins read files too.
    /// </summary>
    internal static T ReadThrough<T>(Func<string, Func<InputFile>, InputFile> reader, Func<T> work)
    {
        var outer = s_reader;
        s_reader = reader;
        try
        {
            return work();
        }
        finally
        {
            s_reader = outer;
        }
    }

    internal string? TextOrNull()
    {
        // A logger that reserves its file's space leaves zeros after what it wrote.
        string text = Decode(Bytes.Span).TrimEnd('\0');
        return text.Contains('\0') ? null : text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private static ReadOnlyMemory<byte> ReadBytes(string path)
    {
        if (OperatingSystem.IsWindows() && IsOnAnotherMachine(path))
        {
            throw new IOException("a model cannot reach the network; copy the file, or map the share to a drive");
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

        // Only the length that the file declares is read, so a device or a pipe cannot feed the reader for ever.
        long length = file.CanSeek ? file.Length : throw new IOException("it is not a regular file");
        if (length > MaxBytes)
        {
            throw new IOException($"it is larger than the limit of {MaxBytes >> 20} MB");
        }

        var bytes = new byte[length];
        return bytes.AsMemory(0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    // Windows opens \\host\share, and its \\?\ and \??\ spellings, by connecting to the host with the user's credentials.
    private static bool IsOnAnotherMachine(string path) => System.IO.Path.GetFullPath(path) is ['\\', '\\' or '?', ..];

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => Windows1252(),
        };
        return encoding.GetString(bytes);
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
