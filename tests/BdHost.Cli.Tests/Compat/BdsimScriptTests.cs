namespace BdHost.Cli.Tests;

/// <summary>Scripts written for bdsim, run as they stand.</summary>
public sealed class BdsimScriptTests : ShellSandbox
{
    private const string Start = """
        import bdsim
        import numpy as np
        sim = bdsim.BDSim(graphics=False, banner=False)
        bd = sim.blockdiagram()

        """;

    private const string Decay = Start + """
        k = 2
        sim.set_globals(globals())
        x = bd.INTEGRATOR(x0=1, name="decay")
        x[0] = -k * x
        bd.compile()

        """;

    [Fact]
    public void TheResultsAreThoseOfTheLastRunUnderTheCommandLinesOptions()
    {
        Outcome run = RunPython(
            Decay + "sim.run(bd, T=9)\nout = sim.run(bd, 9, dt=3, watch=['decay[0]'])\nprint(out.t[-1])",
            "-T", "1", "--dt", "0.5", "--set", "k=3");

        Assert.StartsWith("t,decay\n", run.Out);
        Assert.Equal([0, 0.5, 1], run.Rows.Select(row => row[0]));
        Assert.Equal(Math.Exp(-3), run.Rows[^1][1], 1e-5);
        Assert.Equal("1.0\n", run.Error);
    }

    [Fact]
    public void ARunGivesItsStatesSignalsAndClocks() => AssertPasses(Start + """
        tick = bd.clock(4, "Hz")
        pair = bd.INTEGRATOR(x0=[1, 2], inputs=bd.CONSTANT([1, -1]), name="pair", snames=["p", "q"], pos=(0, 0))
        count = bd.INTEGRATOR_S(tick, inputs=bd.CONSTANT(4), name="count")
        twice = 2 * count
        bd.compile()
        out = sim.run(bd, T=1, dt=0.1, watch=[twice, pair], solver="LSODA", solver_args={"rtol": 1e-9})
        assert out.x.shape == (11, 2) and out.xnames == ["p", "q"] and np.allclose(out.x[-1], [2, 1])
        assert out.y.shape == (11, 3) and out.y0.shape == (11,) and out.ynames == ["twice", "pair"]
        assert out.y0[-1] == 8 and np.allclose(out["y1"], out.x) and out.t is out.t
        assert list(out.clock0.t) == [0.25, 0.5, 0.75, 1] and list(out.clock0.x[:, 0]) == [1, 2, 3, 4]
        assert (pair.nin, pair.nout) == (1, 1)
        """);

    [Fact]
    public void BlocksAreFoundByTheNamesThatBdsimGives() => AssertPasses(Start + """
        named = bd.SUM("++", name=r"$\Sigma$")
        first = bd.SUM("+-")
        total = named + first
        assert bd["sum.0"] is first and bd["_sum.0"] is total and bd["Sigma"] is named and bd[1] is first
        bd.connect(bd.TIME(), named[0], named[1], first[0], first[1], name="time")
        level, other = bd.CONSTANT(7), bd.CONSTANT(8, name="level")
        assert np.allclose(sim.run(bd, 1, watch=["_sum.0", "level", level]).y[-1], [2, 8, 7])
        """);

    [Fact]
    public void ADiagramFromAScriptBesideItIsASubsystem()
    {
        Write("lag.py", """
            from bdsim import *
            lag = BDSim().blockdiagram()
            source = lag.INPORT(1)
            lag.connect(source >> lag.LTI_SISO(1, [1, 1]), lag.OUTPORT(1))
            if __name__ == "__main__":
                print("not when imported")
            """);
        Outcome run = RunPython(Start + """
            from lag import lag
            both = bd.CONSTANT(1) >> bd.SUBSYSTEM(lag) >> bd.SUBSYSTEM("lag")
            sim.run(bd, T=1, watch=[both])
            """);

        Assert.Equal(1 - 2 * Math.Exp(-1), run.Rows[^1][1], 1e-5);
        Assert.Empty(run.Error);
    }

    [Fact]
    public void BdloadSeesOnlyTheNamesThatItIsGiven()
    {
        Write("models/source.bd", """
            {"blocks": [{"block_type": "CONSTANT", "title": "level", "parameters": [["value", "=2 * height"]],
                         "inputs": [], "outputs": [{"id": 1, "index": 0}]}], "wires": []}
            """);
        const string load =
            Start + "from pathlib import Path\nheight = 3\nfile = Path(__file__).parent / 'models' / 'source.bd'\n";

        Outcome run = RunPython(load + "bd = bdsim.bdload(bd, file, globalvars=globals())\nsim.run(bd, watch=['level'])");
        Assert.Equal(6, run.Rows[0][1]);
        Assert.Contains("'height' is not defined", RunPython(load + "bdsim.bdload(bd, file, verbose=True).compile()").Error);
    }

    [Fact]
    public void TheReportsListTheBlocksUnlessTheSimulatorIsQuiet()
    {
        Assert.Matches(@"decay +INTEGRATOR +0 +gain\.0", RunPython(Decay + "sim.report(bd)").Error);
        Assert.Matches(@"decay +gain\.0\[0\] +a scalar", RunPython(Decay + "bd.report_lists()").Error);
        Assert.Empty(RunPython(Decay + "sim.options.quiet = True\nsim.report(bd, 'schedule')").Error);
    }

