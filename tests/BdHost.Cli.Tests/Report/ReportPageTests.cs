namespace BdHost.Cli.Tests;

/// <summary>The page as a reader uses it. Every test also checks that it logs and requests nothing.</summary>
public sealed class ReportPageTests(Chromium chromium) : Sandbox, IClassFixture<Chromium>
{
    private const string Plot = "#figures .stage", Axes = ".u-over", Curves = ".u-wrap > canvas", Diagram = "#diagram .stage";
    private const string Line = """
        k = param(2)
        k * TIME() >> SCOPE(labels=["y"], styles=["#ff0000"])
        experiment(T=10)
        """;

    [BrowserFact]
    public async Task APlotZoomsByMouseAndByKeys()
    {
        await using OpenReport report = await Open(Line);
        AssertNear([0, 10, -1, 21], await report.View(), 1e-6);
        await report.Drag(Axes, (0.2, 0.5), (0.4, 0.5));
        AssertNear([2, 4, 3.8, 8.2], await report.View(), 0.1);
        await report.Press(Plot, "0", "+");
        AssertNear([5 - 10 / 3.0, 5 + 10 / 3.0], (await report.View())[..2], 1e-6);
        await report.Page.Keyboard.DownAsync("Shift");
        await report.Press(Plot, "ArrowRight");
        await report.Page.Keyboard.UpAsync("Shift");
        AssertNear([7 / 3.0, 9], (await report.View())[..2], 1e-6);
        await report.Page.ClickAsync(Axes, new() { Count = 2 });
        AssertNear([0, 10, -1, 21], await report.View(), 1e-6);
    }

    [BrowserFact]
    public async Task TheCursorReadsTheCurve()
    {
        await using OpenReport report = await Open(Line);
        await report.Press(Plot, "ArrowLeft");
        Assert.Equal(["t = 10"], await report.Texts("#figures .tip h3"));
        Assert.Equal(["y=20"], await report.Rows("#figures .tip"));
        await report.PointAt(Axes, 0.3, 0.5);
        string reading = (await report.Texts("#figures .tip td")).Single();
        Assert.Equal(6, double.Parse(reading, System.Globalization.CultureInfo.InvariantCulture), 0.1);
    }

    [BrowserFact]
    public async Task ACurveHasItsColourAndTheLegendHidesIt()
    {
        await using OpenReport report = await Open(Line);
        AssertNear([0, 1, 1 / 22.0, 21 / 22.0], await report.Painted(Curves, 255, 0, 0), 0.01);
        await report.Press(".legend button", "Enter");
        Assert.Empty(await report.Painted(Curves, 255, 0, 0));
    }

    [BrowserFact]
    public async Task BlackIsLightInTheDarkTheme()
    {
        await using OpenReport report = await Open("TIME() >> SCOPE(styles=[\"#000000\"])");
        Assert.NotEmpty(await report.Painted(Curves, 0, 0, 0));
        await report.Press("#theme", "Enter");
        Assert.Empty(await report.Painted(Curves, 0, 0, 0));
        Assert.NotEmpty(await report.Painted(Curves, 235, 235, 235));
    }

    [BrowserFact]
    public async Task ACircleStaysRoundWhenZoomed()
    {
        await using OpenReport report = await Open("""
            TIME() >> FUNCTION(lambda t: np.array([math.cos(t), math.sin(t)])) >> SCOPEXY1(style="#ff0000")
            experiment(T=7)
            """);
        double[] size = await report.Ask<double[]>(
            "s => ['clientWidth', 'clientHeight'].map(p => document.querySelector(s)[p])", Axes);
        double[] painted = await report.Painted(Curves, 255, 0, 0);
        Assert.Equal((painted[1] - painted[0]) * size[0], (painted[3] - painted[2]) * size[1], 3.0);
        await report.PointAt(Axes, painted[1], 0.5);
        Assert.Matches(@"^X=(1|0\.99\d*)$", (await report.Rows("#figures .tip"))[0]);
        await report.Drag(Axes, (0.4, 0.1), (0.5, 0.6));
        double[] view = await report.View();
        Assert.Equal(1.1, view[3] - view[2], 0.03);
        Assert.Equal(size[0] / size[1], (view[1] - view[0]) / (view[3] - view[2]), 0.01);
    }

    [BrowserFact]
    public async Task AVehicleIsScrubbedAndPlayed()
    {
        await using OpenReport report = await Open("""
            TIME() >> FUNCTION(lambda t: np.array([5 * t, 0, 0])) >> VEHICLEPLOT(size=1, scale=[-5, 15, -5, 5])
            experiment(T=2)
            """);
        async Task<double> Place() => -5 + 20 * (await report.Painted(".overlay", 0xe8, 0x83, 0x3a))[..2].Average();
        Assert.Equal(10, await Place(), 0.6);
        await report.Press(".player input", "Home");
        Assert.Equal(["t = 0"], await report.Texts(".player output"));
        Assert.Equal(0, await Place(), 0.6);
        await report.Page.ClickAsync(".player input");
        Assert.Equal(5, await Place(), 0.7);
        await report.Press(Plot, "Space");
        await report.Page.WaitForFunctionAsync("() => document.querySelector('.player output').value === 't = 2'");
        Assert.Equal(10, await Place(), 0.6);
        Assert.Equal(["Play"], await report.Texts(".player button"));
    }

    [BrowserFact]
    public async Task NamesStayText()
    {
        await using OpenReport report = await Open(
            """
            a = CONSTANT(1, name="</script><i>") >> GAIN(2, name="<!--<script>") >> GAIN(3, name="{{script}}")
            a >> SCOPE(name="<script>", labels=["<img src=x>"], loc="upper left")
            watch(**{"<i>&amp;": a})
            """,
            "&lt;{{data}}.bds");
        await report.Press(Diagram, "ArrowRight");
        Assert.Equal(["</script><i>"], await report.Texts("#diagram .tip h3"));
        await report.Press(Plot, "ArrowRight");
        Assert.Equal(["<img src=x>=6"], await report.Rows("#figures .tip"));
        Assert.Equal(["</script><i>", "<!--<script>", "{{script}}", "<script>"], await report.Texts(".block .name"));
        Assert.Equal(["<script>", "<i>&amp;"], await report.Texts("#figures .bar h3"));
        Assert.Equal(["&lt;{{data}}.bds"], await report.Texts("h1"));
        Assert.Contains("<i>&amp;=6", await report.Rows("#tables"));
        Assert.Empty(await report.Texts("i, img, script ~ script ~ script"));
    }

    [BrowserFact]
    public async Task AFailedRunIsPartialAndPlotsWhatWasWatched()
    {
        await using OpenReport report = await Open(
            """
            limit = param(2)
            watch(root=TIME() >> FUNCTION(lambda t: np.sqrt(limit - t), name="root"))
            experiment(dt=1, solver="rk4")
            """,
            status: 1);
        Assert.Contains("partial", (await report.Texts(".notice.error h3")).Single());
        Assert.Contains("'root'", (await report.Texts(".notice.error li"))[0]);
        AssertNear([0, 3], (await report.View())[..2], 0);
        Assert.Superset(new HashSet<string> { "limit=2", "Solver=rk4", "Rows=3" }, (await report.Rows("#tables")).ToHashSet());
    }

    private static void AssertNear(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private Task<OpenReport> Open(string script, string file = "model.bds", int status = 0)
    {
        Outcome outcome = Bdhost("run", Write(file, script), "--no-plots", "--report", At("page.html"));
        Assert.True(outcome.Status == status, outcome.Error);
        return chromium.Open(At("page.html"));
    }
}
