namespace BdHost.Cli.Tests;

public sealed class CExportTests : ExportSandbox
{
    /// <summary>Each takes steps so long that any other step, or any other interpolation, would show.</summary>
    [CompilerTheory]
    [InlineData("""
        x = INTEGRATOR(x0=1)
        x[0] = WAVEFORM("square", freq=0.7) + (x >> ZOH(clock(0.37, offset=0.1))) - 2 * x * x * x + STEP(T=1.234)
        watch(x=x, pid=x >> LTI_SISO_S(clock(0.05), [2, -1], [1, -0.5]))
        experiment(T=4, dt=0.07, max_step=0.11)
        """)]
    [InlineData("""
        x = INTEGRATOR(min=-0.2, max=0.3)
        x[0] = WAVEFORM("sine", freq=0.5) + (x >> RELAY(low=-0.1, high=0.1, off=0.2, on=-0.2))
        watch(x=x, slewed=STEP(T=1) >> RATE_LIMIT(2))
        connect(TIME() - 3.3, STOP())
        experiment(T=4, max_step=0.13)
        """)]
    [InlineData("""
        def algebra(t):
            A = np.array([[2, t, 0, 1], [1, 3, t, 0], [t, 0, 4, 1], [0, 1, 1, 5]])
            return np.r_[np.linalg.solve(A, [1, 2, 3, t]), np.linalg.det(A), np.linalg.pinv(A[:, :2]).flatten()]
        watch(y=TIME() >> FUNCTION(algebra))
        experiment(times=[0, 0.5, 1.5, 2.5])
        """)]
    [InlineData("""
        watch(x=TIME() >> FUNCTION(lambda t: 1 if t % 0.1 < 0.03 else 0) >> INTEGRATOR(), late=STEP(T=0.555))
        experiment(T=1, dt=0.25, max_step=0.01)
        """)]
    public void MainPrintsWhatRk4Does(string script)
    {
        Outcome simulated = Run(script, "--solver", "rk4"), exported = RunMain(script);

        Assert.Equal(simulated.Out.Split('\n')[0], exported.Out.Split('\n')[0]);
        AssertClose(simulated.Rows, exported.Rows, 1e-10);
    }

