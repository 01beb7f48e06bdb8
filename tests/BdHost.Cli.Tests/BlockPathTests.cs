using System.Text;
using static BdHost.Cli.Tests.Toolbox;

namespace BdHost.Cli.Tests;

public sealed class BlockPathTests : Sandbox
{
    [Fact]
    public void TheMoreSpecificPlaceComesFirst()
    {
        ProgramFolder = At("program");
        string[] places = ["option", "variable", "user/listed", "user/blockpath", "program/listed", "program/blockpath"];
        foreach ((int i, string place) in places.Index())
        {
            Compile(At($"{place}/P{i}.dll"), Source($"p{i}", "X", $"{i}.0"));
        }

        Write("user/plugins.json", """{ "folders": ["listed"] }""");
        Write("program/plugins.json", """{ "folders": ["listed"] }""");
        PathVariable = $"{Path.PathSeparator}{At("variable")}{Path.PathSeparator}";

        Outcome run = Run("watch(y=X())", "--block-path", At("option"));
        Assert.Equal(0, run.Rows[^1][1]);
        Assert.Contains("X means p0.X, but there is also p1.X and p2.X and p3.X and p4.X and p5.X", run.Error);
    }

    [Fact]
    public void AClashIsToldAndBothBlocksStayReachable()
    {
        Compile(At("user/blockpath/Acme.dll"), Source("acme", "TIME", "42.0"));
        Outcome run = Run("watch(plain=TIME(), theirs=acme.TIME(), ours=core.TIME())");
        Assert.Equal([5, 5, 42, 5], run.Rows[^1]);
        Assert.Contains("TIME means core.TIME, but there is also acme.TIME", run.Error);
        Assert.Contains("acme.TIME", Bdhost("blocks").Out);
    }

    [Fact]
    public void AClashWithTheLanguageIsTold()
    {
        Compile(At("user/blockpath/Acme.dll"), Source("acme", "clock", "42.0"));
        Outcome run = Run("watch(y=acme.clock())");
        Assert.Equal(42, run.Rows[^1][1]);
        Assert.Contains("clock is built into the language", run.Error);
    }

    [Fact]
    public void APreferenceSettlesAClash()
    {
        Compile(At("user/blockpath/Acme.dll"), Source("acme", "TIME", "42.0"));
        Write("user/plugins.json", """{ "prefer": { "TIME": "acme" } }""");
        Outcome run = Run("watch(plain=TIME(), ours=core.TIME())");
        Assert.Equal([5, 42, 5], run.Rows[^1]);
        Assert.Equal("", run.Error);
        Assert.Contains("TIME means acme.TIME, by preference; also core.TIME", Bdhost("plugins").Out);
    }

    [Fact]
    public void APreferenceThatCannotBeMetIsTold()
    {
        Write("user/plugins.json", """{ "prefer": { "TIME": "acme", "STEP": "linalg" } }""");
        Outcome run = Run("watch(y=TIME())");
        Assert.Contains("'acme', which is not loaded", run.Error);
        Assert.Contains("'linalg', which does not offer it", run.Error);
    }

    [Fact]
    public void OfTwoBuildsOfOnePluginTheFirstIsUsedAndTheOtherTold()
    {
        string installed = Compile(At("user/blockpath/Acme.dll"), Source("acme", "X", "1.0"));
        Outcome run = Run("watch(y=X())", "--block-path", Compile(At("new/Acme.dll"), Source("acme", "X", "2.0")));
        Assert.Equal(2, run.Rows[^1][1]);
        Assert.Contains($"{installed} is not loaded", run.Error);
    }

    [Theory]
    [InlineData("spy")]
    [InlineData("Acme.Spy")]
    public void NoCodeOfADisabledPluginRuns(string entry)
    {
        CompileSpy("user/blockpath");
        Write("user/plugins.json", $$"""{ "disabled": ["{{entry}}"] }""");
        Assert.Contains("Acme.Spy.dll: disabled", Bdhost("plugins").Out);
        Assert.False(File.Exists(At("ran")));

        File.Delete(At("user/plugins.json"));
        Bdhost("plugins");
        Assert.True(File.Exists(At("ran")));
    }

