using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

public sealed class SweepTests : SweepSandbox
{
    [Fact]
    public void EveryCombinationIsARowAndTheLastGridChangesFastest()
    {
        string[][] table =
            Cells(Sweep("--vary", "start=range(1, 3)", "--vary", "rate=np.linspace(0, 1, 3)", "-T", "2", "--no-plots"));

        Assert.Equal(["run", "start", "rate", "x", "status"], table[0]);
        Assert.Equal(
            ["0 1 0", "1 1 0.5", "2 1 1", "3 2 0", "4 2 0.5", "5 2 1"], table[1..].Select(row => string.Join(' ', row[..3])));
        Assert.All(table[1..], row => Assert.Equal(Number(row[1]) * Math.Exp(-2 * Number(row[2])), Number(row[3]), 1e-8));
        Assert.All(table[1..], row => Assert.Equal("ok", row[4]));
    }

    [Theory]
    [InlineData("[[1, 2], [3, 4]]")]
    [InlineData("np.array([[1, 2], [3, 4]])")]
    public void AnArrayHasAColumnForEachElement(string values)
    {
        string[][] table = Cells(Sweep("--vary", $"start={values}", "--set", "rate=0"));

        Assert.Equal(["run", "start[0]", "start[1]", "x[0]", "x[1]", "status"], table[0]);
        Assert.Equal(["1", "3", "4", "3", "4", "ok"], table[2]);
    }

    [Fact]
    public void TextTruthValuesAndSizesBuildTheDiagramAgain()
    {
        Write("model.bds", """
            kind, twice, N, K = param("a", name="kind"), param(False, name="twice"), param(1, name="N"), param(1, name="K")
            y = CONSTANT({"a": 1, "b": 100}[kind] * (2 if twice else 1))
            for i in range(N):
                y = y + K
            watch(y=y)
            """);

        string[][] rows = Cells(Sweep(
            "--vary", "kind=['a', 'b']", "--vary", "twice=[False, True]", "--vary", "N=[1, 3]", "--vary", "K=[0.5, 7]"))[1..];

        Assert.Equal(16, rows.DistinctBy(row => string.Concat(row[1..5])).Count());
        Assert.All(rows, row => Assert.Equal(
            (row[1] == "a" ? 1 : 100) * (1 + Number(row[2])) + Number(row[3]) * Number(row[4]), Number(row[5])));
    }

    [Fact]
    public void ValuesThatSuitOnlyEachOtherAreBuiltTogether()
    {
        Write("model.bds", "n = param(1)\ni = param(0)\nwatch(y=CONSTANT(list(range(n))[i]))");

        string[][] rows = Cells(Sweep("--vary", "n=[2, 5]", "--vary", "i=[3, 1]"))[1..];

        Assert.Equal(["", "1", "3", "1"], rows.Select(row => row[3]));
    }

    [Fact]
    public void ListsOfSeveralLengthsAreSpelledInOneColumn()
    {
        Write("model.bds", "den = param([1, 1])\nwatch(y=CONSTANT(1) >> LTI_SISO(1, den))\nexperiment(T=1, rtol=1e-9)");

        string[] lines = Sweep("--vary", "den=[[1, 0], [1, 0, 0]]").Out.Split('\n');

        Assert.StartsWith("1,\"[1, 0, 0]\",", lines[2]);
        Assert.Equal(1, Number(lines[1].Split(',')[^2]), 1e-9);
        Assert.Equal(0.5, Number(lines[2].Split(',')[^2]), 1e-9);
    }

    [Fact]
    public void TheNamesInAnEditorFileCanBeVariedAndSet()
    {
        string path = Write("model.bd", """
            {"wires": [], "blocks": [{"id": 1, "block_type": "CONSTANT", "title": "c", "parameters": [["value", "=a * b + 1"]]}]}
            """);

        string[][] table = Cells(Bdhost("sweep", path, "--vary", "a=[2, 3]", "--set", "b=10", "--watch", "c"));

        Assert.Equal(["c", "21", "31"], table.Select(row => row[2]));
        AssertRefused(Bdhost("sweep", path, "--vary", "z=[2]", "--set", "a=1", "--set", "b=1"), 1, "no param 'z'");
    }

    [Fact]
    public void AFailedRunIsARowWithItsReason()
    {
        Outcome outcome = Sweep("--vary", "rate=[-1e4, 0]");

        Assert.Matches("^run,rate,x,status\n0,-10000,,\"block [^\n]*\"\n1,0,1,ok\n$", outcome.Out);
        AssertRefused(outcome, 0, "1 of 2 runs failed, such as run 0");
        Assert.Equal(1, Sweep("--vary", "rate=[-1e4]").Status);
    }

