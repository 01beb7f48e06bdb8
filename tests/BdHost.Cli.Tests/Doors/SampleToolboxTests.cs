using System.Text.Json.Nodes;
using Acme.Tanks;
using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;
using BdHost.Testing;

namespace BdHost.Cli.Tests;

/// <summary>A third party's toolbox comes in by every door.</summary>
public sealed class SampleToolboxTests : ShellSandbox
{
    private const string Cascade = "upper 2\nlower 1\n";

    public SampleToolboxTests() => PathVariable = typeof(Tank).Assembly.Location;

    [Fact]
    public void TheListingsShowWhatItAdds()
    {
        JsonNode tanks =
            JsonNode.Parse(Bdhost("plugins", "--json").Out)!.AsArray().Single(one => (string?)one!["name"] == "tanks")!;
        Assert.Equal(
            ["command", "exporter", "model format", "plot format", "results format", "script module", "script name", "solver"],
            tanks["adds"]!.AsObject().Select(kind => kind.Key).Order());
        Assert.Matches("tanks: .*command peak", Bdhost("plugins").Out);
        Assert.Matches(@"peak +Find a signal's highest", Bdhost("--help").Out);
        Assert.Matches(@"(?s)--of <COLUMN>.*--runs <COUNT>.*--solver", Bdhost("peak", "--help").Out);
    }

    [Theory]
    [InlineData("GAIN(K)")]
    [InlineData("GAIN(sum([1 for i in range(int(K))]))")]
    public void ItsCommandRunsAModelManyTimesEvenIfTheParamShapesIt(string gain)
    {
        string model = Write("m.bds", $"K = param(1)\nwatch(y=TIME() >> {gain})");
        Outcome peak = Bdhost("peak", model, "--of", "y", "--param", "K", "--set", "K=3", "-T", "2");
        Assert.Equal(new Outcome(0, "K,peak of y\n3,6\n6,12\n12,24\n", ""), peak);
    }

    [Theory]
    [InlineData("--of y", "--param")]
    [InlineData("--of y --param K --runs 2.5", "--runs takes a whole number, not '2.5'")]
    [InlineData("--of y --param K --rnus 2", "did you mean --runs?")]
    [InlineData("--of --param K", "bdhost peak --help")]
    [InlineData("--of y --param L", "the model has no param L")]
    [InlineData("--of y --param K --out report.html", "this is a table")]
    public void WrongUsageOfItsCommandIsTold(string options, string message)
    {
        Outcome peak = Bdhost(["peak", Write("m.bds", Lag), .. options.Split(' ')]);
        Assert.Equal(2, peak.Status);
        Assert.Contains(message, peak.Error);
    }

    [Fact]
    public void ItsCommandCannotOverwriteWhatTheModelReads()
    {
        string cascade = Write("c.tanks", Cascade);
        Outcome peak = Bdhost("peak", Write("m.bds", "load('c.tanks')"), "--of", "upper", "--param", "inflow", "--out", cascade);
        Assert.Contains("would overwrite", peak.Error);
        Assert.Equal(Cascade, File.ReadAllText(cascade));
    }

    [Fact]
    public void AMisspeltCommandIsSuggested() => Assert.Contains("did you mean peak?", Bdhost("peek").Error);

    [Fact]
    public void ItsModelFormatTakesParamsAndSettings()
    {
        string cascade = Write("c.TANKS", "upper area\nlower 1");
        double[][] rows = Bdhost("run", cascade, "--set", "inflow=3", "--set", "area=2", "--rtol", "1e-10", "--out", "-").Rows;
        AssertNear([10, 3 * (1 - Math.Exp(-5)), 3 * (1 - 2 * Math.Exp(-5) + Math.Exp(-10))], rows[10]);
    }

    [Theory]
    [InlineData("upper 2\nlower", "c.tanks:2: error: expected a name and an area")]
    [InlineData("upper wide\nlower 1", "c.tanks:1: error: block 'upper' (TANK): the name 'wide' is not defined")]
    public void AMistakeInItsModelFormatHasItsLine(string text, string message) =>
        Assert.Contains(message, Bdhost("check", Write("c.tanks", text)).Error);

