namespace BdHost.Cli.Tests;

public sealed class WorkingTests : ShellSandbox
{
    [Fact]
    public void RunSetAndResumeFollowTheClosedForm() => AssertNear(
        [1, 1 - Math.Exp(-2), 2, 1 - Math.Exp(-2 - 3), 9, 5, 1 - Math.Exp(-3 * 5), 3],
        Numbers(Pipe(Lag + """
            first = run(T=1)
            print(first.t[-1], first["y"][-1])
            set(K=3)
            out = resume(T=2)
            print(out.t[-1], out.y[-1], len(out.t), len(first.t))
            print(run()["y"][-1], K)
            """)));

    [Fact]
    public void AFreeParamNeedsNoCompileButAVariableThatAFunctionReadsDoes()
    {
        Outcome outcome = Pipe("""
            K = param(1)
            table = [10]
            def f(u):
                print("traced")
                return K * table[0]
            watch(y=TIME() >> FUNCTION(f))
            for k in [1, 2]:
                set(K=k)
                print(run()["y"][-1], K)
            for value in [20, 30]:
                table[0] = value
                print(run()["y"][-1])
            """);
        const string traced = "(while compiling) traced\n";
        Assert.Equal($"{traced}10.0 1\n20.0 2\n{traced}40.0\n{traced}60.0\n", outcome.Out);
    }

    [Fact]
    public void AParamThatShapesTheDiagramRebuildsItEvenWithinALoop() => AssertNear([2, 3, 3, 5, 5, 5], Numbers(Pipe("""
        N = param(2)
        watch(y=sum([CONSTANT(1) for i in range(N)]))
        out = run()
        print(out["y"][0])
        for n in [3, 5]:
            set(N=n)
            print(N, run()["y"][0])
        print(run()["y"][0] + out["y"][0] - 2)
        """)));

    [Theory]
    [InlineData("g = GIAN(2)", "GAIN")]
    [InlineData("g = GAIN(2, bogus=1)", "bogus")]
    [InlineData("x[3] = CONSTANT(1)", "no input 3")]
    [InlineData("x[0] = 1; x[0] = 2", "driven twice")]
    [InlineData("set(K=5); x[0] = 7; 1 / 0", "zero")]
    [InlineData("set(J=1)", "no param 'J'")]
    [InlineData("set(K='text')", "would fail")]
    [InlineData("K = param(3)", "set(K=...)")]
    [InlineData("remove(x); watch(z=x)", "removed")]
    [InlineData("replace(x, TIME())", "no inputs")]
    [InlineData("run(T=-1)", "before the start")]
    [InlineData("resume()", "no run to resume")]
    [InlineData("reset(); nothing", "nothing")]
    [InlineData("y = GAIN(2", "never closed")]
    [InlineData("def f():", "indented")]
    [InlineData("TIME(name='z\uFFFDro')", "not UTF-8")]
    [InlineData("for i in range(3):\n    x[0] = i\n\n    missing", "missing")]
    public void AMistakeGivesOneMessageAndChangesNothing(string mistake, string expected)
    {
        const string look = "\nblocks()\nwires()\nparams()\nvariables()\nprint(run(T=1)['y'])";
        Outcome outcome = Pipe(Lag + mistake + look);
        Assert.Equal((1, Pipe(Lag + look).Out), (outcome.Status, outcome.Out));
        string message = Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.Matches(@"^<input>:[69]: error: ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("x[0] = 3", 3)]
    [InlineData("disconnect(x[0])\nconnect(CONSTANT(4), x)", 4)]
    [InlineData("x = replace(x, INTEGRATOR(1))", 1)]
    [InlineData("remove(x)\nwatch(y=TIME() * 6)", 6)]
    public void RewiringLeavesNothingDangling(string change, double expected)
    {
        Outcome outcome = Pipe(Lag + change + "\nprint(run(T=1)['y'][-1])");
        AssertNear([expected], Numbers(outcome));
        Assert.Equal("", outcome.Error);
    }

    [Theory]
    [InlineData("resume(T=0.5)", "the run is at t = 1")]
    [InlineData("x[0] = 1\nresume()", "the model has changed")]
    [InlineData("set(N=2)\nresume()", "setting N has built the diagram again")]
    [InlineData("(x - 0.5) >> STOP(lambda u: u > 0)\nrun()\nresume()", "stopped the last run")]
    public void ResumeSaysWhyItCannot(string lines, string expected) =>
        Assert.Contains(expected, Pipe(Lag + "N = param(1)\nwatch(z=CONSTANT([1] * N))\nrun(T=1)\n" + lines).Error);

    [Fact]
    public void AVectorSignalHasARowForEachTime() => Assert.Equal("(3, 2) [1.0, 2.0] [0.0, 1.0, 2.0] ['x']\n", Pipe("""
        watch(x=CONSTANT([1, 2]) >> INTEGRATOR([0, 0]))
        out = run(T=1, dt=0.5, solver="euler", max_step=0.5)
        print(out["x"].shape, out["x"][-1], out["x[1]"], out.names)
        """).Out);

    [Fact]
    public void AnAnalysisIsOfTheParamsAsTheyThenWere() => AssertNear([-2, -3, 1], Numbers(Pipe(Lag + """
        before = linearize(x, x)
        set(K=3)
        print(before["A"][0, 0], linearize(x, x)["A"][0, 0], trim()["x"][0])
        """)));

    [Fact]
    public void AFailedRunKeepsItsRows()
    {
        Outcome outcome = Pipe("watch(y=TIME() >> FUNCTION(lambda t: math.sqrt(1 - t)))\nrun(dt=0.4)\nprint(last_run().t)");
        Assert.Equal((1, "[0.0, 0.4, 0.8]\n"), (outcome.Status, outcome.Out));
    }

    [Fact]
    public void HelpShowsParametersPortsAndAnExample() =>
        Assert.Matches("(?s)^PID .*Parameters.*Example.*Ports.*1 output", Pipe("help(PID)").Out);

    [Fact]
    public void NamesCannotDriveTheTerminal()
    {
        Outcome outcome = Pipe(
            "b = TIME(name='\\x1b[2J')\nwatch(b)\nblocks()\nwires()\nplan()\nrun()\nplot()\nprint(b.name)\nb[5] >> b");
        Assert.Contains("?[2J", outcome.Out);
        Assert.DoesNotContain('\e', outcome.Out + outcome.Error);
    }

    [Fact]
    public void PlotsGoToFiles()
    {
        Assert.Equal("", Pipe($"{Lag}out = run()\nplot(out.t, out['y'], file={Quoted("y.svg")}, title='Rise')").Error);
        Assert.Contains("<svg", File.ReadAllText(At("y.svg")));
    }

    [Fact]
    public void PacingChangesNoRow()
    {
        string script = Lag.Replace("dt=0.25", "T=0.2") + "watch(z=x >> ZOH(clock(0.03)))";
        Outcome paced = Run(script, "--realtime");
        Assert.Equal(Run(script).Rows, paced.Rows);
        Assert.Contains("overrun", paced.Error);
    }
}
