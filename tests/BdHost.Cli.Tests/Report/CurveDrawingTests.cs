namespace BdHost.Cli.Tests;

/// <summary>How the page draws curves and text on its canvases.</summary>
public sealed class CurveDrawingTests(Chromium chromium) : Sandbox, IClassFixture<Chromium>
{
    [BrowserFact]
    public async Task AViewInSpaceNamesItsAxesAndNoLineStraysByThePointsThatItSkips()
    {
        string model = Write("m.bds", "CONSTANT(np.zeros(6)) >> ARMPLOT(Puma560())");
        Assert.Equal(0, Bdhost("run", model, "--no-plots", "--report", At("page.html")).Status);
        await using OpenReport page = await chromium.Open(At("page.html"));
        string[] written = await page.Ask<string[]>("""
            async () => {
              const texts = [];
              CanvasRenderingContext2D.prototype.fillText = text => texts.push(text);
              document.getElementById("theme").click();
              await new Promise(requestAnimationFrame);
              return texts;
            }
            """);
        Assert.Superset(new HashSet<string> { "x (m)", "y (m)", "z (m)", "0", "0.5" }, written.ToHashSet());

        // A circle, a line that doubles back on itself, and a level line with one spike.
        double[] strayAndKept = await page.Ask<double[]>("""
            () => {
              const shapes = [t => [90 * Math.cos(7 * t), 90 * Math.sin(7 * t)], t => [3, 200 * Math.sin(9 * t)],
                t => [400 * t, t === 0.5 ? 40 : 0]];
              const distance = ([x, y], [ax, ay, bx, by]) => {
                const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
                const share = clamp(along || 0, 0, 1);
                return Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
              };
              const results = shapes.map(shape => {
                const points = Array.from({ length: 2001 }, (_, i) => shape(i / 2000)), kept = straightened(points.flat());
                const segments = Array.from({ length: kept.length / 2 - 1 }, (_, i) => kept.slice(2 * i, 2 * i + 4));
                return [largest(points, point => smallest(segments, segment => distance(point, segment))), segments.length];
              });
              return [0, 1].map(figure => largest(results, result => result[figure]));
            }
            """);
        Assert.InRange(strayAndKept[0], 0, 0.3);
        Assert.InRange(strayAndKept[1], 10, 200);
    }
}
