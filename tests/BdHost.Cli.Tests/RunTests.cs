using System.Text.Json.Nodes;
using CsCheck;

namespace BdHost.Cli.Tests;

public sealed class RunTests : Sandbox
{
    private const string Decay = """
        k = param(1)
        x = INTEGRATOR(x0=1)
        x[0] = -k * x
        x >> SCOPE(name="view")
        watch(x=x)
        """;

    private const string FailsAfterTwo = """
        root = TIME() >> FUNCTION(lambda t: np.sqrt(2 - t), name="root")
        root >> SCOPE(name="view")
        experiment(dt=1)
        """;

    [Fact]
    public void OptionsTakeThePlaceOfTheModels()
    {
        double[][] rows = Run(Decay + "\nexperiment(T=9, dt=3)", "-T", "1", "--dt", "0.5", "--set", "k=1+1", "--rtol", "1e-11",
            "--atol", "1e-13").Rows;
        Assert.Equal([0, 0.5, 1], rows.Select(row => row[0]));
        Assert.Equal(Math.Exp(-2), rows[^1][1], 1e-10);
        Assert.Equal([1, 0.25], Run(Decay, "-T", "1", "--solver", "EULER", "--max-step", "0.5").Rows[^1]);
    }

    [Fact]
    public void WatchAddsAColumn() =>
        Assert.Equal("t,d[1]\n0,8\n", Run("d = DEMUX(2)\nCONSTANT([7, 8]) >> d", "--watch", "d[1]", "-T", "0").Out);

    [Theory]
    [InlineData("--dt 0,5", "not '0,5'")]
    [InlineData("--dt -1", "above zero")]
    [InlineData("-T nan", "finite")]
    [InlineData("--set k", "NAME=EXPR")]
    [InlineData("--solver rk54", "no solver 'rk54'")]
    [InlineData("--plot-format gif", "png, svg")]
    [InlineData("--rtoll 1", "did you mean --rtol?")]
    [InlineData("--stats -", "same place")]
    [InlineData("--plots", "--plots")]
    [InlineData("other.bds", "one argument too many")]
    public void WrongUsageHasStatusTwo(string options, string message)
    {
        Outcome run = Run(Decay, options.Split(' '));
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("run", 2, "missing")]
    [InlineData("rnu", 2, "did you mean run?")]
    [InlineData("run --frobnicate", 2, "no option --frobnicate")]
    [InlineData("run absent.bds", 1, "no such file")]
    [InlineData("run --help", 0, "--max-step")]
    [InlineData("--version", 0, ".")]
    public void StatusesTellUsageFromFailure(string arguments, int status, string text)
    {
        Outcome outcome = Bdhost(arguments.Split(' '));
        Assert.Equal(status, outcome.Status);
        Assert.Contains(text, status == 0 ? outcome.Out : outcome.Error);
    }

    [Fact]
    public void WithoutAnOutputThereIsASummaryAndThePlots()
    {
        Outcome run = Bdhost("run", Write("m.bds", Decay), "-T", "1", "--plots", At("p"));
        Assert.Contains("x  = 0.36787", run.Out);
        Assert.Contains(At("p/view.png"), run.Out);
        Assert.Equal("PNG"u8, File.ReadAllBytes(At("p/view.png")).AsSpan(1, 3));
    }

    [Fact]
    public void StandardOutputHoldsNothingButTheResults()
    {
        string model = Write("m.bds", Decay + "\nprint('hello')\nx >> PRINT()");
        Outcome run = Bdhost("run", model, "--dt", "1", "--out", "-", "--plots", At("p"));
        Assert.Equal(6, run.Rows.Length);
        Assert.Contains("hello", run.Error);
    }

    [Fact]
    public void StatisticsCountTheWork()
    {
        Run(Decay, "-T", "1", "--solver", "euler", "--max-step", "0.25", "--stats", At("s.json"));
        JsonNode stats = JsonNode.Parse(File.ReadAllText(At("s.json")))!;
        Assert.Equal((4, 1, 0), ((int)stats["steps"]!, (int)stats["states"]!, (int)stats["events"]!));
        Assert.All(["load_s", "compile_s", "run_s", "evaluations", "run_allocated_bytes"], key =>
            Assert.True((double)stats[key]! > 0));
    }

    [Fact]
    public void StreamingAllocatesNothingForARow()
    {
        Bdhost("run", Write("m.bds", Decay), "--dt", "1e-5", "--no-plots", "--out", At("o.csv"), "--stats", At("s.json"));
        Assert.Equal(500_002, File.ReadLines(At("o.csv")).Count());
        Assert.InRange((long)JsonNode.Parse(File.ReadAllText(At("s.json")))!["run_allocated_bytes"]!, 0, 500_000);
    }

