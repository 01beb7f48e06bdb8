using System.Diagnostics;

namespace BdHost.Cli.Tests;

/// <summary>Sweeps in processes of their own, which can be killed or started by a launcher.</summary>
public sealed class ResumeTests : SweepSandbox
{
    // The later runs read a file that can make them stall, so that a sweep can be caught at a known run.
    private const string Gated = """
        n = param(0)
        if n >= 5:
            load("gate.bds")
        x = INTEGRATOR(x0=n)
        x[0] = -x
        watch(x=x)
        """;

    private const string Stall = "experiment(T=1e9, max_step=1e-3)";

    private static readonly string[] s_grid = ["--vary", "n=range(8)", "--threads", "1"];

    private string Journal => Table + ".unfinished";

    [Theory]
    [InlineData("", 0)]
    [InlineData("5,5,0.03", 0)]
    [InlineData("\0\0\0\0\n", 0)]
    [InlineData("", 7)]
    public async Task AKilledSweepGoesOnFromItsLastWholeRow(string debris, int bytesLost)
    {
        await KillAfterFiveRuns(Table);
        File.WriteAllText(Table, File.ReadAllText(Table)[..^bytesLost] + debris);

        Outcome outcome = Sweep([.. s_grid, "--out", Table]);

        AssertRefused(outcome, 0, bytesLost == 0 ? "which holds 5 of 8 runs" : "");
        Assert.Equal(Sweep(s_grid).Out, File.ReadAllText(Table));
        Assert.False(File.Exists(Journal));
    }

    [Fact]
    public async Task AKilledPartIsRefusedUntilItIsResumed()
    {
        string part = Table + ".0";
        await KillAfterFiveRuns(part, "--shard", "0/1");

        AssertRefused(Bdhost("merge", part), 1, "unfinished");
        AssertRefused(Sweep([.. s_grid, "--out", Table, "--shard", "0/2"]), 1, "unfinished work of part 0/1");
        AssertRefused(Sweep([.. s_grid, "--out", Table, "--shard", "0/1"]), 0, "which holds 5 of 8 runs");
        Assert.Equal(Sweep(s_grid).Out, Bdhost("merge", part).Out);
    }

    [Fact]
    public async Task UnfinishedWorkIsNeitherMixedWithAnotherSweepNorLost()
    {
        await KillAfterFiveRuns(Table);
        string before = File.ReadAllText(Table);
        string[] other = [.. s_grid, "-T", "1"];

        AssertRefused(Sweep([.. other, "--out", Table]), 1, "unfinished work of another sweep");
        AssertRefused(Bdhost(["merge", .. Parts(1, other), "--out", Table]), 1, "holds an unfinished sweep");
        Assert.Equal(before, File.ReadAllText(Table));
        Assert.Equal(0, Sweep([.. other, "--out", Table, "--restart"]).Status);
        Assert.Equal(Sweep(other).Out, File.ReadAllText(Table));
    }

    [Fact]
    public async Task RowsThatWerePutInItsPlaceAreNotResumed()
    {
        await KillAfterFiveRuns(Table);
        File.WriteAllText(Table, Sweep([.. s_grid, "-T", "1"]).Out);

        Assert.DoesNotContain("resuming", Sweep([.. s_grid, "--out", Table]).Error);
        Assert.Equal(Sweep(s_grid).Out, File.ReadAllText(Table));
    }

    [Fact]
    public async Task AChangeInAFileThatOnlySomeRunsReadIsNoticed()
    {
        await KillAfterFiveRuns(Table);
        File.AppendAllText(Journal, $"{new FileStamp(SweepInputs.Digest(Stall), "gate.bds")}\n");

        AssertRefused(Sweep([.. s_grid, "--out", Table]), 1, "a sweep that read another gate.bds");
    }

    [MpiFact]
    public async Task MpirunSharesASweepAmongItsRanks()
    {
        string[] options = ["--sample", "rate=loguniform(0.1, 10)", "--samples", "100", "--vary", "start=[1, 2]"];
        var start = new ProcessStartInfo("mpirun", ["-np", "3", "dotnet", .. Command([.. options, "--shard", "auto"])])
        {
            Environment =
            {
                ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
                ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
                ["OMPI_MCA_rmaps_base_oversubscribe"] = "1",
                ["PRTE_MCA_rmaps_default_mapping_policy"] = ":oversubscribe",
                ["OMPI_MCA_oob_tcp_if_include"] = "127.0.0.1/8",
            },
        };

        using Process launcher = Start(start);
        string error = await launcher.StandardError.ReadToEndAsync();
        await launcher.WaitForExitAsync();

        Assert.True(launcher.ExitCode == 0, error);
        Assert.Equal(Sweep(options).Out, Bdhost("merge", Table + ".0", Table + ".1", Table + ".2").Out);
    }

    private string[] Command(string[] options) =>
        [Path.Combine(ProgramFolder, "bdhost.dll"), "sweep", At("model.bds"), .. options, "--out", Table];

    private Process Start(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        (start.Environment["BDHOST_CONFIG"], start.Environment["BDHOST_PATH"]) = (At("user"), null);
        return Process.Start(start)!;
    }

    private async Task KillAfterFiveRuns(string file, params string[] options)
    {
        Write("model.bds", Gated);
        Write("gate.bds", Stall);
        using Process program = Start(new ProcessStartInfo("dotnet", Command([.. s_grid, .. options])));
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            while (!HoldsFiveRuns(file))
            {
                await Task.Delay(50, patience.Token);
            }

            AssertRefused(Sweep([.. s_grid, .. options, "--out", Table]), 1, "another sweep is writing");
        }
        finally
        {
            program.Kill();
            await program.WaitForExitAsync();
        }

        // The gate is only the test's means of stalling, so the journal is made to forget it.
        string journal = file + ".unfinished";
        string[] kept = [.. File.ReadAllLines(journal).Where(line => !line.EndsWith("gate.bds", StringComparison.Ordinal))];
        File.WriteAllText(journal, string.Join('\n', kept) + "\n");
        Write("gate.bds", "pass");
    }

    private static bool HoldsFiveRuns(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().Contains("\n4,4,", StringComparison.Ordinal);
    }

    private sealed class MpiFactAttribute : FactAttribute
    {
        public MpiFactAttribute() =>
            Skip = InstalledPrograms.Named("mpirun").Any() ? null : "mpirun is not installed (Debian: openmpi-bin)";
    }
}
