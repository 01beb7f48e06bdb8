using static System.Math;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class PulseTests
{
    [Fact]
    public void A_chirp_has_the_phase_of_its_mean_frequency() =>
        Watch("CHIRP(3, 1, T=2)").Follows(t => Sin(Tau * (3 * t - t * t / 2)));

    [Fact]
    public void A_pulse_is_as_wide_as_the_duty_was_when_its_period_began() =>
        Watch("(TIME() / 2 - 0.25) >> PWM(4)").Follows(t => 4 * t % 1 < Floor(4 * t) / 8 - 0.25 ? 1 : 0);

    [Fact]
    public void Narrow_pulses_are_not_stepped_over() => AssertNear(
        [0, 1e-4, 0.999, 1], ValueOf("CONSTANT([0, 1e-4, 0.999, 1]) >> PWM(700) >> INTEGRATOR(x0=np.zeros(4))"), 1e-10);

    [Fact]
    public void A_modulator_takes_the_duty_that_a_controller_on_the_same_period_has_just_set() =>
        Watch("(TIME() / 4) >> ZOH(clock(1)) >> PWM(1)").Follows(t => t % 1 < Floor(t) / 4 ? 1 : 0);

    [Fact]
    public void Unit_delays_each_add_one_period_and_break_a_loop() => Run("""
        c = clock(0.5)
        count = UNIT_DELAY(c)
        count[0] = count + 1
        watch(y=(TIME() + 1) >> UNIT_DELAY(c, x0=7) >> UNIT_DELAY(c, x0=9), count=count)
        """).Follows(t => t < 0.5 ? 9 : t < 1 ? 7 : Floor(2 * t) / 2).Follows(t => Floor(2 * t), "count");

    [Theory]
    [InlineData("'+'", "PIECEWISE((0, -1), (1, 1), (2, -1), (3, 1))", new[] { 1.0, 3 })]
    [InlineData("'+'", "PIECEWISE((0, 0), (1, 1), (2, 0), (3, 1))", new[] { 1.0, 3 })]
    [InlineData("'+'", "PIECEWISE((0, -1), (1, 0), (2, 1))", new[] { 1.0 })]
    [InlineData("'-'", "PIECEWISE((0, 1), (1, 0), (2, 1), (3, -1))", new[] { 1.0, 3 })]
    [InlineData("'either'", "PIECEWISE((0, 0), (1, 1), (2, 0), (3, 1))", new[] { 1.0, 2, 3 })]
    [InlineData("'either'", "WAVEFORM('sine', freq=0.4, phase=0.25)", new[] { 0.625, 1.875, 3.125 })]
    [InlineData("'+'", "x - 4", new[] { 1.5, 3 })]
    public void An_integrator_is_reset_at_each_crossing(string direction, string trigger, double[] times) =>
        Run($"x = INTEGRATOR(x0=1, reset={direction})\nx[0] = 2\nx[1] = {trigger}\nwatch(y=x)")
            .Follows(t => 1 + 2 * (t - times.LastOrDefault(time => time <= t)));

    [Fact]
    public void A_reset_takes_an_integrator_off_its_limit() =>
        Run("x = INTEGRATOR(max=1, reset='+')\nx[0] = 1\nx[1] = STEP(T=2)\nwatch(y=x)").Follows(t => Min(1, t < 2 ? t : t - 2));
}