    [Fact]
    public void AMisspeltNameToDisableIsNotPassedOver()
    {
        Write("user/plugins.json", """{ "disabled": ["visoin"] }""");
        Outcome listing = Bdhost("plugins");

        Assert.Contains(
            "'visoin' is to be disabled, but there is none of that name; did you mean vision?", listing.Out + listing.Error);
    }

    [Fact]
    public void NothingIsLoadedFromTheModelsFolder()
    {
        CompileSpy(".");
        CompileSpy("blockpath");
        Write("plugins.json", """{ "folders": ["."] }""");
        Assert.Equal(1, Run("watch(y=SPY())").Status);
        Assert.False(File.Exists(At("ran")));
    }

    [Fact]
    public void WithoutPluginsTheHostKnowsNoBlock()
    {
        ProgramFolder = Root;
        Assert.Equal("[]", Bdhost("blocks", "--json").Out.Trim());
        Assert.Equal(1, Run("watch(y=STEP())").Status);
    }

    [Fact]
    public void AFolderThatIsMissingIsTold() =>
        Assert.Contains("no such folder (from --block-path)", Run("watch(y=TIME())", "--block-path", At("absent")).Error);

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("latin1", "\r")]
    public void SettingsAreReadAsPeopleSaveThem(string encoding, string newline)
    {
        Compile(At("user/böxes/Acme.dll"), Source("acme", "X", "3.0"));
        Write("user/plugins.json", $$"""// mine{{newline}}{ "version": 1, /* é */ "folders": ["böxes",],{{newline}}}""",
            Encoding.GetEncoding(encoding));
        Assert.Equal(3, Run("watch(y=X())").Rows[^1][1]);
    }

    [Theory]
    [InlineData("{\n\"folder\": []}", "2: error: there is no setting \"folder\"; did you mean folders?")]
    [InlineData("{\n\n\"folders\": \"a\"}", "3: error: expected a list of folders")]
    [InlineData("{\"disabled\": [\n1]}", "2: error: expected a list of plugins' names")]
    [InlineData("{\"version\": 2}", "1: error: this BdHost reads version 1")]
    [InlineData("{\"folders\": [],\n\"folders\": []}", "2: error: \"folders\" is given twice")]
    [InlineData("{\"folders\": [\"\"]}", "1: error: a name or a path cannot be empty")]
    [InlineData("{\"folders\": [\"C:\\plugins\"]}", "1: error: this is not valid JSON: in a path, write /")]
    [InlineData("{\"folders\": [\"C:\\tools\"]}", "1: error: the text has a control character")]
    [InlineData("{\n\"folders\": [", "2: error: this is not valid JSON: the file ends too soon")]
    [InlineData("{}\n{}", "2: error: this is not valid JSON")]
    [InlineData("", "1: error: this is not valid JSON: the file is empty")]
    public void AMistakeInTheSettingsHasItsLine(string text, string message)
    {
        string path = Write("user/plugins.json", text);
        Outcome listing = Bdhost("plugins");
        Assert.Equal(1, listing.Status);
        Assert.StartsWith($"{path}:{message}", listing.Error);
    }

    [Fact]
    public void AToolboxAddsBlocksFunctionsTypesAndSolvers()
    {
        const string script = """
            oil = Fluid(800)
            tank = TANK(1, fluid=oil)
            tank.inflow = CONSTANT(1)
            watch(level=tank.level, mass=tank.mass, p=tank.level >> FUNCTION(lambda h: pressure(oil, h, g=10)))
            experiment(T=1, solver="Midpoint", max_step=0.5)
            """;

        // Each step of the midpoint rule leaves 1 - h + h²/2 of the distance to go.
        const double level = 1 - 0.625 * 0.625;
        Assert.Equal([1, level, 800 * level, 8000 * level],
            Run(script, "--block-path", typeof(Acme.Tanks.Tank).Assembly.Location).Rows[^1]);
    }

    private void CompileSpy(string folder) => Compile(
        At($"{folder}/Acme.Spy.dll"),
            Source("spy", "SPY", "1.0", $"public ThePlugin() => System.IO.File.WriteAllText(@\"{At("ran")}\", \"\");"));
}
