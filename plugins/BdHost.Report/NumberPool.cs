using System.Runtime.InteropServices;

namespace BdHost.Report;

/// <summary>
/// All the numbers of a page's plots, end to end, so that the page can use them without parsing any. It refers to the lists that
/// it is given, and copies them only once, into the page or the reply.
/// </summary>
internal sealed class NumberPool
{
    // A shorter list takes less time to store again than to look for.
    private const int ShortestShared = 64;

    private readonly List<double[]> _lists = [];
    private readonly Dictionary<int, List<Stored>> _sharedByLength = [];
    private int _count;

    public int ByteCount => _count * sizeof(double);

    /// <summary>Adds a list, and gives the position of its first number.</summary>
    public int Add(double[] values)
    {
        _lists.Add(values);
        _count += values.Length;
        return _count - values.Length;
    }

    /// <summary>As <see cref="Add"/>, but a long list that is there already, such as the times, is not repeated.</summary>
    public int Share(double[] values)
    {
        if (values.Length < ShortestShared)
        {
            return Add(values);
        }

        List<Stored> alike = CollectionsMarshal.GetValueRefOrAddDefault(_sharedByLength, values.Length, out _) ??= [];
        if (alike.Find(stored => BytesOf(stored.Values).SequenceEqual(BytesOf(values))) is { } same)
        {
            return same.Start;
        }

        alike.Add(new Stored(values, Add(values)));
        return alike[^1].Start;
    }

    /// <summary>Writes them as little-endian doubles, which are exact, shorter than their digits, and can hold a NaN.</summary>
    public void CopyTo(Span<byte> bytes)
    {
        foreach (double[] list in _lists)
        {
            BytesOf(list).CopyTo(bytes);
            bytes = bytes[(list.Length * sizeof(double))..];
        }
    }

    public string ToBase64()
    {
        var bytes = new byte[ByteCount];
        CopyTo(bytes);
        return Convert.ToBase64String(bytes);
    }

    private static ReadOnlySpan<byte> BytesOf(ReadOnlySpan<double> values) => MemoryMarshal.AsBytes(values);

    private sealed record Stored(double[] Values, int Start);
}
