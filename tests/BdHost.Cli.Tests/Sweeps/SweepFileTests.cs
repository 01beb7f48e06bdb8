using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli.Tests;

/// <summary>The library, as an application uses it.</summary>
public sealed class SweepFileTests : SweepSandbox
{
    private const int Runs = 5000;

    private readonly Model _model;

    public SweepFileTests() => _model =
        new ModelLoader(PluginLoader.Load(Path.Combine(ProgramFolder, "plugins", "BdHost.Blocks.Core")))
            .LoadScript(Decay).Compile();

    [Fact]
    public void ItWritesWhatTheProgramDoes()
    {
        SweepSummary tally = new SweepFile(new Sweep(_model).Vary("rate", [1, 2, 3]), "1").Write(Table);
        Assert.Equal((3, 0, 0), (tally.Rows, tally.Resumed, tally.Failed));
        Assert.Equal(Sweep("--vary", "rate=[1, 2, 3]").Out, File.ReadAllText(Table));
    }

    [Fact]
    public void ItResumesOnlyItsOwnWork()
    {
        using var cancellation = new CancellationTokenSource();
        var interrupted = new SweepFile(Draws(seed: 1), "1") { Progress = new StopAtFirstRows(cancellation) };
        Assert.ThrowsAny<OperationCanceledException>(() => interrupted.Write(Table, cancellation.Token));
        foreach (SweepFile other in (SweepFile[])[new(Draws(seed: 2), "1"), new(Draws(seed: 1), "2")])
        {
            Assert.Contains("give Restart = true", Assert.Throws<ModelException>(() => other.Write(Table)).Message);
        }

        Assert.InRange(new SweepFile(Draws(seed: 1), "1").Write(Table).Resumed, 1, Runs - 1);
        new SweepFile(Draws(seed: 1), "1").Write(At("whole.csv"));
        Assert.Equal(File.ReadAllText(At("whole.csv")), File.ReadAllText(Table));
    }

    [Fact]
    public void PartsWithOtherValuesDoNotMerge()
    {
        new SweepFile(new Sweep(_model).Vary("rate", [1, 2]), "1") { Shard = new Shard(0, 2) }.Write(At("a"));
        new SweepFile(new Sweep(_model).Vary("rate", [1, 3]), "1") { Shard = new Shard(1, 2) }.Write(At("b"));
        Assert.Contains("another sweep", Assert.Throws<ModelException>(() => SweepFile.Merge([At("a"), At("b")], Table)).Message);
        Assert.False(File.Exists(Table));
    }

    private Sweep Draws(long seed) =>
        new Sweep(_model) { SampleCount = Runs, Seed = seed, Threads = 1 }.Sample("rate", Distribution.Uniform(1, 2));

    private sealed class StopAtFirstRows(CancellationTokenSource cancellation) : IProgress<long>
    {
        public void Report(long value)
        {
            if (value > 0)
            {
                cancellation.Cancel();
            }
        }
    }
}
