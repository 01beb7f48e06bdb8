using BdHost.Kernel;

namespace BdHost.Core.Tests;

/// <summary>Where both sides of a switch push the motion back, it follows Filippov's solution.</summary>
public class SlidingTests
{
    private const string Breakaway = """
        level = param(3)
        v = INTEGRATOR(x0=1)
        friction = level * (v >> FUNCTION(lambda v: SPELLING))
        v[0] = RAMP(T=2) - friction
        watch(y=v, friction=friction)
        experiment(T=8, dt=0.37)
        """;

    [Theory]
    [InlineData("np.sign(v)", "auto")]
    [InlineData("np.sign(v)", "radau")]
    [InlineData("np.sign(v)", "bdf")]
    [InlineData("np.sign(v)", "dop853")]
    [InlineData("1 if v > 0 else -1", "auto")]
    [InlineData("v / abs(v) if v != 0 else 0", "auto")]
    [InlineData("abs(2 * v) / (2 * v)", "auto")]
    [InlineData("-(1 - (v + 1)) / np.sqrt(v ** 2)", "auto")]
    [InlineData("v / (abs(v) + 1e-12)", "auto")]
    [InlineData("v / max(abs(v), 1e-9)", "auto")]
    [InlineData("(v > 0) - (-v > 0)", "auto")]
    [InlineData("2 * np.clip(np.floor(v), -1, 0) + 1", "auto")]
    public void Friction_stops_a_body_shows_what_it_holds_and_lets_go(string spelling, string solver) =>
        Defaults.Run(Breakaway.Replace("SPELLING", spelling), new Experiment { Solver = solver })
            .Follows(t => t < 5 ? Math.Max(0, 1 - 3 * t) : (t - 5) * (t - 5) / 2, tolerance: 3e-5)
            .Follows(t => t < 1 / 3.0 ? 3 : Math.Clamp(t - 2, 0, 3), "friction");

    [Fact]
    public void A_smoothed_sign_that_the_tolerances_resolve_creeps_as_it_was_written_to() => Assert.Equal(
        1e-5 * 2.07 / 0.93,
            Defaults.Run(Breakaway.Replace("SPELLING", "v / (abs(v) + 1e-5)"), new Experiment { EndTime = 4.07 }).Final(), 1e-8);

    [Theory]
    [InlineData("STOP(lambda f: f > 2)")]
    [InlineData("STOP(lambda f: abs(-f) > 2)")]
    public void A_condition_sees_the_mixture(string stop) => Assert.Equal(2, Defaults.Run($"""
        v = INTEGRATOR()
        friction = 3 * (v >> FUNCTION(np.sign))
        v[0] = RAMP(T=0) - friction
        connect(friction, {stop})
        """).Results.Times[^1], 1e-9);

    [Fact]
    public void A_limited_integrator_of_a_sliding_signal_rests_until_its_mean_turns() => Defaults.Run("""
        x = INTEGRATOR()
        u = 5 * (x >> FUNCTION(np.sign))
        x[0] = 2 - TIME() - u
        watch(y=u >> INTEGRATOR(max=1.5))
        experiment(T=4, dt=0.3)
        """).Follows(t => t < 1 ? 2 * t - t * t / 2 : 1.5 - Math.Pow(Math.Max(0, t - 2), 2) / 2);

    [Fact]
    public void What_sticks_does_not_creep() =>
        Assert.Equal(0, Defaults.Run(Breakaway.Replace("SPELLING", "np.sign(v)"), new Experiment { EndTime = 4.9 }).Final());

    [Fact]
    public void A_sliding_run_goes_on_from_a_snapshot_and_after_a_change_of_param()
    {
        using Simulation run = Scripts.Load(Breakaway.Replace("SPELLING", "np.sign(v)")).Compile().Start();
        run.AdvanceTo(4);
        Snapshot stuck = run.Save();
        run.Finish();
        run.Restore(stuck);
        Assert.Equal(2, run["friction"], 1e-12);

        run.Set("level", 1);
        run.AdvanceTo(5);

        Assert.Equal(1.5, run["y"], 1e-9);
    }

    [Fact]
    public void A_sweep_slides_as_a_single_run_does() => Assert.All(
        new Sweep(Scripts.Load(Breakaway.Replace("SPELLING", "np.sign(v)")).Compile()).Vary("level", [1, 2, 3, 4, 7]).Run(),
        row => Assert.Equal(Math.Pow(Math.Max(0, 6 - row.Parameters[0].Scalar.ToDouble()), 2) / 2, row.Values[0], 1e-6));

    [Theory]
    [InlineData("RELAY(low=20, high=20, off=1, on=0)")]
    [InlineData("RELAY(low=20 - gap, high=20 + gap, off=1, on=0)")]
    public void A_relay_without_hysteresis_shows_its_duty(string relay) => Defaults.Run($"""
        gap = param(0)
        room = INTEGRATOR(x0=18)
        heater = room >> {relay}
        room[0] = 4 * heater - 1
        watch(y=heater)
        experiment(T=5, dt=0.3)
        """).Follows(t => t < 2 / 3.0 ? 1 : 0.25);

