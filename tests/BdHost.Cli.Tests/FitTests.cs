using System.Text.Json;
using static System.FormattableString;

namespace BdHost.Cli.Tests;

/// <summary>The data come from closed forms, so that the best fit is known.</summary>
public sealed class FitTests : ShellSandbox
{
    private const string Decay = """
        a = param(1.0)
        x0 = param(1.0)
        x = INTEGRATOR(x0=x0)
        x[0] = -a * x
        watch(y=x)

        """;

    private const string Line = "a = param(1.0)\nb = param(0.0)\nwatch(y=a * TIME() + b)\n";

    /// <summary>An event that never comes, which leaves the fit to take its gradients from differences.</summary>
    private const string IdleEvent = "connect(TIME() - 1e6, EVENT('+', lambda event, state: None))\n";

    private static readonly double[] s_scatter = [0.3, -0.1, -0.4, 0.2, 0.5, -0.3, 0.1, -0.2, 0.4, -0.5];

    [Theory]
    [InlineData("", true)]
    [InlineData(IdleEvent, false)]
    public void ALineHasTheValuesAndErrorsOfLinearRegression(string more, bool isExact)
    {
        double[] t = [.. Enumerable.Range(0, 10).Select(i => (double)i)];
        double[] y = [.. t.Select((time, i) => 2 * time + 1 + s_scatter[i])];
        double spread = t.Sum(time => Math.Pow(time - t.Average(), 2));
        double slope = t.Zip(y, (time, value) => (time - t.Average()) * value).Sum() / spread;
        double offset = y.Average() - slope * t.Average();
        double rss = t.Zip(y, (time, value) => Math.Pow(value - slope * time - offset, 2)).Sum();
        double meanSquare = t.Average(time => time * time);

        JsonElement fit =
            Fit(Line + more, "--data", Data(time => y[(int)time], step: 1, count: 10), "--free", "a", "--free", "b");

        Assert.Equal(slope, Value(fit, "a"), 1e-6);
        Assert.Equal(offset, Value(fit, "b"), 1e-6);
        Assert.Equal(rss, fit.GetProperty("rss").GetDouble(), 1e-9);
        Assert.Equal(Math.Sqrt(rss / 8 / spread), Value(fit, "a", "standard_errors"), 1e-7);
        Assert.Equal(Math.Sqrt(rss / 8 / spread * meanSquare), Value(fit, "b", "standard_errors"), 1e-7);
        Assert.Equal(-t.Average() / Math.Sqrt(meanSquare), Value(fit.GetProperty("correlations"), "b", "a"), 1e-7);
        Assert.Equal(isExact, fit.GetProperty("exact_gradients").GetBoolean());
    }

    [Theory]
    [InlineData("0", 1, "")]
    [InlineData("0", 1e12, "")]
    [InlineData("0", 1e12, IdleEvent)]
    [InlineData("0", 1e-9, IdleEvent)]
    [InlineData("1e-14", 1, IdleEvent)]
    [InlineData("1e-12", 1e12, IdleEvent)]
    public void NeitherTheStartNorTheSizeOfAParamMatters(string start, double factor, string more)
    {
        JsonElement fit = Fit(Decay.Replace("-a *", Invariant($"-{factor:E0} * a *")) + more,
            "--data", Data(t => Math.Exp(-2 * t)), "--free", "a", "--set", $"a={start}");

        Assert.Equal(2, Value(fit, "a") * factor, 1e-6);
    }

    [Theory]
    [InlineData("STEP(T=when)")]
    [InlineData("STEP(T=0.25) >> DELAY(when - 0.25)")]
    [InlineData("STEP(T=0.5) >> DELAY(when - 0.5)")]
    [InlineData("TIME() >> FUNCTION(lambda t: 1 if t > when else 0)")]
    public void AParamMayMoveAJump(string source)
    {
        JsonElement fit = Fit($"when = param(0.5)\nwatch(y={source} >> LTI_SISO(1, [1, 1]))",
            "--data", Data(t => t < 0.83 ? 0 : 1 - Math.Exp(0.83 - t)), "--free", "when");

        Assert.Equal(0.83, Value(fit, "when"), 1e-6);
    }

