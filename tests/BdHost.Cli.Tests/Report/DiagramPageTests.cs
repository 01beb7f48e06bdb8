using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

/// <summary>The diagram as a reader sees it, in the report and on the live page.</summary>
public sealed class DiagramPageTests(Chromium chromium) : Sandbox, IClassFixture<Chromium>
{
    private const string Diagram = "#diagram .stage";
    private const string Loop = """
        error = SUM("+-", name="error")
        plant = LTI_SISO(1, [1, 1], name="plant")
        view = SCOPE(nin=2, name="view")
        connect(STEP(name="demand"), error[0], view[1])
        connect(error >> GAIN(10, name="gain"), plant)
        connect(plant, error[1], view[0])
        """;

    private const string Nested = """
        k = param(2)
        def inner():
            scale = GAIN(k)
            INPORT(1, name="in") >> scale >> OUTPORT(1, name="out")
        def outer():
            core = SUBSYSTEM(inner)
            INPORT(1, name="in") >> core >> OUTPORT(1, name="out")
        box = SUBSYSTEM(outer)
        TIME(name="clock") >> box >> SCOPE(name="view")
        """;

    [BrowserFact]
    public async Task TheForwardPathIsStraightAndTheSensorFacesBackUnderIt()
    {
        await using OpenReport report = await Open("""
            K = param(4)
            disturbance = STEP(T=3)
            demand = STEP(T=1)
            plant = LTI_SISO([2, 0], [1, -0.5, 0, K])
            sensor = plant >> LTI_SISO(1, [0.02, 1])
            error = demand - sensor
            gain = K * error
            drive = gain + disturbance
            plant[0] = drive
            view = SCOPE(nin=2)
            connect(plant, view[0])
            connect(demand, view[1])
            """);
        Dictionary<string, double[]> at = await Middles(report);
        double[][] forward = [at["demand"], at["error"], at["gain"], at["drive"], at["plant"]];
        Assert.All(forward.Zip(forward[1..]), pair => Assert.True(pair.First[0] < pair.Second[0]));
        Assert.Single(forward.Select(middle => middle[1]).Distinct());
        Assert.InRange(at["sensor"][0], at["error"][0], at["plant"][0]);
        Assert.True(at["disturbance"][1] < at["plant"][1] && at["plant"][1] < at["sensor"][1]);
        Assert.Equal(["+", "−", "+", "+"], await report.Texts(".as-circle .sign"));
        Assert.Equal(["K", "gain", "K = 4"], await report.Texts(".as-triangle text"));
        Assert.Equal(["2 s", "s3 − 0.5 s2 + K", "1", "0.02 s + 1"], await report.Texts(".continuous .formula"));
        Assert.Equal(["3", "2"], await report.Texts(".raised"));
        Assert.Equal(0, await CountMisplacedWires(report));
    }

    [BrowserFact]
    public async Task ACascadeIsReadFromItsDemandAlthoughTheLoadIsWrittenFirst()
    {
        await using OpenReport report = await Open("""
            speed = LTI_SISO(20, [1, 0.1])
            angle = speed >> INTEGRATOR()
            burden = STEP(T=2)
            demand = RAMP()
            outer = 5 * (demand - angle)
            inner = (outer - speed) >> LTI_SISO([2, 4], [1, 0])
            speed[0] = inner - burden
            watch(angle=angle)
            """);
        Dictionary<string, double[]> at = await Middles(report);
        IEnumerable<string> inLine = at.Keys.Where(name => at[name][1] == at["angle"][1]).OrderBy(name => at[name][0]);
        Assert.Equal(["demand", "outer", "inner", "speed", "angle"], inLine);
    }

    [BrowserFact]
    public async Task BlocksThatArithmeticAddsShowNoNames()
    {
        await using OpenReport report = await Open("watch(y=3 * (TIME() - 1) / 2)");
        Assert.Empty(await report.Texts(".block .name"));
        Assert.Equal(["+", "−", "1", "3", "×", "÷", "y", "2"], await report.Texts(".block text"));
    }