    [Fact]
    public void NumbersRoundTrip() => Gen.Double.Where(double.IsFinite).Array[1, 50].ForAll(numbers =>
    {
        var bytes = new MemoryStream();
        var csv = new CsvWriter(bytes);
        Array.ForEach(numbers, csv.Add);
        csv.EndRow();
        csv.Flush();
        Assert.Equal(numbers, Outcome.Parse("header\n" + System.Text.Encoding.UTF8.GetString(bytes.ToArray()))[0]);
    });

    [Theory]
    [InlineData("y[0]", "y[0]")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@A1", "'@A1")]
    [InlineData(" -x", "\"' -x\"")]
    [InlineData("a;=1", "\"a;'=1\"")]
    public void AHeaderIsQuotedAndNeverAFormula(string name, string cell) =>
        Assert.StartsWith($"t,{cell}\n", Run($"CONSTANT(1, name='{name}') >> SCOPE()").Out);

    [Fact]
    public void AFailedRunKeepsItsRowsAndPlotAndSaysThatTheyArePartial()
    {
        Outcome run = Bdhost("run", Write("m.bds", FailsAfterTwo), "--out", At("o.csv"), "--plots", At("p"));
        Assert.Equal(1, run.Status);
        Assert.Equal([Math.Sqrt(2), 1, 0], Outcome.Parse(File.ReadAllText(At("o.csv"))).Select(row => row[1]));
        Assert.Contains("block 'root'", run.Error);
        Assert.Contains("o.csv are partial: they end at t = 2", run.Error);
        Assert.Contains("view.png is partial", run.Error);
        Assert.True(File.Exists(At("p/view.png")));
    }

    [Theory]
    [InlineData("GAIN(")]
    [InlineData("watch(y=GAIN(2))")]
    [InlineData("watch(y=TIME())\nexperiment(t0=9)")]
    [InlineData("watch(y=1 / TIME())")]
    public void AModelThatCannotBeginLeavesTheOutputUntouched(string script)
    {
        Assert.Equal(1, Bdhost("run", Write("m.bds", script), "--out", Write("o.csv", "precious")).Status);
        Assert.Equal("precious", File.ReadAllText(At("o.csv")));
    }

    [Theory]
    [InlineData("--out", "m.txt")]
    [InlineData("--stats", "sub/../m.txt")]
    [InlineData("--out", "other.bds")]
    [InlineData("--out", "log.csv")]
    public void AnOutputCannotBeAModelOrItsData(string option, string path)
    {
        Write("sub/log.csv", "");
        Write("log.csv", "t,y\n0,1\n1,2\n");
        Write("other.bds", Decay);
        string model = Write("m.txt", "watch(y=TRAJECTORY(file='log.csv', kind='linear'))");
        string before = File.ReadAllText(At(path));
        Assert.Equal(2, Bdhost("run", model, option, Path.Combine(Root, path)).Status);
        Assert.Equal(before, File.ReadAllText(At(path)));
    }

    [Fact]
    public void AnOutputCannotBeAScriptThatTheModelLoads()
    {
        string part = Write("part.txt", Decay);
        Assert.Equal(2, Bdhost("run", Write("m.bds", "load('part.txt')"), "--out", part).Status);
        Assert.Equal(Decay, File.ReadAllText(part));
    }

    [Fact]
    public void AFullDiskLeavesWholeRowsAndACleanMessage()
    {
        Outcome run = Bdhost(new SmallDisk(), "run", Write("m.bds", Decay), "--dt", "1e-4", "--out", "-", "--no-plots");
        Assert.Equal(1, run.Status);
        Assert.Contains("cannot write standard output: no space left", run.Error);
        Assert.Contains("partial", run.Error);
        Assert.EndsWith("\n", run.Out);
    }

    [Fact]
    public void NamesCannotSteerAPlotOrOverwriteAnother()
    {
        string[] names = ["../../up", "/root", "a", "A", "a", "a-2", "..", "CON", new string('x', 500)];
        string script = "t = TIME()\n" + string.Concat(names.Select(name => $"t >> SCOPE(name='{name}')\n"));
        Assert.Equal(0, Bdhost("run", Write("m.bds", script), "--plots", At("p/q"), "--plot-format", "svg").Status);
        string[] files = Directory.GetFiles(Root, "*.svg", SearchOption.AllDirectories);
        Assert.Equal(names.Length, files.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.All(files, file => Assert.Equal(At("p/q"), Path.GetDirectoryName(file)));
    }

    private sealed class SmallDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int room = 100_000 - (int)Length;
            base.Write(buffer[..Math.Min(room, buffer.Length)]);
            if (buffer.Length > room)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
