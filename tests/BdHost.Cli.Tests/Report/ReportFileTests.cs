using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>What can be told of a report without a browser.</summary>
public sealed partial class ReportFileTests : Sandbox
{
    private const string Ramp = "TIME() >> SCOPE(name=\"view\")";

    private JsonNode Data => JsonNode.Parse(DataElement().Match(File.ReadAllText(At("page.html"))).Groups[1].Value)!;

    [Fact]
    public void NoPlotsLeavesThePlotsInTheReportAlone()
    {
        Outcome outcome = Run(Ramp, "--report", At("page.html"), "--plots", At("plots"));
        Assert.Equal(0, outcome.Status);
        Assert.Contains($"report: {At("page.html")}", outcome.Error);
        Assert.Equal("view", (string?)Data["plots"]!["figures"]![0]!["title"]);
        Assert.False(Directory.Exists(At("plots")));
    }

    [Fact]
    public void AReportDoesNotChangeTheResults()
    {
        const string script = "x = INTEGRATOR(x0=1)\nx[0] = -x\nwatch(x=x)";
        Assert.Equal(Run(script).Rows, Run(script, "--report", At("page.html")).Rows);
    }

    [Fact]
    public void ItNeverReplacesTheModelOrAnotherOutput()
    {
        Assert.Contains("would overwrite", Run(Ramp, "--report", At("model.bds")).Error);
        Assert.Equal(Ramp, File.ReadAllText(At("model.bds")));
        Assert.Contains("same place", Run(Ramp, "--report", "-").Error);
        Assert.Contains("same place", Run(Ramp, "--report", At("both"), "--stats", At("both")).Error);
    }

    [Fact]
    public void AModelThatDoesNotCompileLeavesTheOldReport()
    {
        Assert.Equal(1, Run("GAIN(2) >> SCOPE()", "--report", Write("page.html", "old")).Status);
        Assert.Equal("old", File.ReadAllText(At("page.html")));
    }

    [Fact]
    public void AReportThatCannotBeWrittenLosesNothingElse()
    {
        Outcome outcome = Run(Ramp, "--report", Root, "--stats", At("stats.json"), "--dt", "1");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("it is a folder", outcome.Error);
        Assert.Equal(6, Outcome.Parse(outcome.Out).Length);
        Assert.True(File.Exists(At("stats.json")));
    }

    [Fact]
    public void OnStandardOutputThereIsOnlyThePage()
    {
        string page = Bdhost("run", Write("model.bds", $"print(1)\n{Ramp}"), "--no-plots", "--report", "-").Out;
        Assert.StartsWith("<!DOCTYPE html>", page);
        Assert.EndsWith("</html>\n", page);
        Assert.Contains("content=\"default-src 'none'; script-src 'sha256-", page);
    }

    [Theory]
    [InlineData("watch(y=y)\nexperiment(T=1, dt=1e-6)")]
    [InlineData("y >> ZOH(clock(1e-6)) >> SCOPE()\nexperiment(T=1, dt=1)")]
    public void AMillionPointsAreThinnedAndKeepTheirSpikes(string ending)
    {
        const string spiky = """
            y = TIME() >> FUNCTION(lambda t: math.sin(40 * t) + 9 * (abs(t - 0.3) < 6e-7) - 9 * (abs(t - 0.7) < 6e-7))
            """;
        string model = Write("model.bds", $"{spiky}\n{ending}");
        Assert.Equal(0, Bdhost("run", model, "--no-plots", "--report", At("page.html")).Status);
        JsonNode data = Data;
        double[] numbers = MemoryMarshal.Cast<byte, double>(Convert.FromBase64String((string)data["numbers"]!)).ToArray();
        int curve = (int)data["plots"]!["figures"]![0]!["curves"]![0]!;
        double[] values = numbers.AsSpan(start: (int)numbers[curve + 1], length: (int)numbers[curve + 2]).ToArray();
        Assert.InRange(values.Length, 10_000, 100_000);
        Assert.Equal(9 + Math.Sin(12), values.Max(), 1e-3);
        Assert.Equal(-9 + Math.Sin(28), values.Min(), 1e-3);
    }

    [GeneratedRegex("<script id=\"data\" type=\"application/json\">(.*?)</script>")]
    private static partial Regex DataElement();
}
