namespace BdHost.Sweeps;

/// <summary>An output could not be written.</summary>
internal sealed class OutputException(string message, Exception? cause = null) : ModelException(message, cause);

/// <summary>An unbuffered stream whose failures name the file and the cause, and which never keeps half of a write.</summary>
internal sealed class OutputStream(Stream inner, string name, bool leaveOpen = false) : WriteOnlyStream
{
    public string Name => name;

    /// <summary>Makes or empties a file, and makes its folder if need be.</summary>
    /// <exception cref="OutputException">It cannot be written.</exception>
    public static OutputStream Create(string path) => new(Open(path, FileMode.Create, FileAccess.Write, FileShare.Read), path);

    /// <summary>Opens a file for writing, unbuffered, and makes its folder if need be.</summary>
    /// <exception cref="OutputException">It cannot be written.</exception>
    public static FileStream Open(string path, FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
            if (Path.GetDirectoryName(path) is { Length: > 0 } folder)
            {
                Directory.CreateDirectory(folder);
            }

            return new FileStream(path, mode, access, share, bufferSize: 0);
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            throw Failure(path, fault);
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        long before = inner.CanSeek ? inner.Position : -1;
        try
        {
            inner.Write(buffer);
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            CutBackTo(before);
            throw Failure(name, fault);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (!leaveOpen)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private static bool IsFailure(Exception fault) => fault is IOException or UnauthorizedAccessException or ArgumentException;

    private static OutputException Failure(string path, Exception fault)
    {
        string reason = fault switch
        {
            _ when Directory.Exists(path) => "it is a folder",
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException => "the file is too large",
            _ => fault.Message.Split(" : '")[0].TrimEnd('.'),
        };
        return new OutputException($"cannot write {path}: {char.ToLowerInvariant(reason[0])}{reason[1..]}", fault);
    }

    /// <summary>A row cut short by a full disk would read as a whole one with a wrong last number.</summary>
    private void CutBackTo(long length)
    {
        try
        {
            if (length >= 0)
            {
                inner.SetLength(length);
            }
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            // A device has no length to set, and the failure to report is the first one.
        }
    }
}
