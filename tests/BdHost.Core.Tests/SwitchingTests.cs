using BdHost.Kernel;
using BdHost.Tests;
using CsCheck;
using static System.FormattableString;

namespace BdHost.Core.Tests;

/// <summary>No jump or corner is stepped over, however it is spelled.</summary>
public class SwitchingTests
{
    [Theory]
    [InlineData("1000 if 63.7 < t < 63.701 else 0", 1)]
    [InlineData("500 * (np.sign(t - 63.7) - np.sign(t - 63.701))", 1)]
    [InlineData("1e6 * max(0, 0.001 - abs(t - 63.7))", 1)]
    [InlineData("1000 * (np.floor(1000 * t / 63700) - np.floor(1000 * t / 63701))", 1)]
    [InlineData("10 if t % 0.5 < 0.0005 else 0", 1)]
    [InlineData("1 if (t - 63.7) ** 2 < 1e-6 else 0", 0.002)]
    [InlineData("np.exp(-((t - 63.7) / 0.001) ** 2) / 0.001 / np.sqrt(pi)", 1)]
    [InlineData("500 * (np.tanh((t - 63.7) / 1e-4) - np.tanh((t - 63.701) / 1e-4))", 1)]
    [InlineData("np.sin(2 * pi * 50 * t) ** 4 / 37.5", 1)]
    [InlineData("np.sin(pi * t * t) ** 2 * t / 2500", 1)]
    public void A_pulse_or_a_wave_has_its_area(string formula, double area) => Assert.Equal(
        area, Defaults.Run($"watch(y=TIME() >> FUNCTION(lambda t: {formula}) >> INTEGRATOR())\nexperiment(T=100, dt=50)").Final(),
        2e-5 * area);

    [Theory]
    [InlineData("np.exp(-((x - 1003) / 0.3) ** 2) / 0.3 / np.sqrt(pi)")]
    [InlineData("np.tanh((x - 1003) / 0.01) - np.tanh((x - 1003.5) / 0.01)")]
    [InlineData("1 / np.cosh((x - 1003) / 0.1) ** 2 / 0.2")]
    public void A_smooth_bump_in_a_road_is_not_stepped_over(string bump) => Assert.Equal(101, Defaults.Run($"""
        speed = CONSTANT(0.4) >> INTEGRATOR(x0=1)
        place = speed >> INTEGRATOR()
        watch(y=(1 + speed * (place >> FUNCTION(lambda x: {bump}))) >> INTEGRATOR())
        experiment(T=100, dt=50)
        """).Final(), 1e-3);

    [Theory]
    [InlineData("rk45")]
    [InlineData("radau")]
    public void One_brief_switch_among_many_is_found(string solver) => Assert.Equal(0.002, Defaults.Run($"""
        x = CONSTANT(1) >> INTEGRATOR()
        centres = [200 + i for i in range(17)] + [63.7] + [300 + i for i in range(12)]
        watch(y=x >> FUNCTION(lambda x: sum([1 if (x - c) ** 2 < 1e-6 else 0 for c in centres])) >> INTEGRATOR())
        experiment(T=100, dt=50, solver="{solver}")
        """).Final(), 1e-8);

    [Theory]
    [InlineData("1.0 if t % 0.01 < k * 0.01 else 0.0", 3)]
    [InlineData("1.0 if 1.001 < t < 1.001 + k / 1000 else 0.0", 0.0003)]
    [InlineData("np.exp(-pi * ((t - 6.37) / (k / 1000)) ** 2)", 0.0003)]
    public void A_summary_sees_a_pulse_that_is_only_watched(string formula, double area)
    {
        foreach (string state in (string[])["", "CONSTANT(1) >> INTEGRATOR()"])
        {
            string script = $"k = param(1)\nwatch(y=TIME() >> FUNCTION(lambda t: {formula}))\nexperiment(T=10)\n{state}";
            Sweep sweep = new Sweep(Scripts.Load(script).Compile()).Vary("k", [0.3]);

            SweepRow row = sweep.Report(Summary.Maximum, "y").Report(Summary.Integral, "y").Run().Single();

            Assert.Equal(1, row.Values[1], 1e-6);
            Assert.Equal(area, row.Values[2], 1e-5 * area);
        }
    }

    [Fact]
    public void A_spike_in_a_table_has_its_area() => Assert.Equal(1, Defaults.Run("""
        position = CONSTANT(1) >> INTEGRATOR()
        watch(y=position >> INTERPOLATE([0, 50, 50.001, 50.002, 101], [0, 0, 1000, 0, 0]) >> INTEGRATOR())
        experiment(T=100, dt=50)
        """).Final(), 1e-6);

    [Fact]
    public void The_angle_of_a_steady_shaft_bounds_the_step() => Assert.Equal(50, Defaults.Run("""
        angle = CONSTANT(100 * pi) >> INTEGRATOR()
        watch(y=angle >> FUNCTION(lambda a: np.sin(a) ** 2) >> INTEGRATOR(x0=1e4) >> FUNCTION(lambda e: e - 1e4))
        experiment(T=100, dt=50)
        """).Final(), 1e-3);

    [Theory]
    [InlineData("np.sqrt(max(h, 0))")]
    [InlineData("np.sqrt(h) if h > 0 else 0")]
    [InlineData("np.sign(h) * abs(h) ** 0.5")]
    [InlineData("(h if h > 0 else 0) ** 0.5")]
    public void A_guarded_root_is_never_taken_of_a_negative_number(string flow) => Defaults.Run($"""
        y = INTEGRATOR(x0=1)
        y[0] = -0.5 * (y >> FUNCTION(lambda h: {flow}))
        watch(y=y)
        experiment(T=10, dt=0.3)
        """).Follows(t => t < 4 ? (1 - t / 4) * (1 - t / 4) : 0);