    [CompilerFact]
    public void RandomFormulasMeanTheSameInC()
    {
        string[] forms =
        [
            "A + B", "A - B", "A * B", "A / (2 + abs(B))", "-A", "A % 0.7", "A // 0.3", "A < B", "A <= B", "A == B", "not A",
            "A < B and B < C", "A < B or not B < C", "A if B else C", "A if B < C else -1", "min(A, B)", "max(A, B)", "round(A)",
            "(A < B) / (1 + (B < C))", "np.sign(A)", "np.arctan2(A, 1.5 + abs(B))", "np.tanh(A)", "(1 + abs(A)) ** np.sin(B)",
            "np.exp(np.cos(A))", "np.log(1 + abs(A))", "np.sqrt(abs(A))", "np.arcsinh(A)", "np.arccos(np.sin(A) / 2)",
        ];
        string[] leaves = ["t", "(1 - t)", "(K * t)", "K", "(t > 0.9)", "(-2)"];
        var random = new Random(1);
        string Grow(int depth) => depth == 0 ? leaves[random.Next(leaves.Length)] : $"({string.Concat(
            forms[random.Next(forms.Length)].Select(letter => letter is 'A' or 'B' or 'C' ? Grow(depth - 1) : $"{letter}"))})";
        string script = $"""
            K = param(0.61)
            watch(y=TIME() >> FUNCTION(lambda t: np.array([{string.Join(", ", Enumerable.Range(0, 200).Select(_ => Grow(3)))}])))
            experiment(T=2, dt=0.25)
            """;

        AssertClose(Run(script).Rows, RunMain(script).Rows, 1e-12);
    }

    [CompilerTheory]
    [InlineData(1e-12)]
    [InlineData(1e-4, "--float")]
    public void ABallBouncesWhenItShould(double tolerance, params string[] options)
    {
        // It lands at t = 1 and 2.6, and leaves at 8 and 6.4.
        double[][] expected = [[0.5, 3.75, -5], [1.8, 3.2, 0], [2.7, 0.59, 5.4]];

        AssertClose(expected, RunMain($"{Ball}\nexperiment(times=[0.5, 1.8, 2.7], max_step=0.07)", options).Rows, tolerance);
    }

    [CompilerTheory]
    [InlineData]
    [InlineData("--float")]
    public void ABallDoesNotPassItsZenoPointInSilence(params string[] options)
    {
        Outcome run = RunMain($"{Ball}\nexperiment(T=10, dt=1)", options);

        Assert.Equal(1, run.Status);
        Assert.Matches(@"at t = (9|9\.000\d*|8\.99\d*), block 'ball' \(SYSTEM\): events pile up", run.Error);
    }

    [CompilerFact]
    public void ASwitchThatWouldSlideChattersCloseToItsBoundaryAndSaysSo()
    {
        Outcome run = RunMain(Sliding);

        AssertClose([[0, 1], [0.5, 0.25], [1, 0], [1.5, 0], [2, 0]], run.Rows, 2e-4);
        Assert.Contains("warning: block 'relay' (SWITCH): it chatters", run.Error);
    }

    [CompilerTheory]
    [InlineData(1e-12)]
    [InlineData(1e-5, "--float")]
    public void ADelayInALoopGivesThePolynomialsOfTheMethodOfSteps(double tolerance, params string[] options) =>
        AssertClose(DelayedLoopRows, RunMain(DelayedLoop, options).Rows, tolerance);

    [CompilerFact]
    public void ADelayWarnsOfAnInputThatIsTooFastForItsStep() => Assert.Contains(
        "warning: block 'late' (DELAY): its input changes too fast",
        RunMain("late = DELAY(1)\nlate[0] = WAVEFORM('sine', freq=437)\nwatch(y=late)").Error);

    [CompilerFact]
    public void AControllerReadsItsInputsAtEachTickAndItsInstancesShareNothing()
    {
        Succeed(Export(Controller));

        Outcome run = Drive("c/plant.h", """
            plant_params params;
            plant_state a, b;
            plant_inputs in = {.measured = 0, .demand = 1};
            plant_outputs from_a, from_b;
            plant_default_params(&params);
            plant_init(&a, &params, &in, &from_a);
            params.K = 10;
            plant_init(&b, &params, &in, &from_b);
            ROW(from_a.drive, from_b.drive);
            in.measured = 0.5;
            plant_step(&a, &in, &from_a);
            params.K = 20;
            plant_tune(&b, &params);
            plant_step(&b, &in, &from_b);
            ROW(from_a.drive, from_b.drive);
            ROW(PLANT_STEP, a.now.t);
            """, At("c/plant.c"));

        AssertClose([[2, 10], [1.05, 10.05], [0.01, 0.01]], run.Rows, 1e-14);
    }

    [CompilerFact]
    public void InSinglePrecisionClocksKeepInStepLongAfterTimeHasLostItsDigits()
    {
        Succeed(Export("""
            u = INPORT(1)
            OUTPORT(1)[0] = u >> ZOH(clock(0.007))
            """, "--float", "--max-step", "0.001"));

        // The time starts late, where a float cannot tell one step from the next.
        Outcome run = Drive("c/plant.h", """
            plant_params params = {0};
            plant_state s;
            plant_inputs in = {0};
            plant_outputs out;
            long wrong = 0;
            plant_init(&s, &params, &in, &out);
            s.steps = 700000000;
            for (long k = 1; k <= 100000; k++) {
                in.u = (float)k;
                wrong += plant_step(&s, &in, &out) != PLANT_OK || out.y != (float)(k - k % 7);
            }
            ROW(wrong, sizeof out);
            """, At("c/plant.c"), "-Wdouble-promotion");

        Assert.Equal([[0, sizeof(float)]], run.Rows);
    }

    [CompilerFact]
    public void ARefusedParamLeavesTheInstanceAsItWas()
    {
        Succeed(Export("""
            period = param(0.1)
            watch(ticks=CONSTANT(1 / period) >> INTEGRATOR_S(clock(period)))
            experiment(max_step=1)
            """));

        Outcome run = Drive("c/plant.h", """
            plant_params params = {.period = 0.25};
            plant_state s;
            plant_outputs out;
            plant_init(&s, &params, &out);
            params.period = -1;
            ROW(plant_tune(&s, &params) == PLANT_BAD_TIMING, 0);
            plant_step(&s, &out);
            params.period = 1.0 / 3;
            plant_tune(&s, &params);
            ROW(out.ticks, 0);
            plant_step(&s, &out);
            ROW(out.ticks, 0);
            """, At("c/plant.c"));

        AssertClose([[1, 0], [4, 0], [7, 0]], run.Rows, 1e-12);
    }

    [CompilerFact]
    public void NoNameCanBecomeCode()
    {
        const string Script = """
            int = param(1)
            x = INTEGRATOR(name="*/ #error ??/\\\n \"é")
            x[0] = CONSTANT(int)
            names = ["a b", "a_b", "1st", "double", "NAN", "θ", "ω", "q,\"%s\"", "*/", "=x", "__LINE__"]
            for i, name in enumerate(names):
                watch(**{name: x * i})
            experiment(T=1, dt=1)
            """;

        Assert.Equal(Run(Script, "--solver", "rk4").Out.Split('\n')[0], RunMain(Script).Out.Split('\n')[0]);
    }

    [CompilerTheory]
    [InlineData("main")]
    [InlineData("give")]
    [InlineData("2 tanks")]
    public void AnyFileNameGivesCodeThatCompiles(string name)
    {
        Succeed(Bdhost("export", Write($"{name}.bds", "watch(y=STEP(T=1))"), "--to", "c", "--main", "--out", At("c")));

        Assert.Equal([5, 1], CompileAndRun(Directory.GetFiles(At("c"), "*.c")).Rows[^1]);
    }

    [CompilerFact]
    public void VerifyingASubsystemReplaysWhatItsModelFeedsIt()
    {
        Outcome export = Bdhost(
            "export", Repository.At("examples/speed_control.bds"), "--subsystem", "controller", "--to", "c", "--verify",
            "--out", At("c"));

        Assert.Contains("verified: 3001 rows", export.Error);
        Assert.Contains("/* pid (PID_S), speed_control.bds:11 */", File.ReadAllText(At("c/controller.c")));
    }

    [CompilerFact]
    public void VerifyingFailsWhereSinglePrecisionIsNotEnough()
    {
        Outcome export = Export("watch(y=(TIME() + 1e8) - CONSTANT(1e8))\nexperiment(T=2, dt=1)", "--float", "--verify");

        Assert.Equal(1, export.Status);
        Assert.Contains("at t = 1, y is 0 in the C and 1 in the simulator", export.Error);
    }

    [Fact]
    public void EachBlockThatCannotBeExportedIsNamedAndNothingIsWritten()
    {
        Outcome export = Export("""
            root = POW(0.5, matrix=True)
            root[0] = TIME() >> FUNCTION(lambda t: np.eye(2) * (1 + t))
            huge = root >> GAIN(1e50)
            grip = TIME() >> INTEGRATOR() >> FRICTION(3, static=5)
            watch(y=huge, force=grip)
            """, "--float");

        Assert.Equal(1, export.Status);
        Assert.Contains("plant.bds:1: error: block 'root' (POW): it cannot be exported", export.Error);
        Assert.Contains("plant.bds:3: error: block 'huge' (GAIN): 1E+50 is too large for single precision", export.Error);
        Assert.Contains("plant.bds:4: error: block 'grip' (FRICTION): it cannot be exported", export.Error);
        Assert.False(Directory.Exists(At("c")));
    }

    [Fact]
    public void AnExportReplacesItsOwnFilesButNotTheUsers()
    {
        Succeed(Export(Controller));
        Succeed(Export(Controller));
        Write("c/main.c", "int main(void) { return 0; }");

        Assert.Contains("main.c was not written by an export", Export(Controller, "--main").Error);
        Assert.Equal("int main(void) { return 0; }", File.ReadAllText(At("c/main.c")));
    }

    [Theory]
    [InlineData("there is no exporter 'rust'", "--to", "rust")]
    [InlineData("--to fmu has no flag 'float'", "--to", "fmu", "--float")]
    [InlineData("--to c has no flag 'fast'", "--to", "c", "--flag", "fast")]
    public void WrongUsageHasStatus2(string message, params string[] options)
    {
        Outcome export = Bdhost(["export", Write("plant.bds", Controller), "--out", At("out"), .. options]);

        Assert.Equal(2, export.Status);
        Assert.Contains(message, export.Error);
    }
}