    [BrowserFact]
    public async Task InATangleNoWireRunsThroughABlockOrAlongAnother()
    {
        await using OpenReport report = await Open("""
            n = 12
            states = [INTEGRATOR(x0=np.ones(3)) for i in range(n)]
            parts = [state >> DEMUX(3) for state in states]
            for i in range(n):
                joined = MUX(3)
                for j in range(3):
                    connect(parts[(i * 5 + j * (i % 3)) % n][2 - j], joined[j])
                states[i][0] = joined
            experiment(T=0)
            """);
        Assert.Equal(12 * 3, (await report.Texts(".block")).Length);
        Assert.Equal(0, await CountMisplacedWires(report));
    }

    [BrowserFact]
    public async Task TheDiagramGivesDetailsAndMoves()
    {
        await using OpenReport report = await Open(Loop);
        await report.Press(Diagram, "ArrowRight", "ArrowRight");
        Assert.Contains("Input 1=from plant", await report.Rows("#diagram .tip"));
        await report.PointAt(".block.continuous", 0.5, 0.5);
        Assert.Contains("Written at=model.bds:2", await report.Rows("#diagram .tip"));

        Task<double[]> Box() => report.Ask<double[]>(
            "() => { const { x, width } = document.querySelector('.block').getBoundingClientRect(); return [x, width]; }");
        double[] before = await Box();
        await report.Drag(Diagram, (0.5, 0.9), (0.6, 0.9));
        Assert.InRange((await Box())[0] - before[0], 100, 120);
        await report.Press(Diagram, "+");
        Assert.Equal(1.5, (await Box())[1] / before[1], 0.01);
    }

    [BrowserFact]
    public async Task ThousandsOfBlocksAreSummarised()
    {
        await using OpenReport report = await Open("x = TIME()\nfor i in range(3000):\n    x = x >> GAIN(1)\nwatch(x=x)");
        Assert.Equal(["TIME", "1 block", "GAIN", "3000 blocks"], await report.Texts(".block text"));
    }

    [BrowserFact]
    public async Task SubsystemsOpenAndCloseByMouseAndByKeys()
    {
        await using OpenReport report = await Open(Nested);
        Assert.Equal(["box", "clock", "view"], await Names(report));
        Assert.Equal(["k = 2"], await report.Texts(".subsystem .note"));
        await report.Page.ClickAsync(".block.subsystem .body");
        Assert.Equal(["core", "in", "out"], await Names(report));
        await report.Press(Diagram, "ArrowRight", "ArrowRight", "Enter");
        Assert.Equal(["in", "out", "scale"], await Names(report));
        Assert.Equal(["Model", "box"], await report.Texts(".trail button"));
        await report.Press(Diagram, "Backspace");
        Assert.Equal(["box.core"], await report.Texts("#diagram .tip h3"));
        await report.Page.ClickAsync(".trail button");
        Assert.Equal(["box", "clock", "view"], await Names(report));
    }