    [Fact]
    public void AParamMayMoveAnEvent()
    {
        // The ball lands at t = 1 with a speed of 2.
        const string Ball = """
            e = param(0.9)
            g = param(2.2)
            v = CONSTANT(-g) >> INTEGRATOR()
            h = v >> INTEGRATOR(x0=1)
            def bounce(event, state):
                state[v] = -e * state[v]
            connect(h, EVENT("-", bounce))
            watch(y=h)
            """;
        JsonElement fit =
            Fit(Ball, "--data", Data(t => t < 1 ? 1 - t * t : (t - 1) * (1.5 - (t - 1))), "--free", "e", "--free", "g");

        Assert.Equal(0.75, Value(fit, "e"), 1e-6);
        Assert.Equal(2, Value(fit, "g"), 1e-6);
    }

    [Fact]
    public void ATrialThatFailsIsShortened()
    {
        // x' = a x^2 from 1 reaches infinity at t = 1 / a, so any trial past a = 0.5 fails.
        JsonElement fit =
            Fit(Decay.Replace("-a * x", "a * x * x"), "--data", Data(t => 1 / (1 - 0.49 * t)), "--free", "a", "--set", "a=0.3");

        Assert.Equal(0.49, Value(fit, "a"), 1e-7);
    }

    [Fact]
    public void GradientsPassThroughSampledStatesAndArrays()
    {
        const string Sampled = """
            k = param([0.9, 1.0])
            watch(y=SYSTEM(lambda t, x, u: k[0] * x, x0=k[1], nin=0, clock=clock(0.1)))
            """;
        JsonElement fit = Fit(Sampled, "--data", Data(t => 3 * Math.Pow(0.8, Math.Round(t / 0.1))), "--free", "k");

        Assert.Equal(0.8, Value(fit, "k[0]"), 1e-9);
        Assert.Equal(3, Value(fit, "k[1]"), 1e-9);
        Assert.True(fit.GetProperty("exact_gradients").GetBoolean());
    }

    [Fact]
    public void GradientsThroughCornersAgreeWithDifferences()
    {
        const string Corners = """
            limit = param(0.6)
            gain = param(2.0)
            drag = param(0.1)
            x = INTEGRATOR()
            x[0] = (gain * (0.5 - x) >> CLIP(-limit, limit)) - drag * (x - 0.2 >> FUNCTION(abs))
            watch(y=x)

            """;
        string[] options =
            ["--data", Data(t => 0.4 * Math.Tanh(1.5 * t)), "--free", "limit", "--free", "gain", "--free", "drag"];

        (JsonElement exact, JsonElement differenced) = (Fit(Corners, options), Fit(Corners + IdleEvent, options));

        Assert.True(exact.GetProperty("exact_gradients").GetBoolean());
        Assert.All(["limit", "gain", "drag"], name =>
        {
            double error = Value(differenced, name, "standard_errors");
            Assert.Equal(Value(differenced, name), Value(exact, name), 0.01 * error);
            Assert.Equal(error, Value(exact, name, "standard_errors"), 0.01 * error);
        });
    }

    [Fact]
    public void ABoundHoldsAParamAndTheOthersMakeTheBestOfIt()
    {
        JsonElement fit = Fit(Line, "--data", Data(t => 2 * t), "--free", "a", "--free", "b", "--bounds", "a=:1.5");

        Assert.Equal(1.5, Value(fit, "a"));
        Assert.Equal(0.5, Value(fit, "b"), 1e-9);
        Assert.Contains("a has ended on its upper bound", fit.GetProperty("warnings").ToString());
    }

    [Theory]
    [InlineData("z=3", 2.5)]
    [InlineData("z=trust", 2)]
    [InlineData("z=0", 1)]
    public void WeightsGiveAWeightedMean(string weight, double mean) => Assert.Equal(mean, Value(Fit(
        "c = param(0.0)\nwatch(y=CONSTANT(c), z=CONSTANT(c))",
        "--data", Write("d.csv", "t,Y (m),other,trust,note\n0,1,3,2,a\n1,1,3,0,b\n"), "--free", "c", "--column", "z=other",
            "--weight", weight),
        "c"), 1e-9);

    [Fact]
    public void ExperimentsShareSomeParamsAndHaveOthersOfTheirOwn()
    {
        string[] data = ["--data", Data(t => 3 * Math.Exp(-2 * t)), "--data", Data(t => 5 * Math.Exp(-2 * t), name: "other.csv")];

        JsonElement given = Fit(Decay, [.. data, "--free", "a", "--each", "x0=3,5"]);
        JsonElement computed = Fit(Decay, [.. data, "--free", "a", "--each", "x0=max(1, 3),2+3"]);
        JsonElement found = Fit(Decay, [.. data, "--free", "a", "--free-each", "x0"]);

        AssertNear([2, 2, 2, 3, 5],
            [Value(given, "a"), Value(computed, "a"), Value(found, "a"), Value(found, "x0@1"), Value(found, "x0@2")]);
    }

