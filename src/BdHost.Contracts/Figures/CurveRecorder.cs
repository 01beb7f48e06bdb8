namespace BdHost;

/// <summary>Gathers a curve against time in bounded memory. When it is full it thins its samples, and keeps the peaks.</summary>
/// <param name="maxSamples">The most samples to keep; at least 2000.</param>
public sealed class CurveRecorder(int maxSamples)
{
    private readonly SampleStore _store = new(width: 1, totalWidth: 1, Math.Max(maxSamples, SampleStore.MinSamples));

    /// <summary>Adds a sample, no earlier than the last.</summary>
    public void Add(double time, double value) => _store.Add(time, [value]);

    /// <summary>The samples that are kept.</summary>
    public Curve ToCurve()
    {
        Recording kept = _store.ToRecording(0.0);
        return new Curve(kept.Times, kept.Element(0));
    }
}
