namespace BdHost.Sweeps;

/// <summary>Where a sweep's CSV goes. This kind is a stream, which cannot be resumed.</summary>
internal class SweepOutput(OutputStream stream) : IDisposable
{
    public string Name => Stream.Name;

    /// <summary>How many rows it holds, an earlier process's included.</summary>
    public long Rows { get; protected set; }

    /// <summary>How many of those tell of a failure.</summary>
    public long Failed { get; protected set; }

    protected OutputStream Stream { get; } = stream;

    /// <summary>Writes the CSV header, unless it is there.</summary>
    public virtual void Begin(ReadOnlySpan<byte> header) => Stream.Write(header);

    public virtual void Append(ReadOnlySpan<byte> csv, int rows, int failed)
    {
        Stream.Write(csv);
        Rows = Rows + rows;
        Failed = Failed + failed;
    }

    /// <summary>Notes that every row has been given.</summary>
    public virtual void Finish()
    {
    }

    public virtual void Dispose() => Stream.Dispose();
}