    [Fact]
    public void EachExperimentMayPlayItsOwnInput()
    {
        Write("one.csv", "t,u,y\n0,1,0\n1,1,3\n");
        Write("two.csv", "t,u,y\n0,2,0\n1,2,6\n");
        JsonElement fit = Fit("k = param(1.0)\nlog = param('one.csv')\nwatch(y=k * TRAJECTORY(log, columns='u') >> INTEGRATOR())",
            "--data", At("one.csv"), "--data", At("two.csv"), "--each", "log=one.csv,two.csv", "--free", "k");

        Assert.Equal(3, Value(fit, "k"), 1e-9);
    }

    [Theory]
    [InlineData("")]
    [InlineData(IdleEvent)]
    public void ParamsThatTheDataCannotTellApartAreNamed(string more)
    {
        JsonElement fit = Fit("b = param(1.5)\nidle = param(1.0)\n" + Decay.Replace("-a *", "-a * b *") + more,
            "--data", Data(t => 3 * Math.Exp(-2 * t)), "--free", "a", "--free", "b", "--free", "x0", "--free", "idle");

        Assert.Equal(2, Value(fit, "a") * Value(fit, "b"), 1e-6);
        Assert.Contains("cannot tell a and b apart", fit.GetProperty("warnings").ToString());
        Assert.Contains("idle has no effect", fit.GetProperty("warnings").ToString());
        Assert.Equal(JsonValueKind.Null, fit.GetProperty("standard_errors").GetProperty("a").ValueKind);
        Assert.InRange(Value(fit, "x0", "standard_errors"), 0, 1e-6);
    }

    // The gains of the linear-quadratic regulator of a double integrator are 1 and the root of 3.
    [Theory]
    [InlineData("0.1", "")]
    [InlineData("0", IdleEvent)]
    [InlineData("1e-9", "")]
    public void MinimizeFindsTheOptimalGains(string start, string more)
    {
        JsonElement tuned = Fit($"""
            k1 = param({start})
            k2 = param(5.0)
            v = INTEGRATOR()
            x = v >> INTEGRATOR(x0=1)
            u = -k1 * x - k2 * v
            v[0] = u
            watch(J=(x * x + v * v + u * u) >> INTEGRATOR())
            experiment(T=30)
            {more}
            """, "--minimize", "J", "--free", "k1", "--free", "k2");

        Assert.Equal(1, Value(tuned, "k1"), 1e-3);
        Assert.Equal(Math.Sqrt(3), Value(tuned, "k2"), 1e-3);
        Assert.Equal(Math.Sqrt(3), tuned.GetProperty("cost").GetDouble(), 1e-7);
    }

    [Fact]
    public void MinimizeKeepsWithinBoundsAndTakesANegativeCost()
    {
        JsonElement tuned = Fit("a = param(0.0)\nb = param(0.0)\nwatch(J=CONSTANT((a - 3)**2 + (b - a)**2 - 10))",
            "--minimize", "J", "--free", "a", "--free", "b", "--bounds", "a=-1:2");

        Assert.Equal(2, Value(tuned, "a"));
        Assert.Equal(2, Value(tuned, "b"), 1e-4);
    }

    [Fact]
    public void ACostThatFallsUntilTheModelFailsHasNoMinimum()
    {
        string model = Write("m.bds", "a = param(0.3)\nwatch(J=CONSTANT(a) >> INTERPOLATE([0, 1], [2, 1]))");
        Outcome tuned = Bdhost("fit", model, "--minimize", "J", "--free", "a");

        Assert.Equal(1, tuned.Status);
        Assert.Contains("outside the table", tuned.Error);
    }

    [Fact]
    public void ASearchThatIsCutShortFailsButShowsItsValues()
    {
        Outcome fit =
            Bdhost("fit", Write("m.bds", Decay), "--data", Data(t => Math.Exp(-9 * t)), "--free", "a", "--max-iterations", "1");

        Assert.Equal(1, fit.Status);
        Assert.Contains("not converged", fit.Out);
    }