    [Fact]
    public void LinesArePlottedAndOtherMatplotlibCallsAreSkippedWithOneWarning()
    {
        string script = Write("m.py", Decay + """
            import matplotlib.pyplot as plt
            from matplotlib.patches import Circle
            out = sim.run(bd, T=1, watch=[x])
            fig, ax = plt.subplots()
            line, = ax.plot(out.t, out.y0, "r--", label="the decay")
            ax.add_patch(Circle((0, 0), 1))
            plt.tight_layout()
            plt.rcParams["font.size"] = 9
            plt.plot([1, 0], color="no such colour")
            plt.legend()
            plt.savefig("../../elsewhere.pdf")
            """);
        Outcome run = Bdhost("run", script, "--plots", At("plots"), "--plot-format", "svg");

        Assert.Equal(0, run.Status);
        Assert.Contains("Matplotlib", Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Contains("the decay", File.ReadAllText(At("plots/elsewhere.svg")));
    }

    [Theory]
    [InlineData("import os", "there is no module 'os'")]
    [InlineData("from pathlib import Path\nPath('m.py').read_text()", "has no 'read_text'")]
    [InlineData("import time\ntime.time()", "cannot read the wall clock")]
    [InlineData("globals()['k'] = 3", "globals() is a copy")]
    [InlineData("sim.run(bd, wach=[x])", "has no parameter 'wach'")]
    [InlineData("sim.run(bd, watch=['decey'])", "did you mean decay?")]
    [InlineData("bd.GIAN(2)", "did you mean GAIN?")]
    [InlineData("x >> sim.blockdiagram().NULL()", "belongs to another diagram")]
    [InlineData("bd.FUNCTION(lambda u: sim.run(bd), inputs=x)", "a run cannot be started by a block's function")]
    public void AMistakeIsToldAtItsLine(string lines, string message)
    {
        Outcome run = RunPython(Decay + lines);

        Assert.Equal(1, run.Status);
        Assert.Matches(@"m\.py:1\d: error", run.Error);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("out = sim.run(bd, T=1, dt=1, watch=[x])\nprint(out.z)", "there is no 'z' in the results")]
    [InlineData("sim.run(bd, T=3, dt=1, watch=[bd.TIME() >> bd.FUNCTION(lambda t: np.sqrt(1.5 - t))])\nprint('on')", "partial")]
    public void RowsAreKeptWhenTheScriptOrItsRunFails(string lines, string message)
    {
        Outcome run = RunPython(Decay + lines);

        Assert.Equal(1, run.Status);
        Assert.Equal([0, 1], Outcome.Parse(run.Out).Select(row => row[0]));
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("on", run.Error.Split('\n'));
    }

    [Fact]
    public void OtherCommandsTakeTheModelAsItIsAtItsFirstRun()
    {
        string script = Write("m.py", Decay + "out = sim.run(bd, T=1, watch=[x])\nprint('after', out.t)");

        Assert.Matches("^[^\n]*: ok; 2 blocks", Bdhost("check", script).Out);
        Assert.Matches(
            @"\n0,1,0\.3678\d+,ok\n1,2,0\.1353\d+,ok\n", Bdhost("sweep", script, "--vary", "k=[1, 2]", "--out", "-").Out);
    }

    [Fact]
    public void AScriptRunsAsTheShellDoes()
    {
        Outcome run = Run("watch(y=3 * TIME())\nfirst = run(T=1)\nwatch(z=CONSTANT(first['y'][-1]))\nrun(T=2, dt=2)");

        Assert.Equal([2, 6, 3], run.Rows[^1]);
    }

    [Fact]
    public void TheShellRunsBdsimsLines() =>
        AssertNear([Math.Exp(-2)], Numbers(Pipe(Decay.Replace("bd.compile()", "print(sim.run(bd, T=1).x[-1, 0])"))));

    [Theory]
    [InlineData("lun")]
    [InlineData("luf")]
    [InlineData("ldn")]
    [InlineData("rdf")]
    [InlineData("ru")]
    public void ThePumasClosedFormReachesThePoseInEachConfiguration(string config) => AssertPasses($"""
        from roboticstoolbox.models.DH import Puma560
        from spatialmath import SE3
        arm = Puma560()
        goal = SE3(0.5, -0.2, 0.9) * SE3.Rx(2) * SE3.Ry(0.4)
        found = arm.ikine_a(goal, "{config}")
        assert found.success and np.allclose(arm.fkine(found.q).A, goal.A)
        assert (found.q[4] > 0) == ("f" in "{config}")
        assert np.allclose(arm.ikine_a(arm.fkine(arm.qn), "ruf").q[[0, 1, 4]], arm.qn[[0, 1, 4]])
        assert not arm.ikine_a(SE3(3, 0, 0)).success
        """);

    [Fact]
    public void TheToolboxesHelpersGiveTheirClosedForms() => AssertPasses("""
        from scipy import linalg
        from spatialmath import Polygon2, base
        assert np.allclose(base.angdiff([3, 0.5], [-3, 0.25]), [6 - 2 * pi, 0.25]) and angdiff(pi) == -pi
        assert linalg.block_diag([[1], [2]], 3, [4, 5]).tolist() == [[1, 0, 0, 0], [2, 0, 0, 0], [0, 3, 0, 0], [0, 0, 4, 5]]
        assert Polygon2(np.array([[0, 0, 4], [0, 3, 0]])).area() == 6
        """);

    private Outcome RunPython(string script, params string[] options) =>
        Bdhost(["run", Write("m.py", script), "--out", "-", "--no-plots", .. options]);

    private void AssertPasses(string script)
    {
        Outcome run = RunPython(script);
        Assert.True(run.Status == 0, run.Error);
    }
}
