using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

public sealed class LivePageTests(Chromium chromium) : Sandbox, IClassFixture<Chromium>
{
    private const string Field = "#params input[type=text]";
    private const string Line = """
        k = param(2)
        weights = param(np.array([1, 0]))
        clock = TIME()
        line = GAIN(k * weights[0] + weights[1])
        clock >> line >> SCOPE(labels=["y"], styles=["#ff0000"])
        experiment(T=10, dt=5)
        """;

    [Fact]
    public async Task OnlyItsOwnPageIsAnsweredAndOnlyNumbersAreTaken()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", Line));
        Assert.Matches("^http://127.0.0.1:[0-9]+/[0-9a-f]{32}/$", served.Address.AbsoluteUri);
        Assert.Equal(HttpStatusCode.OK, (await served.Client.GetAsync("")).StatusCode);
        foreach (string path in (string[])["/", "/model/0", $"/{new string('0', 32)}/", "m.bds", "results/nothing"])
        {
            Assert.InRange((int)(await served.Client.GetAsync(path)).StatusCode, 400, 499);
        }

        foreach (string values in (string[])["""{"k": ["1 + 1"]}""", """{"k": 3}""", """{"k": [1e999]}""", "[]", "{"])
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await served.Post("run", values)).StatusCode);
        }

        Assert.Contains("no param k of that size", (await served.Run("""{"k": [1, 2]}"""))["errors"]!.ToJsonString());
        HttpResponseMessage download = await served.Post("results/csv", """{"k": [3]}""");
        Assert.Equal("t,line\n0,0\n5,15\n10,30\n", await download.Content.ReadAsStringAsync());
        Assert.Equal([At("m.bds")], Directory.GetFileSystemEntries(Root));

        // This comes last, as .NET's listener follows its refusal with an empty reply, which the next request would get.
        using var foreign = new HttpRequestMessage(HttpMethod.Get, "");
        foreign.Headers.Host = $"localhost:{served.Address.Port}";
        Assert.InRange((int)(await served.Client.SendAsync(foreign)).StatusCode, 400, 499);
    }

    [Fact]
    public async Task ANewerChangeCancelsAnOlderRun()
    {
        const string endless =
            "T = param(1)\nx = INTEGRATOR()\nx[0] = 1 - x\nwatch(x=x)\nexperiment(T=T, times=[0], max_step=1e-3)";
        using ServedModel served = await ServedModel.Start(Write("m.bds", endless));
        Task<JsonNode> older = served.Run("""{"T": [1e9]}""", serial: 1);
        Assert.StartsWith("Ran to t = 2,", (string?)(await served.Run("""{"T": [2]}""", serial: 2))["run"]!["summary"]);
        Assert.True((bool?)(await older)["isCancelled"]);
    }

    [Fact]
    public void APortThatIsTakenAndAMissingModelAreTold()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        int port = ((IPEndPoint)taken.LocalEndpoint).Port;
        Outcome busy = Bdhost("serve", Write("m.bds", Line), "--no-browser", "--port", $"{port}");
        Assert.Equal(1, busy.Status);
        Assert.Contains("choose another --port", busy.Error);
        Assert.Contains("there is no such file", Bdhost("serve", At("absent.bds"), "--no-browser").Error);
    }

    [Fact]
    public async Task AListStaysAListWhenTheModelIsBuiltAgain()
    {
        const string script = "v = param([1, 2])\nn = param(1)\nwatch(y=CONSTANT(len(v * 2) + len(range(int(n))) + v[0]))";
        using ServedModel served = await ServedModel.Start(Write("m.bds", script));
        HttpResponseMessage download = await served.Post("results/csv", """{"v": [100, 2], "n": [10]}""");
        Assert.EndsWith("5,114\n", await download.Content.ReadAsStringAsync());
    }

    [BrowserFact]
    public async Task ASliderRedrawsAndARunCanBePinnedProbedAndCopied()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", Line));
        await using OpenReport page = await chromium.Open(served.Address);
        await TopReaches(page, 21);
        Assert.Equal(["k", "weights[0]", "weights[1]"], await page.Texts(".slider .name"));

        await page.Page.ClickAsync("#pin");
        await page.Press("#params input[type=range]", "End");
        await TopReaches(page, 52.5);
        Assert.Equal(["y", "pinned run"], await page.Texts(".legend button"));
        Assert.Equal("pinned 2", (await page.Texts(".slider .pinned"))[0]);

        await Type(page, "-100");
        await page.Page.WaitForFunctionAsync("() => document.querySelector('#figures .stage').dataset.view.includes(' -1051 ')");
        await page.Page.ClickAsync("#copy");
        await page.Page.WaitForSelectorAsync("#said code");
        Assert.Equal(["--set k=-100 --set \"weights=np.array([1,0])\""], await page.Texts("#said code"));

        await page.PointAt(".net .line", 0.3, 0.5);
        await page.Page.Mouse.DownAsync();
        await page.Page.Mouse.UpAsync();
        await page.Page.WaitForSelectorAsync("#figures article + article");
        Assert.Equal("clock", (await page.Texts("#figures h3"))[0]);
    }

    [BrowserFact]
    public async Task ASavedFileIsReloadedAndAMistakeLeavesTheLastResult()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", Line));
        await using OpenReport page = await chromium.Open(served.Address);
        await TopReaches(page, 21);
        await Type(page, "4");
        await TopReaches(page, 42);

        Write("m.bds", Line.Replace("weights[1])", "weights[1], wrong=1)"));
        await page.Page.WaitForSelectorAsync(".block.faulty");
        Assert.Contains("m.bds:4: error: block 'line' (GAIN)", (await page.Texts("#mistakes li"))[0]);
        Assert.Equal(["line = GAIN(k * weights[0] + weights[1], wrong=1)"], await page.Texts("#mistakes code"));
        Assert.Equal("line", (await page.Texts(".block.faulty .name"))[0]);
        await TopReaches(page, 42);

        Write("m.bds", Line.Replace("T=10", "T=20"));
        await TopReaches(page, 84);
        Assert.Empty(await page.Texts("#mistakes li, .block.faulty"));
    }

    private static Task<PuppeteerSharp.IJSHandle> TopReaches(OpenReport page, double top) => page.Page.WaitForFunctionAsync(
        "top => Math.abs(document.querySelector('#figures .stage')?.dataset.view?.split(' ')[3] - top) < 1e-6", top);

    private static async Task Type(OpenReport page, string text)
    {
        await page.Page.ClickAsync(Field, new() { Count = 3 });
        await page.Page.Keyboard.TypeAsync(text + "\n");
    }
}
