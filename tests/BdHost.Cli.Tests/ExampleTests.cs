namespace BdHost.Cli.Tests;

/// <summary>The example models run as they stand.</summary>
public sealed class ExampleTests : Sandbox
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
}