    [Fact]
    public void SummariesFollowTheFinalValues()
    {
        string[][] table = Cells(Sweep("--vary", "rate=2", "--integral", "x", "--max", "x", "--min", "x"));

        Assert.Equal(["run", "rate", "x", "min(x)", "max(x)", "integral(x)", "status"], table[0]);
        Assert.Equal([Math.Exp(-2), 1, (1 - Math.Exp(-2)) / 2], table[1][3..6].Select(Number), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void DrawsDependOnTheSeedAndNotOnTheThreads()
    {
        Outcome Draw(string seed, string threads) =>
            Sweep("--sample", "rate=uniform(1, 2 * 2)", "--samples", "1e3", "--seed", seed, "--threads", threads);

        Outcome outcome = Draw("1", "1");

        Assert.Equal(2.5, Cells(outcome)[1..].Average(row => Number(row[1])), 0.1);
        Assert.All(Cells(outcome)[1..], row => Assert.Equal(Math.Exp(-Number(row[1])), Number(row[2]), 1e-8));
        Assert.Equal(outcome.Out, Draw("1", "3").Out);
        Assert.NotEqual(outcome.Out, Draw("2", "1").Out);
    }

    [Fact]
    public void AFinishedFileIsPlainCsvWithNothingBesideIt()
    {
        File.WriteAllText(Table, new string('x', 1000));

        Outcome outcome = Sweep("--vary", "rate=[1, 2]", "--out", Table, "--stats", "-");

        Assert.Equal(Sweep("--vary", "rate=[1, 2]").Out, File.ReadAllText(Table));
        Assert.Equal([Table], Directory.GetFiles(Root, "out*"));
        Assert.Equal(2, (int)JsonNode.Parse(outcome.Out)!["runs"]!);
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--stats")]
    public void AFileThatALaterRunIsGivenIsNeverOverwritten(string option)
    {
        const string data = "t,y\n0,2\n9,2";
        Write("model.bds", "log = param('a.csv')\nwatch(y=TRAJECTORY(file=log, kind='linear'))");
        Write("a.csv", data);
        string later = Write("b.csv", data);

        AssertRefused(Sweep("--vary", "log=['a.csv', 'b.csv']", option, later), 2, "would overwrite");
        Assert.Equal(data, File.ReadAllText(later));
    }

    [Fact]
    public void TheModelIsNeverOverwritten()
    {
        AssertRefused(Sweep("--vary", "rate=1", "--out", At("model.bds")), 2, "would overwrite");
        Assert.Equal(Decay, File.ReadAllText(At("model.bds")));
    }

    [Theory]
    [InlineData("", 2, "nothing to sweep")]
    [InlineData("--vary rate", 2, "takes NAME=EXPR")]
    [InlineData("--vary rate=[]", 2, "there are no values")]
    [InlineData("--vary rate=[1,", 2, "--vary rate=[1,: ")]
    [InlineData("--vary rate=1 --vary rate=2", 2, "rate is varied twice")]
    [InlineData("--vary rate=1 --set rate=2", 2, "both varied and given")]
    [InlineData("--vary rat=1", 1, "did you mean rate?")]
    [InlineData("--vary rate=1 --max y", 1, "y is not among the watched")]
    [InlineData("--vary rate=1 --threads 0", 2, "--threads takes a whole number")]
    [InlineData("--vary rate=1 --seed 1", 2, "need a --sample")]
    [InlineData("--vary rate=1 --solver nope", 2, "there is no solver")]
    [InlineData("--vary rate=1 --shard 0/2", 2, "needs --out")]
    [InlineData("--vary rate=1 --shard 2/2 --out x", 2, "from 0 to N-1")]
    [InlineData("--sample rate=uniform(1,2)", 2, "needs --samples")]
    [InlineData("--sample rate=uniform(2,1) --samples 2", 2, "no such distribution")]
    [InlineData("--sample rate=normal(1) --samples 2", 2, "takes two numbers")]
    [InlineData("--sample rate=3 --samples 2", 2, "expected uniform(low, high)")]
    public void AMistakeIsExplained(string options, int status, string reason) =>
        AssertRefused(Sweep(options.Split(' ', StringSplitOptions.RemoveEmptyEntries)), status, reason);
}
