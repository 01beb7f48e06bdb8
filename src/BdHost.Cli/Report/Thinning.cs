using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Keeps a curve against time within its share of the page, with its peaks, as the kernel keeps a display's.</summary>
/// <param name="curves">How many curves share the page.</param>
internal sealed class Thinning(int curves)
{
    private const int MostInPage = 400_000;

    private readonly SampleStore _store = new(width: 1, totalWidth: 1, Share(curves));

    /// <summary>The most samples that each of so many curves keeps.</summary>
    public static int Share(int curves) => Math.Clamp(MostInPage / Math.Max(1, curves), 4000, 100_000);

    public static Curve Apply(Curve curve, int curves)
    {
        int count = Math.Min(curve.X.Count, curve.Y.Count);
        if (count <= Share(curves))
        {
            return curve;
        }

        var thinning = new Thinning(curves);
        for (int i = 0; i < count; i++)
        {
            thinning.Add(curve.X[i], curve.Y[i]);
        }

        return thinning.ToCurve() with { Label = curve.Label, Style = curve.Style };
    }

    public void Add(double time, double value) => _store.Add(time, [value]);

    public Curve ToCurve()
    {
        Recording kept = _store.ToRecording(0.0);
        return new Curve(kept.Times, kept.Element(0));
    }
}
