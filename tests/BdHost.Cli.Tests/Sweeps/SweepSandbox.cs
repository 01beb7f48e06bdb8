using System.Globalization;

namespace BdHost.Cli.Tests;

/// <summary>Short ways to run sweeps, by default of x' = -rate x until t = 1.</summary>
public abstract class SweepSandbox : Sandbox
{
    protected const string Decay = """
        rate = param(1)
        start = param(1)
        x = INTEGRATOR(x0=start)
        x[0] = -rate * x
        watch(x=x)
        experiment(T=1, rtol=1e-9)
        """;

    protected SweepSandbox() => Write("model.bds", Decay);

    protected string Table => At("out.csv");

    protected static string[][] Cells(Outcome outcome)
    {
        Assert.True(outcome.Status == 0, outcome.Error);
        return [.. outcome.Out.Split('\n')[..^1].Select(line => line.Split(','))];
    }

    protected static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    protected static void AssertRefused(Outcome outcome, int status, string reason)
    {
        Assert.Contains(reason, outcome.Error);
        Assert.Equal(status, outcome.Status);
    }

    protected Outcome Sweep(params string[] options) => Bdhost(["sweep", At("model.bds"), .. options]);

    /// <summary>Runs every part, and gives their paths.</summary>
    protected string[] Parts(int count, params string[] options) =>
    [
        .. Enumerable.Range(0, count).Select(i =>
            Sweep([.. options, "--shard", $"{i}/{count}", "--out", Table]) is { Status: not 0 } failed
                ? throw new InvalidOperationException(failed.Error)
                : $"{Table}.{i}"),
    ];
}
