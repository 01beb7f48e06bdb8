using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace BdHost.Sweeps;

/// <summary>The first line of a part, and of a journal: whose rows these are.</summary>
/// <param name="Fingerprint">A digest of all that decides the sweep's rows.</param>
/// <param name="Shard">Which share of them.</param>
/// <param name="Runs">How many the whole sweep has.</param>
internal sealed record PartHeading(string Fingerprint, Shard Shard, long Runs)
{
    public const string Opening = "# bdhost sweep format ";
    private const string Format = "1";

    /// <summary>Null if the line is no heading.</summary>
    /// <exception cref="ModelException">It is of another format.</exception>
    public static PartHeading? Parse(string line, string path) =>
        !line.StartsWith(Opening, StringComparison.Ordinal) ? null : line[Opening.Length..].Split(' ') switch
        {
            [Format, "fingerprint", string fingerprint, "part", string part, "runs", string runs]
                when (Shard.Parse(part), Part.Number(runs)) is ({ } shard, long total) =>
                new PartHeading(fingerprint, shard, total),
            [not Format and var other, _, ..] =>
                throw new ModelException($"{path} is in format {other}, but this version of bdhost reads format {Format}"),
            _ => null,
        };

    public override string ToString() => $"{Opening}{Format} fingerprint {Fingerprint} part {Shard} runs {Runs}";
}

/// <summary>A finished and undamaged part of a sweep. docs/sweeps.md gives the format.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Heading">Its first line.</param>
/// <param name="RowsStart">The offset of its first row, after the CSV header.</param>
/// <param name="RowsEnd">The offset after its last.</param>
/// <param name="Failed">How many of its runs failed.</param>
/// <param name="Files">What its runs read, besides the files in the fingerprint.</param>
internal sealed record Part(string Path, PartHeading Heading, long RowsStart, long RowsEnd, long Failed, FileStamp[] Files)
{
    private const int LongestLine = 256;
    private const int DigestLength = 64;

    /// <summary>The last line, up to the digest of all that comes before that digest.</summary>
    public static string Closing(long rowsStart, long rowsEnd, long failed) =>
        $"# end rows {rowsStart} {rowsEnd} failed {failed} sha256 ";

    public static long? Number(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : null;

    /// <summary>The heading of a file; null if it has none.</summary>
    public static PartHeading? HeadingOf(string path)
    {
        using FileStream file = Open(path);
        return PartHeading.Parse(Text(file, 0, LongestLine).Split('\n')[0], path);
    }

    /// <exception cref="ModelException">The file is no part, or is unfinished or damaged.</exception>
    public static Part Read(string path)
    {
        using FileStream file = Open(path);
        string start = Text(file, 0, LongestLine);
        PartHeading heading = PartHeading.Parse(start.Split('\n')[0], path) ?? throw new ModelException(
            file.Length == 0 ? $"{path} is empty; run its sweep again to finish it"
            : start.Replace("\0", "").Contains(PartHeading.Opening, StringComparison.Ordinal) ? Changed(path)
            : $"{path} is not a part of a sweep that was split into shards");
        if (Text(file, Math.Max(0, file.Length - LongestLine), LongestLine).Split('\n') is not [.., string last, ""]
            || last.Split(' ')
                is not ["#", "end", "rows", string from, string to, "failed", string failures, "sha256", string digest])
        {
            throw new ModelException($"{path} is unfinished or cut short; run part {heading.Shard} again to finish it");
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Copy(file, 0, file.Length - DigestLength - 1, hash.AppendData);
        long closing = file.Length - last.Length - 1;
        if (digest != Convert.ToHexStringLower(hash.GetCurrentHash())
            || (Number(from), Number(to), Number(failures)) is not (long rowsStart, long rowsEnd, long failed)
            || rowsStart > rowsEnd || rowsEnd > closing)
        {
            throw new ModelException(Changed(path));
        }

        FileStamp[] files = [.. Text(file, rowsEnd, closing - rowsEnd).Split('\n').Select(FileStamp.Parse).OfType<FileStamp>()];
        return new Part(path, heading, rowsStart, rowsEnd, failed, files);
    }

    /// <summary>Gives a stretch of a file, in pieces. False if the file ends first.</summary>
    public static bool Copy(FileStream file, long start, long end, Action<ReadOnlySpan<byte>> take)
    {
        const int MaxPieceBytes = 64 * 1024;
        var buffer = new byte[Math.Clamp(end - start, 1, MaxPieceBytes)];
        file.Position = start;
        while (file.Position < end
            && file.Read(buffer, 0, (int)Math.Min(buffer.Length, end - file.Position)) is var count and > 0)
        {
            take(buffer.AsSpan(0, count));
        }

        return file.Position == end;
    }

    /// <summary>Writes the rows, after the CSV header if this is the first part.</summary>
    public void CopyTo(Stream output)
    {
        using FileStream file = Open(Path);
        if (!Copy(file, Heading.Shard.Index == 0 ? Heading.ToString().Length + 1 : RowsStart, RowsEnd, output.Write))
        {
            throw new ModelException(Changed(Path));
        }
    }

    private static string Changed(string path) =>
        $"{path} has been changed since it was written; delete it and run that part again";

    private static FileStream Open(string path)
    {
        FileStream file = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0)
            : throw new ModelException(
                $"cannot read {path}: {(Directory.Exists(path) ? "it is a folder" : "there is no such file")}");
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new ModelException($"{path} is not a regular file");
        }

        return file;
    }

    private static string Text(FileStream file, long start, long length)
    {
        var text = new StringBuilder();
        Copy(file, start, start + length, bytes => text.Append(Encoding.Latin1.GetString(bytes)));
        return text.ToString();
    }
}
