namespace BdHost.Cli.Tests;

public sealed class MergeTests : SweepSandbox
{
    private static readonly string[] s_grid = ["--vary", "rate=[0.1, -1e4, 2, 3, 4]", "--vary", "start=[1, 2]"];

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(12)]
    public void PartsInAnyOrderGiveTheFileOfOneProcess(int count)
    {
        Outcome outcome = Bdhost(["merge", .. Parts(count, s_grid).Reverse(), "--out", Table]);

        AssertRefused(outcome, 0, "2 of 10 runs failed");
        Assert.Equal(Sweep(s_grid).Out, File.ReadAllText(Table));
        Assert.Equal(Sweep(s_grid).Out, Bdhost("merge", Table + ".*").Out);
    }

    [Fact]
    public void MissingAndRepeatedPartsAreRefusedAndTheOutputIsLeft()
    {
        string[] parts = Parts(4, s_grid);
        File.WriteAllText(Table, "precious");

        AssertRefused(Bdhost("merge", parts[0], parts[2], "--out", Table), 1, "missing: 1, 3");
        AssertRefused(Bdhost(["merge", .. parts, parts[1], "--out", Table]), 1, "part 1/4 is given twice");
        AssertRefused(Bdhost(["merge", .. parts, Table]), 1, "is not a part");
        AssertRefused(Bdhost(["merge", .. parts, "--out", parts[0]]), 2, "would overwrite");
        Assert.Equal("precious", File.ReadAllText(Table));
    }

    [Theory]
    [InlineData("1/2 -T 2", "from another sweep")]
    [InlineData("1/2 --max x", "from another sweep")]
    public void APartWithOtherOptionsIsRefused(string options, string reason)
    {
        string[] parts = Parts(2, s_grid);
        AssertRefused(Sweep([.. s_grid, "--out", Table, "--shard", .. options.Split(' ')]), 0, "replacing");
        AssertRefused(Bdhost(["merge", .. parts]), 1, reason);
    }

    [Theory]
    [InlineData("inner.bds", "edited = True")]
    [InlineData("a.csv", "t,y\n0,7\n9,7")]
    [InlineData("b.csv", "t,y\n0,7\n9,7")]
    public void APartThatReadOtherFilesIsRefused(string file, string text)
    {
        Write("model.bds", """
            K = param(1)
            log = param("a.csv")
            load("inner.bds")
            watch(y=K * TRAJECTORY(file=log, kind="linear"))
            """);
        Write("inner.bds", "pass");
        Write("a.csv", "t,y\n0,1\n9,1");
        Write("b.csv", "t,y\n0,2\n9,2");
        string[] options = ["--vary", "K=[1, 2]", "--vary", "log=['a.csv', 'b.csv']"], parts = Parts(2, options);
        Assert.Equal(["y", "1", "2", "2", "4"], Cells(Bdhost(["merge", .. parts])).Select(row => row[3]));

        Write(file, text);
        Sweep([.. options, "--shard", "1/2", "--out", Table]);

        AssertRefused(Bdhost(["merge", .. parts]), 1, "from another sweep");
    }

    [Fact]
    public void TheModelsFolderAndTheThreadsDoNotMakeAPartForeign()
    {
        Sweep([.. s_grid, "--shard", "0/2", "--out", Table]);
        Bdhost(["sweep", Write("node/copy.bds", Decay), .. s_grid, "--shard", "1/2", "--threads", "1", "--out", Table]);

        Assert.Equal(Sweep(s_grid).Out, Bdhost("merge", Table + ".0", Table + ".1").Out);
    }

    [Theory]
    [InlineData("\n1,0.1,2,", "\n1,0.2,2,", "has been changed")]
    [InlineData("\n", "\r\n", "has been changed")]
    [InlineData("format 1", "format 2", "is in format 2")]
    [InlineData("# end", "", "unfinished")]
    public void AnEditedPartIsRefused(string old, string edited, string reason)
    {
        string part = Parts(1, s_grid)[0];
        File.WriteAllText(part, File.ReadAllText(part).Replace(old, edited));
        AssertRefused(Bdhost("merge", part), 1, reason);
    }

    [Fact]
    public void APartCutAnywhereIsRefused()
    {
        string part = Parts(1, "--vary", "rate=[1, 2]")[0];
        byte[] whole = File.ReadAllBytes(part);
        for (int length = 0; length < whole.Length; length++)
        {
            File.WriteAllBytes(part, whole[..length]);
            Assert.Throws<ModelException>(() => Part.Read(part));
        }
    }

    [Fact]
    public void PartOfAJobArrayDoesNotOverwriteTheFinishedPartsOfTheWhole()
    {
        // Of --array=0-3, the jobs 2-3 alone take themselves for parts 0/2 and 1/2.
        string[] parts = Parts(4, s_grid);
        string[] again = [.. s_grid, "--out", Table, "--shard", "1/2"];
        AssertRefused(Sweep(again), 1, "is the finished part 1/4 of this sweep, but this process has part 1/2");
        Assert.Equal(Sweep(s_grid).Out, Bdhost(["merge", .. parts]).Out);

        Assert.Equal(0, Sweep([.. again, "--restart"]).Status);
        AssertRefused(Bdhost(["merge", .. parts]), 1, "split in two ways");
    }

    [Fact]
    public void ASweepAndAMergeWriteAPluginsFormat()
    {
        PathVariable = typeof(Acme.Tanks.Tank).Assembly.Location;
        Write("model.bds", "k = param(1)\nwatch(y=CONSTANT(np.sqrt(k)))");
        string[] grid = ["--vary", "k=[4, -1]"];
        Assert.Equal(0, Sweep([.. grid, "--out", At("whole.md")]).Status);
        Assert.Equal(0, Bdhost(["merge", .. Parts(2, grid), "--out", At("merged.md")]).Status);

        string table = File.ReadAllText(At("whole.md"));
        Assert.Matches(@"^\| run \| k \| y \| status \|\n.*\n\| 0 \| 4 \| 2 \| ok \|\n\| 1 \| -1 \|  \| .*constant", table);
        Assert.Equal(table, File.ReadAllText(At("merged.md")));
        Assert.Empty(Directory.GetFiles(Root, "*.rows*"));
        AssertRefused(Sweep([.. grid, "--out", At("r.html")]), 2, "this is a table");
    }

    [Fact]
    public void AFinishedPartIsNotRunAgain()
    {
        Parts(2, s_grid);
        AssertRefused(Sweep([.. s_grid, "--shard", "1/2", "--out", Table]), 0, "is finished already");
        Assert.DoesNotContain("finished already", Sweep([.. s_grid, "--shard", "1/2", "--out", Table, "--restart"]).Error);
    }
}