    [Fact]
    public void A_NaN_is_not_swallowed_by_a_frozen_limit() => Assert.Contains("NaN", Assert.Throws<DiagnosticException>(() =>
        Defaults.Run("watch(y=TIME() >> FUNCTION(lambda t: max(np.sqrt(2 - t), 5)) >> INTEGRATOR())")).Message);

    [Fact]
    public void A_switch_gives_the_same_results_as_a_block_and_as_an_if() =>
        Gen.Select(Gen.Double[-0.5, 0.5], Gen.Double[0.2, 3], Gen.Double[0.5, 20]).ForAll((level, force, frequency) =>
        {
            Results With(string chooser) => Defaults.Run(Invariant($"""
                v = INTEGRATOR(x0=1)
                x = v >> INTEGRATOR()
                def by_block(s):
                    gate = SWITCH(threshold={level})
                    gate[0] = {force}
                    gate[1] = s
                    gate[2] = -x
                    return gate
                def by_if(s):
                    gate = FUNCTION(lambda s, x: {force} if s > {level} else -x, nin=2)
                    gate[0] = s
                    gate[1] = x
                    return gate
                v[0] = WAVEFORM("sine", freq={frequency}, unit="rad/s") - 2 * x - {chooser}(v)
                watch(x=x)
                experiment(T=6, dt=0.37)
                """)).Results;
            Scripts.AssertNear([.. With("by_block")["x"]], [.. With("by_if")["x"]], 1e-9);
        }, cases: 8);

    [Fact]
    public void The_defaults_agree_with_a_run_by_brute_force()
    {
        string[] terms =
        [
            "np.sign(v)", "abs(x) * v", "min(max(3 * x, -0.4), 0.7)", "np.floor(2 * v) / 2", "(1 if t % 0.37 < 0.02 else 0)",
            "(v if x > 0.1 else -0.3)", "np.sign(x + v)", "max(0, np.sin(7 * t) - 0.98) * 50",
        ];
        Gen.Select(Gen.OneOfConst(terms), Gen.OneOfConst(terms), Gen.Double[0.2, 1.5]).ForAll((first, second, gain) =>
        {
            string script = Invariant($"""
                v = INTEGRATOR(x0=0.3)
                x = v >> INTEGRATOR(x0=1)
                force = FUNCTION(lambda t, x, v: np.cos(t) - 2 * x - {gain} * {first} - 0.5 * {second}, nin=3)
                connect(TIME(), force[0])
                connect(x, force[1])
                connect(v, force[2])
                v[0] = force
                watch(x=x)
                experiment(T=4, dt=0.4)
                """);

            // Euler's method locates nothing here. It chatters, and tends to the sliding motion as its step shrinks.
            Results brute = Defaults.Run(script, new Experiment { Solver = "euler", MaxStep = 2e-5 }).Results;
            Defaults run = Defaults.Run(script);
            Scripts.AssertNear([.. brute["x"]], [.. run.Results["x"]], 1e-3);
            Assert.InRange(run.Statistics.Steps, 1, 5000);
        }, cases: 16);
    }

    [Fact]
    public void Auto_notices_stiffness_on_one_side_of_a_switch()
    {
        Defaults run = Defaults.Run("""
            i = INTEGRATOR()
            i[0] = WAVEFORM("square", freq=10) - (i >> FUNCTION(lambda i: 0 if i > 0 else 1e9 * i)) - 0.5
            watch(y=i >> INTEGRATOR())
            experiment(T=10, dt=10)
            """);

        // Each period has a triangle that rises at 0.5 for 0.05 s, and falls at 1.5.
        Assert.Equal(100 * 0.025 * (0.05 + 0.025 / 1.5) / 2, run.Final(), 1e-6);
        Assert.InRange(run.Statistics.Steps, 1, 20_000);
    }

    [Fact]
    public void A_limited_integrator_never_shows_a_value_past_its_limit()
    {
        Results results = Defaults.Run("""
            watch(y=WAVEFORM("sine", freq=0.3) >> INTEGRATOR(min=-0.1, max=0.4))
            experiment(T=20, dt=0.001, solver="radau", rtol=1e-3)
            """).Results;

        Assert.Equal((-0.1, 0.4), (results["y"].Min(), results["y"].Max()));
    }

    [Fact]
    public void Events_that_take_turns_ever_faster_end_the_run() => Assert.Matches("t = 4,.*pile up",
        Assert.Throws<DiagnosticException>(() => Defaults.Run("""
            a = INTEGRATOR(x0=1)
            b = INTEGRATOR(x0=1)
            valve = CONSTANT(0) >> INTEGRATOR(x0=1)
            a[0] = 1.5 * valve - 1
            b[0] = 1.5 * (1 - valve) - 1
            def turn(event, state):
                state[valve] = 1 - state[valve]
            connect(a, EVENT("-", turn))
            connect(b, EVENT("-", turn))
            experiment(T=10)
            """)).Message);

    [Fact]
    public void A_body_that_sinks_through_its_floor_gets_a_warning() => Assert.Equal("floor", Assert.Single(Defaults.Run("""
        v = CONSTANT(-9.81) >> INTEGRATOR()
        def land(event, state):
            state[v] = 0
        floor = EVENT("-", land)
        floor[0] = v >> INTEGRATOR(x0=1)
        """).Warnings).Block);
}
