namespace BdHost.Cli.Tests;

/// <summary>What those who arrive from bdsim, MATLAB and Simulink write.</summary>
public sealed class HabitTests : ShellSandbox
{
    [Theory]
    [InlineData("x = [1 2 3]", "[1, 2, 3]")]
    [InlineData("x = GAIN([1 -2 a*b])", "[1, -2, a*b]")]
    [InlineData("x = [1,2;3,4]", "np.array([[1, 2], [3, 4]])")]
    [InlineData("x = [1 2; 3 4];", "np.array([[1, 2], [3, 4]])")]
    [InlineData("% the plant's gain", "starts with #")]
    [InlineData("K = 2; % gain", "starts with #")]
    [InlineData("K = 2 % the gain", "starts with #")]
    [InlineData("K = 2 % comment", "start it with #")]
    [InlineData("t = 0:0.1:10", "np.linspace(0, 10, 101)")]
    [InlineData("t = np.sin(0:n)", "np.arange(0, n, 1)")]
    [InlineData("help PID", "write help(PID)")]
    [InlineData("for i = 1:10", "for i in range")]
    [InlineData("x = a ~= b", "write !=")]
    [InlineData("x = a .* b", "go by element")]
    [InlineData("x = A'", "A.T")]
    [InlineData("x = [1, 2]\nx(1)", "write x[0]")]
    [InlineData("ZOH(0.1)", "write clock(0.1)")]
    [InlineData("ode45(f, [0, 1], 0)", "solver=\"rk45\"")]
    [InlineData("watch(y=TIME())\nexperiment(solver='ode15s')", "write bdf")]
    [InlineData("TIME() >> GAIN(2) + 1", "write (a >> b) + c")]
    [InlineData("SATURATION(-1, 1)", "write CLIP(min, max)")]
    [InlineData("TransferFcn(1, [1, 1])", "write LTI_SISO(N, D)")]
    [InlineData("SampleTime(0.1)", "write clock(T)")]
    [InlineData("SINE()", "write WAVEFORM(\"sine\"")]
    [InlineData("sim = 1\nSum('+-')", "did you mean sum?")]
    [InlineData("Gain(2)", "did you mean GAIN?")]
    public void AnotherToolsSpellingGetsOurs(string script, string advice)
    {
        Outcome run = Run(script);

        Assert.Equal(1, run.Status);
        Assert.Contains(advice, run.Error);
    }

    [Theory]
    [InlineData("if x > 1 x = 2")]
    [InlineData("y = x[1:2] +")]
    [InlineData("y = {1: 2 3}")]
    [InlineData("y = [a for a in b] c")]
    [InlineData("y = '50 % of it' 3")]
    public void AMistakeInPythonGetsNoAdviceForMatlab(string script) => Assert.DoesNotMatch("np\\.|commas|#", Run(script).Error);

    [Theory]
    [InlineData("CONSTANT(10^3)", 9, "write **")]
    [InlineData("CONSTANT(sum([1 -2]))", -1, "comma")]
    [InlineData("PID(P=2, D=3, inputs=[0, 0])", 0, "D_pole")]
    [InlineData("STEP(T=2) >> LTI_SISO_S(clock(1), 1, [1, 0, 0])", 1, "one sample earlier")]
    [InlineData("TIME() >> LTI_SYSTEM([[0]], [[1]], clock=clock(1))", 3, "one sample earlier")]
    [InlineData("CONSTANT(4); SCOPE(movie='m.mp4', inputs=y)", 4, "no movie")]
    [InlineData("CONSTANT(4); ANIMATION(abs, abs, inputs=y)", 4, "draws nothing")]
    [InlineData("CONSTANT(0xA ^ 3)", 9, null)]
    [InlineData("CONSTANT(sum([1 - 2, 1-2, -2, (1 -2), [5, 6][1 -1]]))", 0, null)]
    [InlineData("PID(P=2, D=3, D_pole=1, inputs=[0, 0]) + PID(P=2, inputs=[0, 0])", 0, null)]
    [InlineData("STEP(T=2) >> ZOH(clock(1)) >> LTI_SISO_S(clock(1), 1, [1, 0, 0])", 0, null)]
    [InlineData("STEP(T=2) >> LTI_SISO_S(clock(1), [1, 0], [1, 0])", 1, null)]
    public void ATrapKeepsItsNumberAndGetsAWarning(string signal, double last, string? warning)
    {
        Outcome run = Run($"y = {signal}\nwatch(y=y)\nexperiment(T=3, dt=3)");

        Assert.Equal(last, run.Rows[^1][1]);
        Assert.True(warning is null ? run.Error.Length == 0 : run.Error.Contains(warning), run.Error);
    }

    [Theory]
    [InlineData("K = 5", true)]
    [InlineData("K *= 2", true)]
    [InlineData("set(K=5)", false)]
    [InlineData("twice = 2 * K", false)]
    public void AssigningToAParamInTheShellIsPointedOut(string line, bool isPointedOut) =>
        Assert.Equal(isPointedOut, Pipe($"K = param(2)\ng = GAIN(K)\n{line}").Error.Contains("set(K=...)"));

