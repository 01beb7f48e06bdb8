using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost;

/// <summary>
/// One display's samples, in bounded memory. When full it keeps, of each stretch of time, the samples that hold peaks.
/// </summary>
internal sealed class SampleStore
{
    public const int MinSamples = 2000;

    private const int MaxNumbers = 4_000_000;

    /// <summary>A page stays off the large object heap, whose collections would cost a short run more than its steps.</summary>
    private const int MaxNumbersInPage = 8192;

    /// <summary>Peaks are kept for so few numbers of a wide sample that this many samples remain for each.</summary>
    private const int MinSamplesPerPeaked = 16;

    // Each sample is a row of a page: its time, and then its numbers.
    private readonly List<double[]> _pages = [];
    private readonly int _rowLength;
    private readonly int _pageShift;
    private readonly int _capacity;

    /// <param name="width">The numbers in a sample.</param>
    /// <param name="totalWidth">The numbers in a sample of all displays, which share the memory.</param>
    /// <param name="maxSamples">The most to keep, however much memory there is.</param>
    public SampleStore(int width, int totalWidth, int maxSamples = 250_000)
    {
        Width = width;
        _rowLength = 1 + width;
        _pageShift = BitOperations.Log2((uint)(MaxNumbersInPage / _rowLength));
        _capacity = Math.Clamp(MaxNumbers / (totalWidth + 1), MinSamples, maxSamples);
    }

    public int Width { get; }

    public int Count { get; private set; }

    /// <summary>The length of the stretches to which it was last thinned, within which only peaks last; or zero.</summary>
    public double Resolution { get; private set; }

    public void Add(double time, ReadOnlySpan<double> values)
    {
        if (Count == _capacity)
        {
            Thin();
        }

        if (Count >> _pageShift == _pages.Count)
        {
            _pages.Add(new double[_rowLength << _pageShift]);
        }

        Span<double> row = Row(Count++);
        row[0] = time;
        for (int element = 0; element < values.Length; element++)
        {
            row[1 + element] = values[element];
        }
    }

    public void DropAfter(double time)
    {
        while (Count > 0 && Row(Count - 1)[0] > time)
        {
            Count--;
        }
    }

    public Recording ToRecording(Signal template)
    {
        var columns = new double[_rowLength][];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = new double[Count];
        }

        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            for (int column = 0; column < row.Length; column++)
            {
                columns[column][i] = row[column];
            }
        }

        return new Recording(template, columns[0], columns[1..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int index) =>
        _pages[index >> _pageShift].AsSpan((index & ((1 << _pageShift) - 1)) * _rowLength, _rowLength);

    /// <summary>Leaves at most half: of each stretch the first sample, and the lowest and highest of each number.</summary>
    private void Thin()
    {
        int peaked = Math.Min(Width, _capacity / MinSamplesPerPeaked);
        Resolution = (Row(Count - 1)[0] - Row(0)[0]) / (_capacity / 2 / (2 * peaked + 1));
        var peaks = new Peaks[peaked];
        var isKept = new bool[Count];
        int kept = 0;
        for (int start = 0, end; start < Count; start = end)
        {
            end = FindPeaks(start, peaks);
            isKept[start] = true;
            foreach (Peaks found in peaks)
            {
                isKept[found.LowestAt] = isKept[found.HighestAt] = true;
            }

            for (int i = start; i < end; i++)
            {
                if (isKept[i])
                {
                    Row(i).CopyTo(Row(kept++));
                }
            }
        }

        Count = kept;
    }

    /// <summary>Goes through the stretch that begins with a sample, and gives the first sample after it.</summary>
    private int FindPeaks(int start, Span<Peaks> peaks)
    {
        ReadOnlySpan<double> row = Row(start);
        for (int element = 0; element < peaks.Length; element++)
        {
            peaks[element] = new Peaks(row[1 + element], row[1 + element], start, start);
        }

        double latest = row[0] + Resolution;
        int next = start + 1;
        for (; next < Count && (row = Row(next))[0] <= latest; next++)
        {
            for (int element = 0; element < peaks.Length; element++)
            {
                ref Peaks found = ref peaks[element];
                double value = row[1 + element];
                if (value < found.Lowest)
                {
                    found.Lowest = value;
                    found.LowestAt = next;
                }
                else if (value > found.Highest)
                {
                    found.Highest = value;
                    found.HighestAt = next;
                }
            }
        }

        return next;
    }

    private record struct Peaks(double Lowest, double Highest, int LowestAt, int HighestAt);
}