    [BrowserFact]
    public async Task AnEditorsFileKeepsItsLayoutAlsoAsASubsystemThatAScriptAddsTo()
    {
        // A layout that no program would choose: the signal runs from right to left, and the last wire goes far down.
        Write("drawn.bd", """
            {"blocks": [
              {"block_type": "INPORT", "title": "in", "pos_x": 600, "pos_y": 0, "flipped": true,
                "outputs": [{"id": 1, "index": 0}]},
              {"block_type": "GAIN", "title": "gain", "pos_x": 300, "pos_y": 20, "flipped": true, "parameters": [["K", 3]],
                "inputs": [{"id": 2, "index": 0}], "outputs": [{"id": 3, "index": 0}]},
              {"block_type": "CONNECTOR", "pos_x": 400, "pos_y": 240,
                "inputs": [{"id": 4, "index": 0}], "outputs": [{"id": 5, "index": 0}]},
              {"block_type": "OUTPORT", "title": "out", "pos_x": 900, "pos_y": 100, "inputs": [{"id": 6, "index": 0}]}],
             "wires": [
              {"start_socket": 1, "end_socket": 2}, {"start_socket": 3, "end_socket": 4}, {"start_socket": 5, "end_socket": 6}]}
            """);
        Write("more.bds", "load(\"drawn.bd\")\nconnect(block(\"gain\"), SCOPE(name=\"added\"))");
        await using OpenReport report = await Open("watch(y=TIME() >> SUBSYSTEM(\"more.bds\"))");
        await report.Page.ClickAsync(".block.subsystem .body");
        Dictionary<string, double[]> at = await Middles(report);
        Assert.Equal(0.5, (at["in"][0] - at["gain"][0]) / (at["out"][0] - at["gain"][0]), 0.03);
        Assert.True(at["added"][0] < at["gain"][0] && at["gain"][0] < at["in"][0]);
        Assert.Equal(at["in"][1], at["gain"][1]);
        Assert.True(at["out"][1] > at["gain"][1]);
        Assert.True(await report.Ask<bool>(
            "() => { const { x, width } = document.querySelector('.as-triangle .formula').getBBox(); return x + width / 2 > 0; }"));
        double lowest = await report.Ask<double>(
            "() => Math.max(...[...document.querySelectorAll('.net .line')].map(l => l.getBBox().y + l.getBBox().height))");
        Assert.True(lowest > at["out"][1] + 20, "the wire goes down toward its connector");
        Assert.Equal(0, await CountMisplacedWires(report));
    }

    [BrowserFact]
    public async Task LiveWiresArePlottedAtEveryDepthAndAMistakeLightsTheClosedBox()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", Nested));
        await using OpenReport page = await chromium.Open(served.Address);
        await page.Page.WaitForSelectorAsync("#figures article");
        string[][] signalsOfSheets = [["clock", "box"], ["box.in", "box.core"], ["box.core.in", "box.core.scale"]];
        foreach (string[] signals in signalsOfSheets)
        {
            foreach ((int wire, string signal) in signals.Index())
            {
                await page.Page.ClickAsync($".net:nth-child({wire + 1})");
                await Shows(page, "#figures h3", signal);
            }

            await page.Press(Diagram, "ArrowRight", "ArrowRight", "Enter");
        }

        Assert.Equal(2, (await page.Texts(".net.probed")).Length);

