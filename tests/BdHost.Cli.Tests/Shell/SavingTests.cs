namespace BdHost.Cli.Tests;

public sealed class SavingTests : ShellSandbox
{
    [Theory]
    [InlineData("set(K=0.3)\nrun(T=2, solver='rk4')")]
    [InlineData("run(T=1, solver='euler')\nresume(T=2)")]
    [InlineData("x[0] = 3 - x\nwatch(y=2 * x)\ng = GAIN(5)\nremove(g)\nrun()")]
    [InlineData("x = replace(x, INTEGRATOR(4))\nrun()")]
    [InlineData("out = run()\nset(K=1)\nwatch(z=TRAJECTORY(out.t, out['y']))\nout = run(T=3)")]
    [InlineData("watch(z=TRAJECTORY(run().t, last_run()['y'] * 2)); plot()\nset(K=7)\nrun()")]
    [InlineData("a = []\nb = a\nfor k in [1, 3]:\n    set(K=k)\n    a.append(run()['y'][1])\nwatch(z=CONSTANT(b))\nrun()")]
    [InlineData("watch(z=x >> FUNCTION(lambda u: u * peak))\npeak = 1\npeak = run()['y'][2]\nrun()")]
    [InlineData("run()\n_['y'][1] * 2\nwatch(z=CONSTANT(_))\nrun()")]
    [InlineData("N = param(1, name='n')\nwatch(z=CONSTANT([K] * N))\nset(n=3, K=4)\nrun()")]
    [InlineData("P = param(SE2(1, 2, 0))\nwatch(z=CONSTANT(P))\nset(P=SE2(3, 4, 1))\nrun()")]
    [InlineData("lin = linearize(x, x)\nset(K=3)\nwatch(z=CONSTANT(lin['A']))\nrun()")]
    [InlineData("lin = linearize(x, x)\nwatch(z=CONSTANT(lin['A']))\nset(K=3)\nrun()")]
    [InlineData("run(times=[0.5, 0.75], t0=0.25)")]
    public void TheScriptGivesTheResultsOfTheLastRun(string work) => AssertSame(Lag + work);

    [Fact]
    public void PathsStillLeadToTheirFilesFromAnotherFolder()
    {
        string Relative(string path) => Path.GetRelativePath(Environment.CurrentDirectory, path).Replace('\\', '/');
        string model = Relative(Write("parts/lag.bds", Lag));
        string data = Relative(Write("parts/log.csv", "t,u\n0,1\n9,5\n"));
        AssertSame($"load('{model}')\nwatch(z=TRAJECTORY(file='{data}', kind='linear'))\nset(K=0.5)\nrun()");
    }

    [Fact]
    public void TheScriptIsWhatWasTypedWithoutTheProbing()
    {
        Pipe($"{Lag}# a note\nset(K=3)\nout = run(T=2)\npeak = max(out['y'])\nplot(out)\nx\noops\nsave({Quoted("m")})");
        Assert.Equal(Lag.Replace("param(2)", "param(3)") + "# a note\nexperiment(T=2)\n", File.ReadAllText(At("m.bds")));
    }

    [Fact]
    public void OnlyItsOwnFileIsOverwrittenUnasked()
    {
        Write("old.bds", "# precious");
        Write("part.bds", Lag);
        string Refusal(string lines) => Pipe($"load({Quoted("part.bds")})\n{lines}").Error;
        Assert.Contains("is there already", Refusal($"save({Quoted("old.bds")})"));
        Assert.Contains("this session loads", Refusal($"save({Quoted("part.bds")}, overwrite=True)"));
        Assert.Contains("must end in .bds", Refusal($"save({Quoted("data.txt")})"));
        Assert.Equal(("# precious", Lag), (File.ReadAllText(At("old.bds")), File.ReadAllText(At("part.bds"))));

        Assert.Equal("", Refusal(
            $"save({Quoted("new.bds")})\nsave({Quoted("new.bds")})\nsave({Quoted("old.bds")}, overwrite=True)"));
        Assert.Equal(File.ReadAllText(At("new.bds")), File.ReadAllText(At("old.bds")));
    }

    private void AssertSame(string work)
    {
        Outcome shell = Pipe($"""
            {work}
            save({Quoted("a/b/saved.bds")})
            print("rows")
            rows = last_run()
            for i in range(len(rows.t)):
                print(rows.t[i], *[v for name in rows.names for v in np.array(rows[name][i:i + 1]).flatten()])
            """);
        Assert.Equal("", shell.Error);
        double[][] rows = Bdhost("run", At("a/b/saved.bds"), "--out", "-", "--no-plots").Rows;
        AssertNear([.. rows.SelectMany(row => row)], Numbers(shell with { Out = shell.Out.Split("rows\n")[^1] }));
    }
}
