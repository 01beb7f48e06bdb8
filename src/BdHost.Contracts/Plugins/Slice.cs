namespace BdHost;

/// <summary>Python's <c>start:stop:step</c>, where each part may be absent.</summary>
/// <param name="Start">The first index; a negative one counts from the end.</param>
/// <param name="Stop">The index before which to stop.</param>
/// <param name="Step">The stride.</param>
public sealed record Slice(int? Start = null, int? Stop = null, int? Step = null)
{
    /// <summary>The indices that the slice picks from a sequence of this length.</summary>
    public int[] Indices(int length)
    {
        long step = Step ?? 1;
        if (step == 0)
        {
            throw new ModelException("the step of a slice cannot be zero");
        }

        (long low, long high) = step > 0 ? (0, length) : (-1, length - 1);
        long Bound(int? given, long absent) => given is int i ? Math.Clamp(i < 0 ? (long)i + length : i, low, high) : absent;
        long first = Bound(Start, step > 0 ? low : high);
        long span = Bound(Stop, step > 0 ? high : low) - first;
        var indices = new int[Math.Max(0, (span + step - Math.Sign(step)) / step)];
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = (int)(first + i * step);
        }

        return indices;
    }
}
