namespace BdHost.Language;

/// <summary>Python's range.</summary>
internal sealed record IntegerRange(long Start, long Stop, long Step)
{
    public long Count => (long)Int128.Clamp(((Int128)Stop - Start + Step - Math.Sign(Step)) / Step, 0, long.MaxValue);

    public long this[long index] => Start + index * Step;

    public IEnumerable<object?> Items()
    {
        for (long i = 0, count = Count; i < count; i++)
        {
            yield return this[i];
        }
    }
}
