using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

/// <summary>The commands that run nothing: check, plan, blocks and new.</summary>
public sealed class InspectionTests : Sandbox
{
    private const string Awkward =
        """STEP(name='a"];\\ <b>&') >> GAIN(2, name="twin") >> INTEGRATOR(name="twin") >> SCOPE(name="end")""";

    private static string Tanks => typeof(Acme.Tanks.Tank).Assembly.Location;

    [Fact]
    public void CheckReportsEveryProblem()
    {
        Outcome check = Bdhost("check", Write("m.bds", "a = GAIN(2)\nb = STEP(Tt=1)\nc = INTEGRATOR()"));
        Assert.Equal(1, check.Status);
        Assert.All(["m.bds:1: error: block 'a'", "m.bds:2: error: block 'b'", "m.bds:3: error: block 'c'"], line =>
            Assert.Contains(line, check.Error));
    }

    [Fact]
    public void CheckPassesAModelWithAWarning()
    {
        Outcome check = Bdhost("check", Write("m.bds", "STEP() >> INTEGRATOR()"));
        Assert.Equal(0, check.Status);
        Assert.Contains("ok; 2 blocks, 1 wire, 1 continuous state", check.Out);
        Assert.Contains("warning", check.Error);
    }

    [Fact]
    public void ThePlanListsBlocksInOrderOfEvaluation()
    {
        string[] lines = Bdhost(
            "plan", Write("m.bds", "last = SCOPE()\nmiddle = GAIN(2)\nfirst = STEP()\nfirst >> middle >> last")).Out.Split('\n');
        Assert.Equal(
            ["first", "middle", "last"], lines[1..4].Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]));
    }

    [Theory]
    [InlineData("dot", """b0 [label="a\"];\\ <b>&amp;\nSTEP"];""", " -> ")]
    [InlineData("mermaid", """b0["a#34;#93;#59;#92; #60;b#62;#38;<br>STEP"]""", " --> ")]
    public void GraphsEscapeNames(string format, string node, string arrow)
    {
        string graph = Bdhost("plan", Write("m.bds", Awkward), "--format", format).Out;
        Assert.Contains(node, graph);
        Assert.Equal(3, graph.Split(arrow).Length - 1);
    }

    [Fact]
    public void ABlockIsDescribedFromItsClass()
    {
        JsonNode tank = Assert.Single(JsonNode.Parse(Bdhost("blocks", "tank", "--json", "--block-path", Tanks).Out)!.AsArray())!;
        Assert.Equal(("TANK", "tanks"), ((string?)tank["name"], (string?)tank["plugin"]));
        Assert.Equal("TANK(area, fluid=Fluid(1000))", (string?)tank["usage"]![0]);
        Assert.Equal("""["level","mass"]""", tank["outputs"]!.ToJsonString());
    }

    [Theory]
    [InlineData("TANK", "1 input (inflow); 2 outputs (level, mass)")]
    [InlineData("pressure", "pressure(fluid, depth, g=9.81)")]
    [InlineData("tanks.Fluid", ".density")]
    public void HelpCoversBlocksFunctionsAndTypes(string name, string text) =>
        Assert.Contains(text, Bdhost("blocks", name, "--block-path", Tanks).Out);

    [Fact]
    public void AMisspeltNameGetsASuggestion() =>
        Assert.Contains("did you mean INTEGRATOR?", Bdhost("blocks", "INTEGRATR").Error);

    [Fact]
    public void TheBlockReferenceIsCurrent() => Assert.True(
        File.ReadAllText(Path.Combine(ProgramFolder, "docs", "blocks.md")) == Bdhost("blocks", "--markdown").Out,
        "Run: dotnet run --project src/BdHost.Cli -- blocks --markdown > docs/blocks.md");

    [Fact]
    public void ANewToolboxCarriesItsLibrariesAndOverwritesNothing()
    {
        Assert.Equal(0, Bdhost("new", "plugin", "Acme.Valves", "--dir", At("v")).Status);
        Assert.All(["Acme.Valves.csproj", "tests/Acme.Valves.Tests.csproj", "lib/BdHost.Testing.dll"], file =>
            Assert.True(File.Exists(At($"v/{file}"))));

        Write("v/Valve.cs", "mine");
        Assert.Equal(1, Bdhost("new", "plugin", "Acme.Valves", "--dir", At("v")).Status);
        Assert.Equal("mine", File.ReadAllText(At("v/Valve.cs")));
    }

    [Theory]
    [InlineData("../Up")]
    [InlineData("Acme..Valves")]
    [InlineData("3M")]
    public void ANewToolboxNeedsANameThatCompiles(string name) =>
        Assert.Equal(2, Bdhost("new", "plugin", name, "--dir", At("v")).Status);
}
