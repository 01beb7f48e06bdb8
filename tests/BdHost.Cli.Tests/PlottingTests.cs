using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using BdHost.Hosting;

namespace BdHost.Cli.Tests;

/// <summary>Reads the SVG, which is made by the same drawing calls as the PNG.</summary>
public sealed partial class PlottingTests
{
    private static readonly CurveStyle s_red = new() { Color = "#fe0102" };
    private static readonly FigureRenderer s_renderer =
        PluginLoader.Load(Path.Combine(AppContext.BaseDirectory, "plugins", "BdHost.Plotting"))
            .Plugins[0].Plugin.CreateRenderer()!;

    [Theory]
    [InlineData(@"$\gamma$ (rad)", "γ (rad)")]
    [InlineData(@"$\omega_{12}^2 / \frac{a+b}{c}$", "ω₁₂² / (a+b)/c")]
    [InlineData(@"$\dot{x}_\mathrm{ref}$", "x\u0307_ref")]
    [InlineData(@"$\ddot\theta$", "θ¨")]
    [InlineData("costs $5", "costs $5")]
    [InlineData("</text><script>&\u0001!", "</text><script>& !")]
    public void ALabelReadsAsMeant(string label, string shown) =>
        Assert.Contains(shown, Elements(Draw(new Figure { YLabel = label }), "text").Select(text => text.Value.Trim()));

    [Fact]
    public void AnAnnotationIsLeftOutIfItIsOutOfViewOrWouldCoverAnEarlierOne()
    {
        XDocument svg = Draw(new Figure
        {
            ShowAxes = false,
            XRange = (0, 1),
            YRange = (0, 1),
            Annotations = [new(0, 0, "first"), new(0, 0, "second"), new(0, 0, "below") { Offset = (0, -15) }, new(2, 0, "far")],
        });
        Assert.Equal(["first", "below"], Elements(svg, "text").Select(text => text.Value.Trim()));
    }

    [Fact]
    public void AMillionPointsAreThinnedButKeepTheirSpike()
    {
        double[] x = [.. Enumerable.Range(0, 1_000_000).Select(i => (double)i)];
        double[] y = new double[x.Length];
        y[654_321] = 1;
        var points = RedLines(new Figure { IsTimePlot = true, Curves = [new Curve(x, y) { Style = s_red }] })
            .SelectMany(line => line).ToList();
        Assert.InRange(points.Count, 3, 10_000);
        Assert.Equal(0.654, (points.MinBy(point => point.Y).X - points[0].X) / (points[^1].X - points[0].X), 0.002);
    }

    [Fact]
    public void AValueThatIsNotFiniteLeavesAGap() => Assert.Equal(
        2, RedLines(new Figure
        {
            Curves =
            [new Curve([0, 1, 2, 3, 4, 5], [0, 1, double.NaN, double.PositiveInfinity, 1, 0]) { Style = s_red }]
        }).Count);

    [Fact]
    public void StairsHoldEachValue()
    {
        var line = Assert.Single(
            RedLines(new Figure { Curves = [new Curve([0, 1], [0, 1]) { Style = s_red with { Stairs = true } }] }));
        Assert.Equal((line[^1].X, line[0].Y), line[^2]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EqualScalesHoldAndARangeMayDescend(bool isImage)
    {
        var line = Assert.Single(RedLines(new Figure
        {
            EqualScales = true,
            XRange = isImage ? (0, 4) : null,
            YRange = isImage ? (3, 0) : null,
            Curves = [new Curve([0, 2], [0, 2]) { Style = s_red }],
        }));
        Assert.Equal(isImage ? 1 : -1, (line[^1].Y - line[0].Y) / (line[^1].X - line[0].X), 0.005);
    }

    [Fact]
    public void AStillShowsTheLastFrame() => Assert.Single(RedLines(new Figure
    {
        Frames = [new Frame(0, [new Curve([0, 1], [0, 1]) { Style = s_red }, new Curve([0, 1], [1, 0]) { Style = s_red }]),
            new Frame(1, [new Curve([0, 1], [1, 1]) { Style = s_red }])],
    }));

    [Theory]
    [InlineData(0, 1, true)]
    [InlineData(1, 0, false)]
    public void TheBestLegendKeepsOffTheData(double first, double last, bool isOnTheLeft)
    {
        XDocument svg = Draw(new Figure { Curves = [new Curve([0, 1], [first, last]) { Label = "line" }] });
        XElement label = Elements(svg, "text").Single(text => text.Value.Trim() == "line");
        Assert.Equal(isOnTheLeft, Numbers((string)label.Attribute("transform")!)[0] < (double)svg.Root!.Attribute("width")! / 2);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1.0000000000000002)]
    [InlineData(-1.7e308, 1.7e308)]
    [InlineData(5e-324, 1e-323)]
    public void ExtremeRangesAreDrawn(double low, double high) =>
        Assert.Single(RedLines(new Figure { Curves = [new Curve([0, 1], [low, high]) { Style = s_red }] }));

    private static XDocument Draw(Figure figure)
    {
        var svg = new MemoryStream();
        s_renderer.Render(figure, "svg", svg);
        return XDocument.Load(new MemoryStream(svg.ToArray()));
    }

    private static IEnumerable<XElement> Elements(XDocument svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static List<List<(double X, double Y)>> RedLines(Figure figure) =>
    [
        .. Elements(Draw(figure), "path").Where(path => (string?)path.Attribute("stroke") == "#FE0102")
            .Select(path => Numbers((string)path.Attribute("d")!).Chunk(2).Select(pair => (pair[0], pair[1])).ToList()),
    ];

    private static double[] Numbers(string text) =>
        [.. Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"-?[\d.]+(e[-+]?\d+)?")]
    private static partial Regex Number();
}
