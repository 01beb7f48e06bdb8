namespace BdHost;

/// <summary>
/// A display's signal through a run: finely enough to draw, with both sides of each jump. A long run is thinned in a way
/// that keeps each element's peaks.
/// </summary>
public sealed class Recording
{
    private readonly Signal _template;
    private readonly double[][] _elements;

    internal Recording(Signal template, double[] times, double[][] elements)
    {
        _template = template;
        _elements = elements;
        Times = times;
    }

    /// <summary>The time of each sample, never decreasing.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The shape of the signal.</summary>
    public Shape Shape => _template.Shape;

    /// <summary>The samples of one element, counting row by row. They may include NaN.</summary>
    public IReadOnlyList<double> Element(int index) => _elements[index];

    /// <summary>One sample, as a signal of constants of the kind that was recorded.</summary>
    public Signal Sample(int index) => _template.WithElements(Array.ConvertAll(_elements, element => (Expr)element[index]));

    /// <summary>
    /// The samples at up to <paramref name="count"/> evenly spaced times, from first to last: the frames of an animation.
    /// </summary>
    public IReadOnlyList<int> EvenlySpaced(int count)
    {
        var picked = new List<int>();
        for (int frame = 0, sample = 0; frame < count; frame++)
        {
            double due = frame == count - 1 ? Times[^1] : Times[0] + (Times[^1] - Times[0]) * frame / (count - 1);
            while (sample + 1 < Times.Count && Times[sample + 1] <= due)
            {
                sample++;
            }

            if (picked.Count == 0 || picked[^1] != sample)
            {
                picked.Add(sample);
            }
        }

        return picked;
    }
}
