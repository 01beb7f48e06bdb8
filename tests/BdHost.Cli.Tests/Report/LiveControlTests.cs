namespace BdHost.Cli.Tests;

/// <summary>The live page's fields and buttons, where things do not go the plain way.</summary>
public sealed class LiveControlTests(Chromium chromium) : Sandbox, IClassFixture<Chromium>
{
    private const string Field = "#params input[type=text]";

    [BrowserFact]
    public async Task AFailedRunAndAWordInAFieldLeaveTheLastResultWhichCanThenBeDownloaded()
    {
        const string script = """
            limit = param(4)
            root = TIME() >> FUNCTION(lambda t: np.sqrt(limit - t))
            watch(root=root)
            experiment(T=4, dt=4)
            """;
        using ServedModel served = await ServedModel.Start(Write("m.bds", script));
        await using OpenReport page = await chromium.Open(served.Address);
        await page.Page.WaitForSelectorAsync("#figures [data-view]");
        double[] view = await page.View();

        await Type(page, "pi");
        Assert.NotNull(await page.Page.QuerySelectorAsync($"{Field}[aria-invalid]"));
        await Type(page, "1");
        await page.Page.WaitForSelectorAsync(".faulty");
        Assert.Equal(["The run failed. The last good result stays."], await page.Texts("#mistakes h3"));
        Assert.Contains("m.bds:2", (await page.Texts("#mistakes li"))[0]);
        Assert.Equal(view, await page.View());

        await Type(page, "6.25");
        await page.Page.WaitForFunctionAsync("() => !document.querySelector('#mistakes li, .faulty')");
        string[] saved = await page.Ask<string[]>("""
            () => new Promise(done => {
              const create = URL.createObjectURL;
              let contents;
              URL.createObjectURL = blob => create(contents = blob);
              HTMLAnchorElement.prototype.click = async function () { done([this.download, await contents.text()]); };
              document.getElementById("download").click();
            })
            """);
        Assert.Equal(["m.csv", "t,root\n0,2.5\n4,1.5\n"], saved);
    }

    [BrowserFact]
    public async Task AParamWhoseDefaultFollowsAnotherIsShownAndCopiedAsItRan()
    {
        const string script = "a = param(1.5)\nb = param(2 * a)\nwatch(y=CONSTANT(a + b))";
        using ServedModel served = await ServedModel.Start(Write("m.bds", script));
        await using OpenReport page = await chromium.Open(served.Address);
        await page.Page.WaitForSelectorAsync("#figures [data-view]");

        await Type(page, "4");
        await page.Page.WaitForFunctionAsync("fields => document.querySelectorAll(fields)[1].value === '8'", Field);
        await page.Page.ClickAsync("#copy");
        await page.Page.WaitForSelectorAsync("#said code");
        Assert.Equal(["--set a=4 --set b=8"], await page.Texts("#said code"));
        Assert.Contains("y=12", await page.Rows("#tables"));

        await page.Page.ClickAsync("#reset");
        await page.Page.WaitForFunctionAsync("fields => document.querySelectorAll(fields)[1].value === '3'", Field);
    }

    [BrowserFact]
    public async Task APlotWhoseTitleFollowsAParamKeepsItsPlaceAndItsPinnedRun()
    {
        const string script = "k = param(1.5)\nCONSTANT(k) >> SCOPE(title=f'k is {k}', labels=['y'])\nwatch(clock=TIME())";
        using ServedModel served = await ServedModel.Start(Write("m.bds", script));
        await using OpenReport page = await chromium.Open(served.Address);
        await page.Page.WaitForSelectorAsync("#figures [data-view]");

        await page.Page.ClickAsync("#pin");
        await Type(page, "2.5");
        await page.Page.WaitForFunctionAsync("() => document.getElementById('figures').textContent.includes('k is 2.5')");
        Assert.Equal(["k is 2.5", "clock"], await page.Texts("#figures .bar h3"));
        Assert.Equal([1.45, 2.55], (await page.View())[2..], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [BrowserFact]
    public async Task APlotThatIsOffTheScreenIsRedrawnToo()
    {
        const string script = "k = param(1)\nfor i in range(12):\n    watch(**{f'y{i}': k * TIME()})";
        using ServedModel served = await ServedModel.Start(Write("m.bds", script));
        await using OpenReport page = await chromium.Open(served.Address);
        await page.Page.WaitForSelectorAsync("#figures [data-view]");
        Assert.True(await page.Ask<bool>("() => figures.lastChild.getBoundingClientRect().top > innerHeight"));

        await Type(page, "4");
        await page.Page.WaitForFunctionAsync("() => figures.lastChild.querySelector('.stage').dataset.view === '0 5 -1 21'");
    }

    [BrowserFact]
    public async Task AModelThatBeginsWithAMistakeAndHasNoParamsIsShownOnceItIsMended()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", "watch(y=STEP("));
        await using OpenReport page = await chromium.Open(served.Address);
        await page.Page.WaitForSelectorAsync("#mistakes code");

        File.Move(Write("m.bds~", "watch(y=STEP())"), At("m.bds"), overwrite: true);
        await page.Page.WaitForSelectorAsync("#figures [data-view]");
        Assert.Equal(["The model has no params. Write K = param(2) for a slider."], await page.Texts("#params .hint"));
        Assert.Empty(await page.Texts("#mistakes li"));
    }

    private static async Task Type(OpenReport page, string text)
    {
        await page.Page.ClickAsync(Field, new() { Count = 3 });
        await page.Page.Keyboard.TypeAsync(text + "\n");
    }
}