    [Theory]
    [InlineData("parts = CONSTANT([4, 5, 6]) >> DEMUX(3)\ny = MUX(3)\ny[2:-1:-1] = parts", new double[] { 6, 5, 4 })]
    [InlineData("y = FUNCTION(lambda u: [u, 2 * u], nout=2, onames=['a', r'$\\rho$'], inputs=4).rho", new double[] { 8 })]
    [InlineData("y = CONSTANT(np.array([[1, 2], [3, 4]])) / CONSTANT(np.array([[0, 2], [1, 0]]))", new[] { 1, 1, 2, 3.0 })]
    [InlineData("y = CONSTANT([1, 6]) / CONSTANT([2, 3])", new[] { 0.5, 2 })]
    [InlineData("y = 4 / CONSTANT(np.array([[1, 2], [4, 8]]))", new[] { 4, 2, 1, 0.5 })]
    [InlineData("y = LTI_SYSTEM([[0, 1], [0, 0]], nin=0, x0=[1, 2])", new double[] { 3, 2 })]
    [InlineData("y = LTI_SYSTEM([[0, 1], [0, 0]], np.zeros((2, 0)), [[1, 0]], x0=[1, 2])", new double[] { 3 })]
    public void BdsimsSpellingsWork(string script, double[] expected) =>
        AssertNear(expected, Run(script + "\nwatch(y=y)\nexperiment(T=1, dt=1)").Rows[^1][1..]);

    [Fact]
    public void WatchTakesNamesAsText()
    {
        const string script = "CONSTANT([4, 5]) >> DEMUX(2, name='two parts')\nwatch('two parts[0]', y='two parts[1]')\n";

        Assert.StartsWith("t,two parts[0],y\n0,4,5\n", Run(script).Out);
        Assert.Contains("two parts[1]", Pipe(script + "wires()").Out);
    }

    [Theory]
    [InlineData("held = state[x]; held *= 4", 5)]
    [InlineData("state[x][0] = 4", 5)]
    [InlineData("state[x][:] += 3", 5)]
    [InlineData("held = state[x]\n    if held > 0: held += 1", 3)]
    [InlineData("state[x] = max(np.sum([state[x], 2]), math.sqrt(state[x]))", 4)]
    [InlineData("copy = state[x] + 0; copy *= 4", 2)]
    public void AHandlerChangesAScalarStateInPlace(string body, double last) => Assert.Equal(last, Run($"""
        x = CONSTANT(1) >> INTEGRATOR()
        def jump(event, state):
            {body}
        connect(TIME() - 1, EVENT("+", jump))
        watch(x=x)
        experiment(T=2)
        """).Rows[^1][1], 1e-6);

    [Fact]
    public void BitOperatorsOnSignalsAgreeWithThoseOnIntegers()
    {
        double[][] rows = Run("""
            def bits(t):
                a, b = int(37 * t - 150), int(90 - 23 * t)
                return np.array([a & b, a | b, a ^ b, ~a, a >> 2, a << 3, a & 0x6C, a & -8, 5 | a, a ^ 0x3])
            watch(y=TIME() >> FUNCTION(bits))
            experiment(times=[k + 0.001 for k in range(9)])
            """).Rows;

        Assert.Equal(9, rows.Length);
        foreach (double[] row in rows)
        {
            (int a, int b) = ((int)(37 * row[0] - 150), (int)(90 - 23 * row[0]));
            Assert.Equal([a & b, a | b, a ^ b, ~a, a >> 2, a << 3, a & 0x6C, a & -8, 5 | a, a ^ 3], row[1..].Select(x => (int)x));
        }
    }

    [Theory]
    [InlineData("u ^ 2", "for a power, write **")]
    [InlineData("(u + 0.5) & 1", "block 'bits'")]
    public void BitsOfAFractionAreAnError(string formula, string message)
    {
        Outcome run = Run($"watch(y=TIME() >> FUNCTION(lambda u: {formula}, name='bits'))");

        Assert.Equal(1, run.Status);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void CheckReportsEveryUndefinedNameAndNothingThatOnlyFollowsFromOne()
    {
        Outcome check = Bdhost("check", Write("m.bds", """
            def scaled(x):
                return x * factor
            gain = GAIN(Kp)
            lag = LTI_SISO(1, [tau, 1])
            gain >> lag
            for i in range(3):
                y = scaled(i)
            print(y)
            STEP(when=1) >> SCOPE()
            run()
            """));

        Assert.Equal(1, check.Status);
        Assert.Equal(["2", "3", "4", "9"], LinesOf(check.Error));
    }

    [Theory]
    [InlineData("saturation", "CLIP")]
    [InlineData("transfer function", "LTI_SISO_S")]
    [InlineData("Zero-Order Hold", "ZOH")]
    [InlineData("hysteresis", "RELAY")]
    [InlineData("zero crossing", "EVENT")]
    [InlineData("dead time", "DELAY")]
    [InlineData("anti-windup", "PID")]
    [InlineData("low-pass filter", "LTI")]
    [InlineData("Discrete Transfer Fcn", "LTI")]
    public void HelpSearchesTheDescriptions(string words, string block)
    {
        Assert.Contains($"  {block} ", Bdhost("blocks", words).Out);
        Assert.Contains($"  {block} ", Pipe($"help('{words}')").Out);
    }

    [TerminalFact]
    public void TabCompletesFileNamesAndIgnoresCase()
    {
        Write("Models/Plant one.bds", "print(7 * 111)");
        using var shell = new PseudoTerminal(Root);

        shell.Enter("g = interpola\t(x=[0, 1], y=[0, 1]); print(g)");
        shell.Expect("<INTERPOLATE 'g'>");
        shell.Enter($"load('{Root}/mod\tpl\t')");
        shell.Expect("777\r\n");
    }

    private static IEnumerable<string> LinesOf(string messages) => messages.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(".bds:")[^1].Split(':')[0]).Order(StringComparer.Ordinal);
}
