namespace BdHost.Report;

/// <summary>Keeps each curve against time within its share of the page.</summary>
internal static class Thinning
{
    private const int MaxInPage = 400_000;
    private const int MinShare = 4000;
    private const int MaxShare = 100_000;

    /// <summary>The most samples that each of so many curves keeps.</summary>
    public static int Share(int curves) => Math.Clamp(MaxInPage / Math.Max(1, curves), MinShare, MaxShare);

    public static Curve Apply(Curve curve, int curves)
    {
        int count = Math.Min(curve.X.Count, curve.Y.Count);
        if (count <= Share(curves))
        {
            return curve;
        }

        var kept = new CurveRecorder(Share(curves));
        for (int i = 0; i < count; i++)
        {
            kept.Add(curve.X[i], curve.Y[i]);
        }

        return kept.ToCurve() with { Label = curve.Label, Style = curve.Style };
    }
}
