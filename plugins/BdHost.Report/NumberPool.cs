using System.Runtime.InteropServices;

namespace BdHost.Report;

/// <summary>All the numbers of a page's plots, end to end, so that the page can use them without parsing any.</summary>
internal sealed class NumberPool
{
    // A shorter list takes less time to store again than to look for.
    private const int ShortestShared = 64;

    private readonly List<double> _numbers = [];
    private readonly Dictionary<int, List<int>> _startsByLength = [];

    /// <summary>As little-endian doubles, which are exact, shorter than their digits, and can hold a NaN.</summary>
    public ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_numbers));

    /// <summary>Stores some numbers, and gives the position of the first.</summary>
    public int Add(ReadOnlySpan<double> values)
    {
        _numbers.AddRange(values);
        return _numbers.Count - values.Length;
    }

    /// <summary>As <see cref="Add"/>, but a long list that is there already, such as the times, is not repeated.</summary>
    public int Share(ReadOnlySpan<double> values)
    {
        if (values.Length < ShortestShared)
        {
            return Add(values);
        }

        List<int> starts = CollectionsMarshal.GetValueRefOrAddDefault(_startsByLength, values.Length, out _) ??= [];
        foreach (int start in starts)
        {
            if (Bytes[(start * sizeof(double))..].StartsWith(MemoryMarshal.AsBytes(values)))
            {
                return start;
            }
        }

        starts.Add(Add(values));
        return starts[^1];
    }
}
