using System.Runtime.InteropServices;

namespace BdHost;

/// <summary>
/// One display's samples, in bounded memory. When full it keeps, of each stretch of time, the samples that hold peaks.
/// </summary>
/// <param name="width">The numbers in a sample.</param>
/// <param name="totalWidth">The numbers in a sample of all displays, which share the memory.</param>
/// <param name="mostSamples">The most to keep, however much memory there is.</param>
internal sealed class SampleStore(int width, int totalWidth, int mostSamples = 250_000)
{
    public const int FewestSamples = 2000;

    private const int MostNumbers = 4_000_000;

    private readonly int _capacity = Math.Clamp(MostNumbers / (totalWidth + 1), FewestSamples, mostSamples);
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];

    public int Width { get; } = width;

    public int Count => _times.Count;

    public void Add(double time, ReadOnlySpan<double> values)
    {
        if (Count == _capacity)
        {
            Thin();
        }

        _times.Add(time);
        _values.AddRange(values);
    }

    public void DropAfter(double time) => Truncate(_times.FindLastIndex(kept => kept <= time) + 1);

    public Recording ToRecording(Signal template)
    {
        ReadOnlySpan<double> values = CollectionsMarshal.AsSpan(_values);
        var elements = new double[Width][];
        for (int element = 0; element < Width; element++)
        {
            double[] samples = elements[element] = new double[Count];
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = values[i * Width + element];
            }
        }

        return new Recording(template, [.. _times], elements);
    }

    private void Truncate(int count)
    {
        CollectionsMarshal.SetCount(_times, count);
        CollectionsMarshal.SetCount(_values, count * Width);
    }

    private void Thin()
    {
        int peaked = Math.Min(Width, _capacity / 16);
        double stretch = (_times[^1] - _times[0]) / (_capacity / 2 / (2 * peaked + 1));
        var keep = new bool[Count];
        for (int start = 0, end; start < Count; start = end)
        {
            for (end = start + 1; end < Count && _times[end] <= _times[start] + stretch;)
            {
                end++;
            }

            keep[start] = true;
            for (int element = 0; element < peaked; element++)
            {
                (int lowest, int highest) = (start, start);
                for (int i = start + 1; i < end; i++)
                {
                    lowest = _values[i * Width + element] < _values[lowest * Width + element] ? i : lowest;
                    highest = _values[i * Width + element] > _values[highest * Width + element] ? i : highest;
                }

                keep[lowest] = keep[highest] = true;
            }
        }

        Span<double> values = CollectionsMarshal.AsSpan(_values);
        int kept = 0;
        for (int i = 0; i < keep.Length; i++)
        {
            if (keep[i])
            {
                _times[kept] = _times[i];
                values.Slice(i * Width, Width).CopyTo(values[(kept++ * Width)..]);
            }
        }

        Truncate(kept);
    }
}