    [Fact]
    public void ItsModelFormatServesAnApplicationThatLinksIt()
    {
        PluginOptions plugins = new PluginOptions().AddPlugin(new TanksPlugin())
            .AddFolder(Path.Combine(ProgramFolder, "plugins", "BdHost.Blocks.Core", "BdHost.Blocks.Core.dll"));
        Results results = new ModelLoader(new PluginSet(plugins).Catalog).Load(Write("c.tanks", Cascade)).Compile().Run();
        Assert.Equal(1 - Math.Exp(-5), results["upper"][^1], 1e-5);
    }

    [Fact]
    public void ItsResultsFormatGetsTheRowsAndHowTheRunEnded()
    {
        string model = Write("m.bds", "watch(y=TIME() >> FUNCTION(lambda t: np.sqrt(1.5 - t)))");
        Assert.Equal(1, Bdhost("run", model, "--dt", "1", "--out", At("r.md")).Status);
        Assert.StartsWith(
            "| t | y |\n| --- | --- |\n| 0 | 1.225 |\n| 1 | 0.7071 |\n\nThe run failed:", File.ReadAllText(At("r.md")));
    }

    [Fact]
    public void ItsRenderersFormatIsAccepted()
    {
        string model = Write("m.bds", "TIME() >> SCOPE(name='view')");
        Assert.Equal(0, Bdhost("run", model, "--plot-format", "dat", "--plots", At("p")).Status);
        Assert.EndsWith("5 5", File.ReadAllText(At("p/view.dat")).TrimEnd());
        Assert.Contains("is one of dat, png, svg, not 'pdf'", Bdhost("run", model, "--plot-format", "pdf").Error);
    }

    [Fact]
    public void ItsExporterSeesTheEquations()
    {
        Assert.Equal(0, Bdhost("export", Write("c.tanks", Cascade), "--to", "coupling", "--out", At("c.txt")).Status);
        Assert.Equal(["upper: upper", "lower: lower, upper"], File.ReadAllLines(At("c.txt")));
    }

    [Fact]
    public void ItsModuleCanBeImported() =>
        AssertNear([19620], Numbers(Pipe("import fluids\nprint(fluids.pressure(fluids.water, 2))")));

    [Fact]
    public void ItsResourceFollowsTheStepsAndIsReleased()
    {
        Outcome run = Run("mark = HIGH_WATER()\nTIME() >> FUNCTION(lambda t: t * (2 - t)) >> mark\nwatch(y=mark)");
        Assert.Equal(1, run.Rows[^1][1], 1e-3);
        Assert.Equal("mark is released", run.Error.Trim());
    }

    [Fact]
    public void ItsEventsSwitchAtTheMarks()
    {
        // The level rises to 2 by t = 2, and then goes between the marks at a rate of 1.
        double[][] rows = Run("h = INTEGRATOR(0)\nh[0] = 2 * (h >> FLOAT_SWITCH()) - 1\nwatch(h=h)", "--dt", "0.5").Rows;
        AssertNear([0, 0.5, 1, 1.5, 2, 1.5, 1, 1.5, 2, 1.5, 1], [.. rows.Select(row => row[1])]);
    }

    [Fact]
    public void ItsSampledStateFollowsItsRecurrence() =>
        Assert.Equal(8 * (1 - Math.Pow(0.5, 5)), Run("watch(y=CONSTANT(8) >> LEVEL_GAUGE(clock(1)))").Rows[^1][1]);

    [Fact]
    public void ItsOpaqueCodeSolvesItsEquationOrSaysWhyNot()
    {
        double root = Math.Sqrt(new BlockRig(new PipeFriction(), 1e5).Run().Final());
        Assert.Equal(1 / root, -2 * Math.Log10(2.51 / (1e5 * root)), 1e-10);
        Assert.Contains(
            "not turbulent", Assert.Throws<DiagnosticException>(() => new BlockRig(new PipeFriction(), 10).Run()).Message);
    }
}
