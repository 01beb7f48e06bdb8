namespace BdHost.Cli;

/// <summary>An output that is opened at its first byte, so that a writer which fails before that leaves what was there.</summary>
internal sealed class LazyOutputStream(Func<OutputStream> open) : WriteOnlyStream
{
    private OutputStream? _stream;

    /// <summary>Its name, once it is open.</summary>
    public string? Name => _stream?.Name;

    /// <exception cref="OutputException">It cannot be written.</exception>
    public OutputStream Open() => _stream ??= open();

    public override void Write(ReadOnlySpan<byte> buffer) => Open().Write(buffer);

    protected override void Dispose(bool disposing)
    {
        _stream?.Dispose();
        base.Dispose(disposing);
    }
}
