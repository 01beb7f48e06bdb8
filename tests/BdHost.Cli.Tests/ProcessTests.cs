using System.Diagnostics;

namespace BdHost.Cli.Tests;

/// <summary>What only a real process shows: pipes, signals and the current folder.</summary>
public sealed class ProcessTests : Sandbox
{
    private const string Endless = "TIME() >> SCOPE(name='view')\nexperiment(T=1e8, dt=1)";

    [Fact]
    public async Task TheCurrentFolderTakesThePlotsButGivesNoPlugins()
    {
        Write("plugins.json", "not even JSON");
        Write("blockpath/Junk.dll", "junk");
        Write("Junk.dll", "junk");
        using Process program = Start("TIME() >> SCOPE(name='view')");
        Assert.Equal("", await program.StandardError.ReadToEndAsync());
        await program.WaitForExitAsync();
        Assert.True(File.Exists(At("plots/m/view.png")));
    }

    [UnixFact]
    public async Task AClosedPipeEndsTheRunCleanly()
    {
        using Process program = Start(Endless, "--out", "-", "--no-plots");
        await program.StandardOutput.ReadLineAsync();
        program.StandardOutput.Close();
        Assert.StartsWith(
            "bdhost: error: cannot write standard output: broken pipe", await program.StandardError.ReadToEndAsync());
        await program.WaitForExitAsync();
        Assert.Equal(1, program.ExitCode);
    }

    [UnixFact]
    public async Task ATerminatedRunKeepsItsRowsAndPlots()
    {
        using Process program = Start(Endless + "\nexperiment(max_step=1)", "--out", "-");
        await program.StandardOutput.ReadLineAsync();
        using Process kill = Process.Start("sh", ["-c", $"kill -TERM {program.Id}"]);
        string rows = await program.StandardOutput.ReadToEndAsync();
        string error = await program.StandardError.ReadToEndAsync();
        await program.WaitForExitAsync();

        Assert.Equal(1, program.ExitCode);
        Assert.Contains("interrupted", error);
        Assert.Contains($"partial: they end at t = {Outcome.Parse(rows)[^1][0]}\n", error);
        Assert.True(File.Exists(At("plots/m/view.png")));
    }

    private Process Start(string script, params string[] options) =>
        Process.Start(new ProcessStartInfo(
            "dotnet", [Path.Combine(ProgramFolder, "bdhost.dll"), "run", Write("m.bds", script), .. options])
        {
            WorkingDirectory = Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BDHOST_CONFIG"] = At("user"), ["BDHOST_PATH"] = $"{Path.PathSeparator}" },
        })!;

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no such signal" : null;
    }
}