        Write("m.bds", Nested.Replace("GAIN(k)", "GAIN(k, wrong=1)"));
        await page.Page.WaitForSelectorAsync(".block.faulty");
        Assert.Equal(["scale"], await page.Texts(".block.faulty .name"));
        await page.Page.ClickAsync(".trail button");
        Assert.Equal(["box"], await page.Texts(".block.faulty .name"));
    }

    [BrowserFact]
    public async Task LiveValuesFollowTheSlidersAndNamesakesArePlottedApart()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", """
            n = param(2)
            k = param(3)
            x = TIME() >> GAIN(k)
            x = x >> GAIN(10 * len(range(int(n))))
            x >> SCOPE()
            """));
        await using OpenReport page = await chromium.Open(served.Address);
        await Shows(page, ".note", "k = 3");
        await Shows(page, ".formula", "20");
        foreach ((int slider, string value) in ((int, string)[])[(1, "5"), (2, "7")])
        {
            await page.Page.ClickAsync($".slider:nth-child({slider}) input[type=text]", new() { Count = 3 });
            await page.Page.Keyboard.TypeAsync(value + "\n");
        }

        await Shows(page, ".note", "k = 7");
        await Shows(page, ".formula", "50");
        await page.Press(Diagram, "ArrowRight", "ArrowRight", "p");
        await Shows(page, "#figures h3", "x#1");
        await page.Press("#figures .stage", "ArrowLeft");
        Assert.Equal(["x#1=35"], await page.Rows("#figures .tip"));
    }

    [BrowserFact]
    public async Task AToolboxDrawsItsOwnBlocksAndABrokenLookIsAPlainBox()
    {
        static string Block(string name, string look) => $$"""
            [BdHost.Block("{{name}}", "A block.")]
            public class {{name}} : BdHost.Block
            {
                protected override BdHost.BlockLook DiagramLook => {{look}};
                protected override void Define(BdHost.BlockBuilder block) => block.Output(() => 1);
            }
            """;
        Toolbox.Compile(At("user/blockpath/Acme.dll"), string.Concat(
            Toolbox.Source("acme", "PLAIN", "1.0"),
            Block("DRAWN", "new() { Text = \"<b>^{<i>}\", Icon = [[(0, 0), (1, 1)]] }"),
            Block("THROWS", "throw new System.InvalidOperationException()"),
            Block("NAN", "new() { Icon = [[(double.NaN, 0)]] }"),
            Block("NULLS", "new() { Icon = [null], InputSigns = null }"),
            Block("UNSUITED", "new() { Outline = BdHost.BlockOutline.Triangle }")));
        await using OpenReport report = await Open("""
            for make in [DRAWN, PLAIN, THROWS, NAN, NULLS, UNSUITED]:
                make() >> WATCH()
            """);
        Assert.Equal(
            ["<b><i>", "PLAIN", "THROWS", "NAN", "NULLS", "UNSUITED"],
            (await report.Texts(".as-box .formula")).Where(text => text != "WATCH"));
        Assert.Single(await report.Texts(".icon"));
    }

    private static Task<PuppeteerSharp.IJSHandle> Shows(OpenReport page, string selector, string text) =>
        page.Page.WaitForFunctionAsync(
            "(selector, text) => [...document.querySelectorAll(selector)].some(node => node.textContent === text)", selector, text);

    private static async Task<string[]> Names(OpenReport report) => [.. (await report.Texts(".block .name")).Order()];

    /// <summary>The x and y of each block that has a name.</summary>
    private static async Task<Dictionary<string, double[]>> Middles(OpenReport report) =>
        JsonNode.Parse(await report.Ask<string>("""
            () => JSON.stringify(Object.fromEntries([...document.querySelectorAll(".block .name")].map(name => {
              const { e, f } = name.parentNode.transform.baseVal[0].matrix;
              return [name.textContent, [e, f]];
            })))
            """))!.AsObject().ToDictionary(block => block.Key, block => block.Value!.AsArray().GetValues<double>().ToArray());

    /// <summary>How many stretches of wire run through a block or along another wire.</summary>
    private static Task<int> CountMisplacedWires(OpenReport report) => report.Ask<int>("""
        () => {
          const boxes = [...document.querySelectorAll(".block")].map(block => {
            const [{ e, f }, { x, y, width, height }] = [block.transform.baseVal[0].matrix, block.firstChild.getBBox()];
            return [e + x, e + x + width, f + y, f + y + height];
          });
          const segments = [...document.querySelectorAll(".net .line")].flatMap(line =>
            line.getAttribute("d").split("M").slice(1).flatMap(run => {
              const points = run.split(" ").map(point => point.split(",").map(Number));
              const span = (i, axis) => [points[i][axis], points[i + 1][axis]].sort((a, b) => a - b);
              return points.slice(1).map((_, i) => Object.assign([...span(i, 0), ...span(i, 1)], { line }));
            }));
          const shared = (a, b, at) => Math.min(a[at + 1], b[at + 1]) - Math.max(a[at], b[at]);
          const along = (a, b) => [0, 2].some(at => shared(a, b, at) > 0 && shared(a, b, 2 - at) > -3);
          const through = (a, box) => a[1] > box[0] && a[0] < box[1] && a[3] > box[2] && a[2] < box[3];
          return segments.filter(a => boxes.some(box => through(a, box))
            || segments.some(b => a.line !== b.line && along(a, b))).length;
        }
        """);

    private Task<OpenReport> Open(string script)
    {
        Outcome outcome = Bdhost("run", Write("model.bds", script), "--no-plots", "--report", At("page.html"));
        Assert.True(outcome.Status == 0, outcome.Error);
        return chromium.Open(At("page.html"));
    }
}