    [Fact]
    public void TheFitIsSavedAndDrawn()
    {
        Outcome fit = Bdhost("fit", Write("m.bds", Line), "--data", Data(t => 2 * t + 1), "--free", "a", "--free", "b",
            "--out", "-", "--plots", At("plots"));

        Assert.StartsWith("t,y,measured_y\n", fit.Out);
        Assert.All(fit.Rows, row => AssertNear([2 * row[0] + 1, 2 * row[0] + 1], row[1..]));
        Assert.True(File.Exists(At("plots/y.png")));
    }

    [Theory]
    [InlineData("t,y\n0,1\n1,2\n", "--free c", 1, "has no param c that is a number; it has a, x0")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --free a", 1, "a is made free twice")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --bounds a=2:1", 1, "lower bound of a")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --weight y=-1", 1, "cannot be negative")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --weight z=1", 1, "watches no signal z")]
    [InlineData("t,y\n0,1\n", "--free a --free x0", 1, "1 measured values cannot determine 2")]
    [InlineData("t,v\n0,1\n1,2\n", "--free a", 1, "--column \"y=v\"")]
    [InlineData("n,y\n0,1\n1,2\n", "--free a", 1, "--time \"n\"")]
    [InlineData("t,y\n0,1\n1,\n", "--free a", 1, "--missing \"skip\"")]
    [InlineData("t,y\n1772366400,1\n1772366401,2\n", "--free a", 1, "--start 0")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a=1", 2, "--set")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --bounds x0=0:", 2, "no --free")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --each x0=1,2", 2, "2 values")]
    [InlineData("t,y\n0,1\n1,2\n", "--free a --minimize y", 2, "either")]
    public void MistakesAreExplained(string data, string options, int status, string cause)
    {
        Outcome fit = Bdhost(["fit", Write("m.bds", Decay), "--data", Write("d.csv", data), .. options.Split(' ')]);

        Assert.Equal(status, fit.Status);
        Assert.Contains(cause, fit.Error);
    }

    [Fact]
    public void TheDataCannotBeOverwritten() =>
        Assert.Equal(
            2, Bdhost("fit", Write("m.bds", Decay), "--data", Data(Math.Exp), "--free", "a", "--out", At("data.csv")).Status);

    [Fact]
    public void AScriptFitsItsOwnDiagramMoreThanOnce() => AssertNear([2, 3, 5, 2], Numbers(Pipe(Decay + $$"""
        t = np.linspace(0, 1, 11)
        r = fit([{"t": t, "y": x * np.exp(-2 * t)} for x in (3, 5)], "a", free_each="x0", quiet=True)
        print(r["values"]["a"], *r["values"]["x0"])
        print(fit({{Quoted(Data(t => Math.Exp(-2 * t)))}}, ["a"], bounds={"a": (0, None)}, quiet=True)["values"]["a"])
        """)));

    [Fact]
    public void ASweepRepeatsTheFitThatItsScriptMakes()
    {
        // With y = a t + b held to 3 at t = 1, the fitted a is 3 - b.
        string script = Line + "watch(found=CONSTANT(fit({'t': [1], 'y': [3]}, 'a', quiet=True)['values']['a']))";
        Outcome sweep = Bdhost("sweep", Write("m.bds", script), "--vary", "b=[1, 2]", "--out", "-");

        AssertNear([2, 1], [.. Outcome.Parse(sweep.Out.Replace(",ok", "")).Select(row => row[^1])]);
    }

    [Fact]
    public void AScriptTunesAModelInAnotherFileWhoseParamShapesIt()
    {
        Write("cost.bds", "k = param(1.0)\nprint(k)\nwatch(J=CONSTANT((k - 4)**2))");

        Assert.Equal(4, Run("watch(k=CONSTANT(minimize('J', 'k', model='cost.bds')['values']['k']))").Rows[0][1], 1e-5);
    }

    private static double Value(JsonElement fit, string name, string table = "values") =>
        fit.GetProperty(table).GetProperty(name).GetDouble();

    private string Data(Func<double, double> exact, double step = 0.1, int count = 21, string name = "data.csv") =>
        Write(name,
            "t,y\n" + string.Concat(Enumerable.Range(0, count).Select(i => Invariant($"{i * step:G12},{exact(i * step)}\n"))));

    private JsonElement Fit(string script, params string[] options)
    {
        Outcome fit = Bdhost(["fit", Write("model.bds", script), "--json", .. options]);
        Assert.True(fit.Status == 0, fit.Error);
        return JsonElement.Parse(fit.Out);
    }
}
