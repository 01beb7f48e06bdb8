using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>The example models, and the whole scripts in the manual, run as they stand.</summary>
public sealed partial class ExampleTests : Sandbox
{
    public static TheoryData<string> Examples =>
        [.. Directory.EnumerateFiles(Repository.At("examples"), "*.bds").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void AnExampleRunsWithNoWarning(string file)
    {
        Outcome run = Bdhost("run", Repository.At($"examples/{file}"), "--out", "-", "--no-plots");

        Assert.Equal(0, run.Status);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Theory]
    [InlineData("getting-started.md")]
    [InlineData("fitting.md")]
    [InlineData("language.md")]
    [InlineData("control.md")]
    [InlineData("from-bdsim.md")]
    [InlineData("from-simulink.md")]
    [InlineData("from-simupy.md")]
    [InlineData("machines.md")]
    [InlineData("robotics.md")]
    public void TheScriptsOfAPageRun(string page)
    {
        MatchCollection scripts = Script().Matches(File.ReadAllText(Repository.At($"docs/{page}")));

        Assert.NotEmpty(scripts);
        Assert.All(scripts, script =>
            Assert.Equal(0, Bdhost("run", Write("m.bds", script.Groups[1].Value), "--no-plots").Status));
    }

    [GeneratedRegex(@"^```python\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Script();
}
