using BdHost.Kernel;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class DiscontinuityTests
{
    private const double Exact = 1e-12;

    [Fact]
    public void A_relay_around_an_integrator_makes_a_triangle_wave() =>
        Run("x = INTEGRATOR()\nx[0] = x >> RELAY(-0.5, 0.5, off=1, on=-1)\nwatch(y=x)")
            .Follows(t => Math.Abs((t + 1.5) % 2 - 1) - 0.5, tolerance: Exact);

    [Fact]
    public void A_relay_starts_as_its_input_says_and_otherwise_as_x0_does() =>
        AssertNear([0, 1, 0, 1], ValueOf("CONSTANT([-2, 0, 0, 2]) >> RELAY(-1, 1, x0=[1, 1, 0, 0])"));

    [Theory]
    [InlineData("QUANTIZE(0.5)")]
    [InlineData("DEADZONE()")]
    [InlineData("RATE_LIMIT(1)")]
    [InlineData("DELAY(0.2)")]
    public void A_NaN_is_not_swallowed_and_its_maker_is_named(string block) =>
        Assert.Contains(
            "block 'root'", ErrorOf($"root = FUNCTION(lambda t: np.sqrt(1 - t))\nwatch(y=TIME() >> root >> {block})"));

    [Fact]
    public void A_switch_is_located() =>
        Watch("(TIME() * np.array([0, 1, 0]) + np.array([3, 0, -1])) >> DEMUX(3) >> SWITCH(1.5) >> INTEGRATOR()")
            .Follows(t => t < 1.5 ? -t : 3 * t - 6, tolerance: Exact);

    [Fact]
    public void The_edges_of_a_dead_zone_are_located() =>
        Watch("(TIME() - 2) >> DEADZONE(-1, 0.5) >> INTEGRATOR()")
            .Follows(t => (Math.Pow(Math.Min(t - 1, 0), 2) - 1 + Math.Pow(Math.Max(t - 2.5, 0), 2)) / 2, tolerance: Exact);

    [Theory]
    [InlineData("floor", 0)]
    [InlineData("nearest", 0.5)]
    [InlineData("ceiling", 1)]
    public void The_jumps_of_a_quantiser_are_located(string rounding, double shift) =>
        Watch($"(2 * TIME()) >> QUANTIZE(2, '{rounding}') >> INTEGRATOR()")
            .Follows(t => 2 * FunctionTests.StaircaseArea(t + shift), tolerance: Exact);

    [Fact]
    public void A_rate_limiter_passes_a_slow_input_exactly()
    {
        Results results = Run("u = WAVEFORM('sine', 1, 'rad/s', offset=3)\nwatch(u=u, y=u >> RATE_LIMIT(2))");
        Assert.Equal(results["u"], results["y"]);
    }

    [Fact]
    public void A_rate_limiter_slews_after_each_jump() =>
        Watch("PIECEWISE((0, 0), (0.5, 2), (2, -9), (2.5, 1)) >> RATE_LIMIT(2, 4)")
            .Follows(t => t < 2 ? Math.Clamp(2 * t - 1, 0, 2) : t < 2.5 ? 10 - 4 * t : Math.Min(2 * t - 5, 1));

    [Fact]
    public void A_rate_limiter_falls_behind_an_input_that_grows_too_steep() =>
        Watch("(TIME() ** 2 * np.array([1, -1])) >> RATE_LIMIT([2, 4])")
            .Follows(t => t < 1 ? t * t : 2 * t - 1, "y[0]").Follows(t => t < 2 ? -t * t : 4 - 4 * t, "y[1]");

    [Fact]
    public void A_rate_limiter_starts_from_x0_and_may_be_unlimited_one_way() =>
        Watch("STEP(3, off=2, on=-5) >> RATE_LIMIT(1, inf, x0=0)").Follows(t => t < 3 ? Math.Min(t, 2) : -5);

    [Fact]
    public void Rate_limiters_in_series_act_as_the_slower() =>
        Watch("STEP(1, on=2) >> RATE_LIMIT(4) >> RATE_LIMIT(1) >> RATE_LIMIT(3)").Follows(t => Math.Clamp(t - 1, 0, 2));

    [Fact]
    public void A_rate_limiter_works_inside_a_loop() =>
        Run("x = INTEGRATOR()\nrate = (1.5 - x) >> RATE_LIMIT(1, x0=0)\nx[0] = rate\nwatch(y=rate)")
            .Follows(t => t < 1 ? t : Math.Exp(1 - t), tolerance: 1e-6);

    [Fact]
    public void What_follows_a_rate_limiter_never_sees_the_jump() =>
        Assert.Equal(1.5, Run("y = STEP(1) >> RATE_LIMIT(1)\nconnect(y - 0.5, STOP())\nwatch(y=y)").Times[^1], 1e-9);

    [Fact]
    public void A_rate_limiter_follows_a_delayed_signal() =>
        Watch("TIME() >> DELAY(1) >> RATE_LIMIT(2)").Follows(t => Math.Max(t - 1, 0), tolerance: 1e-5);
}
