using BdHost.Kernel;
using BdHost.Tests;
using CsCheck;
using static System.FormattableString;

namespace BdHost.Core.Tests;

/// <summary>With no atol given, the units of states and of time make no difference.</summary>
public class ScaleTests
{
    /// <summary>
    /// A loop with a limit, a rate limit, a delay and friction. Its unit of length is L, and its unit of time S.
    /// </summary>
    private const string Servo = """
        demand = L * PIECEWISE((0, 0), (1 * S, 1), (6 * S, -0.5)) >> RATE_LIMIT(2 * L / S)
        v = INTEGRATOR()
        x = v >> INTEGRATOR()
        error = demand - (x >> DELAY(0.05 * S))
        integral = error / S >> INTEGRATOR(min=-0.2 * L, max=0.2 * L)
        drive = (4 * error + integral) >> CLIP(-2 * L, 2 * L) >> LTI_SISO(1, [0.001 * S**2, 0.05 * S, 1])
        v[0] = (drive - 2 * S * v - 0.1 * L * (v >> FUNCTION(np.sign))) / S**2
        watch(y=x / L)
        experiment(T=12 * S, dt=0.47 * S)
        """;

    [Fact]
    public void Rescaling_a_state_or_time_leaves_the_results_alone()
    {
        static Defaults In(int length, int time, Experiment? experiment = null) =>
            Defaults.Run(Invariant($"L = 1e{length}\nS = 1e{time}\n{Servo}"), experiment);
        double[] expected = [.. In(0, 0, new Experiment { RelativeTolerance = 1e-10, AbsoluteTolerance = 1e-13 }).Results["y"]];

        Gen.Select(Gen.Int[-15, 15], Gen.Int[-12, 8],
            Gen.OneOfConst("auto", "auto", "radau", "dop853")).ForAll((length, time, solver) =>
        {
            Defaults run = In(length, time, new Experiment { Solver = solver });
            Scripts.AssertNear(expected, [.. run.Results["y"]], 2e-5);
            Assert.InRange(run.Statistics.Steps, 1, 5000);
            Assert.Empty(run.Warnings);
        }, cases: 24);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("radau")]
    [InlineData("bdf")]
    public void A_long_chain_of_tiny_states_starts_from_zero_in_mid_run(string solver) => Defaults.Run("""
        y = 1e-20 * STEP(T=1)
        for i in range(12):
            y = y >> LTI_SISO(1, [0.1, 1])
        watch(y=1e20 * y)
        experiment(T=4, dt=0.3)
        """, new Experiment { Solver = solver }).Follows(t => Erlang(12, 10 * Math.Max(0, t - 1)), tolerance: 2e-5);

    [Fact]
    public void States_that_hold_only_rounding_errors_do_not_hold_the_solver_back() => Defaults.Run("""
        a = WAVEFORM("sine", freq=1, unit="rad/s") >> INTEGRATOR(x0=1)
        noise = a >> FUNCTION(lambda a: (a * 0.1 + a * 0.2) - a * 0.3) >> INTEGRATOR() >> INTEGRATOR()
        watch(y=a + noise)
        experiment(T=30, dt=1)
        """).Follows(t => 2 - Math.Cos(t));

    [Theory]
    [InlineData("auto")]
    [InlineData("radau")]
    public void A_model_that_starts_in_balance_does_not_stall_on_the_rounding_of_that_balance(string solver) => Defaults.Run("""
        tilt = TIME() ** 2 / 100 >> INTEGRATOR()
        climb = tilt >> FUNCTION(lambda a: 9.81 * 3.3 * np.cos(a) / 3.3 * (1 + a * a / 2) - 9.81) >> INTEGRATOR()
        watch(y=climb >> INTEGRATOR())
        experiment(T=1, dt=0.1)
        """, new Experiment { Solver = solver })
        .Follows(t => -9.81 * 5 / 24 * Math.Pow(t, 14) / 81e8 / (13 * 14), tolerance: 1e-13);

    [Fact]
    public void A_sweep_fits_its_tolerances_to_tiny_states() => Assert.All(
        new Sweep(Scripts.Load("""
            C = param(1e-12)
            charge = INTEGRATOR()
            charge[0] = (STEP(T=0.5e-6) - charge / C) / 1e6
            watch(y=charge / C)
            experiment(T=2.5e-6, max_step=1)
            """).Compile()).Vary("C", [1e-14, 3e-13, 1e-12, 4e-12]).Run(),
        row => Assert.Equal(1 - Math.Exp(-2e-12 / row.Parameters[0].Scalar.ToDouble()), row.Values[0], 1e-5));

    [Fact]
    public void A_given_atol_means_what_it_says()
    {
        const string Tiny = "y = INTEGRATOR(x0=1e-15)\ny[0] = -50 * y\nexperiment(T=1, max_step=1)";
        Assert.True(Defaults.Run(Tiny,
            new Experiment { AbsoluteTolerance = 1e-9 }).Statistics.Steps * 3 < Defaults.Run(Tiny).Statistics.Steps);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(0)]
    public void A_short_delay_does_not_cap_the_step(double delay) => Defaults.Run(Invariant($"""
        lag = param({delay})
        y = INTEGRATOR(x0=1)
        y[0] = -0.1 * (y >> DELAY(lag, x0=1))
        watch(y=y)
        experiment(T=100, dt=7)
        """)).Follows(t => Math.Exp(-0.1 * t));

    [Fact]
    public void A_delay_cannot_change_in_mid_run()
    {
        using Simulation run = Scripts.Load("lag = param(1)\nwatch(y=TIME() >> DELAY(lag, name='pipe'))").Compile().Start();
        run.Set("lag", 0.5);
        run.AdvanceTo(2);

        Assert.Equal(1.5, run["y"], 1e-12);
        Assert.Contains("'pipe'", Assert.Throws<DiagnosticException>(() => run.Set("lag", 1)).Message);
    }

    [Fact]
    public void Pulses_at_a_Unix_time_are_kept_and_their_coarseness_is_told()
    {
        Defaults run = Defaults.Run("""
            pulses = WAVEFORM("square", freq=5000, duty=0.02, min=0, max=50)
            watch(y=pulses >> INTEGRATOR())
            experiment(t0=1.8e9, T=1.8e9 + 0.5, dt=0.25)
            """);

        Assert.Equal(0.5, run.Final(), 0.02);
        Assert.Equal("pulses", Assert.Single(run.Warnings).Block);
    }

    /// <summary>The step response of equal lags in series, at a time in their time constants.</summary>
    private static double Erlang(int lags, double time)
    {
        (double sum, double term) = (0, 1);
        for (int k = 0; k < lags; k++)
        {
            sum += term;
            term *= time / (k + 1);
        }

        return 1 - Math.Exp(-time) * sum;
    }
}
