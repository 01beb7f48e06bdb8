using BdHost.Hosting;
using BdHost.Language;

namespace BdHost.Cli.Tests;

/// <summary>A copy of the program that has only the core plugin.</summary>
public sealed class CoreAloneTests : Sandbox
{
    private const string Model = "x = INTEGRATOR(0)\nCONSTANT(2) >> x >> SCOPE()";

    public CoreAloneTests()
    {
        const string core = "plugins/BdHost.Blocks.Core";
        foreach (FileInfo file in new DirectoryInfo(Path.Combine(ProgramFolder, core)).GetFiles())
        {
            file.CopyTo(Write($"program/{core}/{file.Name}", ""), overwrite: true);
        }

        ProgramFolder = At("program");
    }

    [Fact]
    public void ItRunsScriptsAndEditorFiles()
    {
        Assert.Equal(10, Run(Model).Rows[^1][1], 1e-9);
        Assert.NotEmpty(
            Bdhost("run", Repository.At("tests/BdHost.Language.Tests/Scripts/lag.bd"), "--no-plots", "--out", "-").Rows);
    }

    [Theory]
    [InlineData("--report", "r.html", "a report needs the plugin BdHost.Report, which is not installed")]
    [InlineData("--out", "r.html", "r.html needs the plugin BdHost.Report")]
    [InlineData("--plots", "p", "drawing png needs the plugin BdHost.Plotting")]
    public void AnOutputNamesItsPlugin(string option, string path, string message)
    {
        Outcome run = Bdhost("run", Write("m.bds", Model), option, At(path));
        Assert.Equal(1, run.Status);
        Assert.Contains(message, run.Error);
        Assert.False(Path.Exists(At(path)));
    }

    [Theory]
    [InlineData("BICYCLE()", "m.bds:1: error: block 'bicycle.0' (BICYCLE): the block type BICYCLE needs the plugin")]
    [InlineData("SE3()", "needs the plugin BdHost.Blocks.Spatial")]
    public void ANameInAScriptNamesItsPlugin(string script, string message) =>
        Assert.Contains(message, Bdhost("check", Write("m.bds", script)).Error);

    [Fact]
    public void ABlockInAnEditorFileNamesItsPlugin() => Assert.Contains(
        "the block type BICYCLE needs the plugin BdHost.Blocks.Robotics",
        Bdhost("check", Write("m.bd", """{"blocks": [{"block_type": "BICYCLE"}], "wires": []}""")).Error);

    [Fact]
    public void APluginThatIsTurnedOffIsSaidToBe()
    {
        ProgramFolder = AppContext.BaseDirectory;
        Write("user/plugins.json", """{ "disabled": ["report"] }""");
        Assert.Contains("BdHost.Report, which is turned off", Run(Model, "--report", At("r.html")).Error);
    }

    [Fact]
    public void AWholeInstallationLoadsOnlyWhatIsUsedEvenBesideAToolbox()
    {
        var options = new PluginOptions { Index = BundledPlugins.Index };
        new Installation(AppContext.BaseDirectory, null, typeof(Acme.Tanks.Tank).Assembly.Location).AddBlockPath(options, []);
        var plugins = new PluginSet(options);
        Assert.Empty(plugins.Conflicts());
        new ModelLoader(plugins.Catalog).LoadScript("watch(y=(CONSTANT(1) >> TANK(1)).level)\npose = SE2()").Compile();
        Assert.Equal(
            ["core", "spatial", "tanks"],
            plugins.Found.Where(plugin => plugin.Contents is not null).Select(plugin => plugin.Name));
    }

    [Fact]
    public void TheIndexOfBundledPluginsIsUpToDate()
    {
        ProgramFolder = AppContext.BaseDirectory;
        Assert.True(
            File.ReadAllText(Repository.At("src/BdHost.Cli/BundledPlugins.txt")).ReplaceLineEndings()
            == Bdhost("plugins", "--index").Out,
            "Save as src/BdHost.Cli/BundledPlugins.txt the output of: dotnet run --project src/BdHost.Cli -- plugins --index");
    }
}