    [Fact]
    public void A_loop_through_a_quantiser_rests_on_a_step_of_it() => Defaults.Run("""
        x = INTEGRATOR(x0=1.24)
        x[0] = 1.23 - (x >> QUANTIZE(0.1))
        watch(y=x)
        experiment(T=5, dt=0.3)
        """).Follows(t => Math.Min(1.24 + 0.03 * t, 1.25));

    [Fact]
    public void What_follows_a_switch_is_mixed_and_not_given_the_mixture() => Defaults.Run("""
        x = INTEGRATOR()
        u = x >> FUNCTION(np.sign)
        x[0] = 0.5 - u
        watch(y=(3 * u + TIME()) >> CLIP(-1, 20) >> INTEGRATOR())
        experiment(T=2, dt=0.3)
        """).Follows(t => 0.75 * (3 * t + t * t / 2) - 0.25 * t);

    [Fact]
    public void Switches_that_act_together_are_mixed_together() => Defaults.Run("""
        a = INTEGRATOR()
        b = INTEGRATOR()
        p = a >> FUNCTION(lambda a: 1 if a < 0 else 0)
        q = b >> FUNCTION(lambda b: 1 if b < 0 else 0)
        a[0] = p - 0.8
        b[0] = p * q - 0.2
        watch(y=q >> INTEGRATOR())
        experiment(T=2, dt=0.3)
        """).Follows(t => 0.25 * t);

    [Fact]
    public void Redundant_contacts_hold_until_their_sum_is_overcome()
    {
        Defaults run = Defaults.Run("""
            a = INTEGRATOR()
            b = INTEGRATOR()
            c = INTEGRATOR()
            ab = (a - b) >> FUNCTION(np.sign)
            bc = 2 * ((b - c) >> FUNCTION(np.sign))
            ca = 0.5 * ((c - a) >> FUNCTION(np.sign))
            a[0] = RAMP(T=0, slope=0.5) - ab + ca
            b[0] = ab - bc
            c[0] = bc - ca
            watch(y=c)
            experiment(T=8, dt=0.3)
            """);

        run.Follows(t => t < 4.5 ? t * t / 12 : 4.5 * 4.5 / 12 + 0.75 * (t - 4.5));
    }

    [Fact]
    public void A_stiff_model_sticks_too()
    {
        Defaults run = Defaults.Run("""
            current = INTEGRATOR()
            speed = INTEGRATOR()
            current[0] = (RAMP(T=0) - current) / 1e-8
            speed[0] = current - 3 * (speed >> FUNCTION(np.sign))
            watch(y=speed)
            experiment(T=5, dt=0.3)
            """);

        run.Follows(t => t < 3 ? 0 : (t - 3) * (t - 3) / 2);
    }

    [Fact]
    public void A_twisting_controller_slides_in_the_second_order_and_recovers_from_a_blow()
    {
        Defaults run = Defaults.Run("""
            v = INTEGRATOR()
            x = v >> INTEGRATOR(x0=1)
            u = -5 * (x >> FUNCTION(np.sign)) - 2 * (v >> FUNCTION(np.sign))
            v[0] = u + WAVEFORM("sine", freq=1, unit="rad/s") + PIECEWISE((0, 0), (8, 20), (8.1, 0))
            watch(x=x, u=u)
            experiment(T=20, times=[7, 8.2, 19])
            """);

        Scripts.AssertNear([-Math.Sin(7), -7, -Math.Sin(19)], [.. run.Results["u"]], 1e-6);
        Assert.Equal(0, run.Final("x"), 1e-7);
        Assert.InRange(run.Statistics.Steps, 1, 5000);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.4446)]
    [InlineData(0.8)]
    public void A_bang_bang_controller_comes_to_rest_at_the_origin(double curvature)
    {
        Defaults run = Defaults.Run(FormattableString.Invariant($"""
            v = INTEGRATOR()
            x = v >> INTEGRATOR(x0=1)
            v[0] = (x + {curvature} * v * (v >> FUNCTION(abs))) >> FUNCTION(lambda s: -np.sign(s))
            watch(x=x, v=v)
            experiment(T=10, dt=5)
            """));

        Scripts.AssertNear([0, 0], [run.Final("x"), run.Final("v")], 1e-7);
        Assert.InRange(run.Statistics.Steps, 1, 5000);
    }

    [Fact]
    public void Chatter_with_no_sliding_motion_goes_on_under_step_control_with_a_warning()
    {
        // The argument of this switch is nothing but rounding.
        Defaults run = Defaults.Run("""
            noise = TIME() >> FUNCTION(lambda t: np.sign(np.sqrt(1 + t) ** 2 - 1 - t), name="flicker")
            watch(y=(1 + 1e-12 * noise) >> INTEGRATOR())
            experiment(T=5, dt=1)
            """);

        Assert.Equal(5, run.Final(), 1e-9);
        Assert.Equal("flicker", Assert.Single(run.Warnings).Block);
    }
}
