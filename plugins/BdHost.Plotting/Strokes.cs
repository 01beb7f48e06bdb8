using System.Numerics;

namespace BdHost.Plotting;

/// <summary>Turns a curve into as few points as look the same, in pixels from the top left of the axes.</summary>
internal static class Strokes
{
    private const float Resolution = 0.5f;

    // A point far outside the axes is brought this near, which bends nothing visibly and keeps within single precision.
    private const double FarthestShare = 200;

    /// <summary>The unbroken runs of the curve's line. A value that is not finite leaves a gap.</summary>
    public static List<List<Vector2>> Lines(Curve curve, Viewport view, bool isTimePlot) =>
        [.. Runs(curve, view).Select(run => curve.Style.Stairs ? Stairs(run) : run)
            .Select(run => isTimePlot ? Envelope(run) : Spaced(run))];

    /// <summary>The places of the curve's markers, one for each pixel that has any.</summary>
    public static List<Vector2> Marks(Curve curve, Viewport view) =>
        [.. Runs(curve, view).SelectMany(run => run).DistinctBy(point => ((int)point.X, (int)point.Y))];

    private static IEnumerable<List<Vector2>> Runs(Curve curve, Viewport view)
    {
        List<Vector2> run = [];
        for (int i = 0, count = Math.Min(curve.X.Count, curve.Y.Count); i <= count; i++)
        {
            if (i < count && double.IsFinite(curve.X[i]) && double.IsFinite(curve.Y[i]))
            {
                run.Add(new Vector2(
                    Pixels(view.X.Share(curve.X[i]), view.Width), Pixels(1 - view.Y.Share(curve.Y[i]), view.Height)));
            }
            else if (run.Count > 0)
            {
                yield return run;
                run = [];
            }
        }
    }

    private static float Pixels(double share, double length) =>
        (float)(Math.Clamp(share, -FarthestShare, FarthestShare) * length);

    private static List<Vector2> Stairs(List<Vector2> run) =>
        [run[0], .. run.Zip(run.Skip(1)).SelectMany(pair => new[] { new Vector2(pair.Second.X, pair.First.Y), pair.Second })];

    /// <summary>Keeps the first, lowest, highest and last point of each column, so that no spike is lost.</summary>
    private static List<Vector2> Envelope(List<Vector2> run)
    {
        List<Vector2> kept = [];
        for (int first = 0, next; first < run.Count; first = next)
        {
            int low = first;
            int high = first;
            for (next = first + 1; next < run.Count && Math.Abs(run[next].X - run[first].X) < Resolution; next++)
            {
                low = run[next].Y < run[low].Y ? next : low;
                high = run[next].Y > run[high].Y ? next : high;
            }

            kept.AddRange(new[] { first, Math.Min(low, high), Math.Max(low, high), next - 1 }.Distinct().Select(i => run[i]));
        }

        return kept;
    }

    private static List<Vector2> Spaced(List<Vector2> run)
    {
        List<Vector2> kept = [run[0]];
        for (int i = 1; i < run.Count; i++)
        {
            if (i == run.Count - 1 || Vector2.Distance(run[i], kept[^1]) >= Resolution)
            {
                kept.Add(run[i]);
            }
        }

        return kept;
    }
}
