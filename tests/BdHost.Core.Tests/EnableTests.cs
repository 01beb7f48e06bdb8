using BdHost.Kernel;
using static System.Math;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class EnableTests
{
    private const string Pause = "PIECEWISE((0, 1), (1.1, 0), (2.6, 1))";

    [Fact]
    public void States_and_outputs_hold() =>
        Enabled("(u >> INTEGRATOR()) + TIME()", "2", Pause).Follows(t => 2 * Running(t) + (IsPaused(t) ? 1.1 : t));

    [Fact]
    public void An_output_holds_what_it_was_before_a_jump_at_the_same_instant() =>
        Enabled("3 * u", "TIME() + STEP(T=1.1, on=5)", Pause).Follows(t => 3 * (IsPaused(t) ? 1.1 : t < 1.1 ? t : t + 5));

    [Fact]
    public void A_subsystem_that_starts_disabled_holds_its_first_output() =>
        Enabled("u + 1", "TIME() + 2", "WAVEFORM('sine', freq=0.4, phase=0.5)")
            .Follows(t => 3 + (t < 1.25 ? 0 : t is >= 2.5 and < 3.75 ? 2.5 : t));

    [Fact]
    public void Ticks_are_missed_and_a_latched_input_is_kept() =>
        Enabled("u >> UNIT_DELAY(clock(0.5))", "TIME()", Pause)
            .Follows(t => t < 1 ? 0 : t < 3 ? 0.5 : t < 3.5 ? 1 : Floor(2 * t) / 2 - 0.5);

    [Fact]
    public void A_relay_waits_to_switch() => Enabled("u >> RELAY(1.5, 2)", "TIME()", Pause).Follows(t => t < 2.6 ? 0 : 1);

    [Fact]
    public void A_crossing_that_comes_and_goes_in_the_pause_is_not_seen() => Run($"""
        def timer():
            x = INTEGRATOR(reset="either")
            x[0] = 1
            x[1] = PIECEWISE((0, -1), (1.5, 1), (2, -1))
            x >> OUTPORT(1)
        watch(y={Pause} >> SUBSYSTEM(timer, enable=True))
        """).Follows(Running);

    [Fact]
    public void An_inner_subsystem_is_disabled_with_the_outer() => Run($"""
        def outer():
            inner = SUBSYSTEM(lambda: CONSTANT(1) >> INTEGRATOR() >> OUTPORT(1), enable=True)
            inner[0] = 3 - TIME()
            inner >> OUTPORT(1)
        watch(y={Pause} >> SUBSYSTEM(outer, enable=True))
        """).Follows(t => Running(Min(t, 3)));

    [Fact]
    public void A_state_may_disable_its_own_subsystem() => Run("""
        part = SUBSYSTEM(lambda: CONSTANT(1) >> INTEGRATOR() >> OUTPORT(1), enable=True)
        part[0] = 2 - part
        watch(y=part)
        """).Follows(t => Min(t, 2));

    [Fact]
    public void A_disabled_block_is_not_checked() =>
        Enabled("u >> LOOKUP([0, 2], [0, 2], outside='error')", "TIME()", "1 - TIME()").Follows(t => Min(t, 1));

    [Fact]
    public void A_delay_warns_that_it_cannot_be_paused() => Assert.Contains(
        "cannot be paused", Assert.Single(Compile(Script("u >> DELAY(1)", "1", Pause)).Warnings).Message);

    private static bool IsPaused(double t) => t is >= 1.1 and < 2.6;

    private static double Running(double t) => t - Clamp(t - 1.1, 0, 1.5);

    private static Results Enabled(string inside, string input, string enable) => Run(Script(inside, input, enable));

    private static string Script(string inside, string input, string enable) => $"""
        def make():
            u = INPORT(1)
            ({inside}) >> OUTPORT(1)
        part = SUBSYSTEM(make, enable=True)
        part[0] = {input}
        part[1] = {enable}
        watch(y=part)
        """;
}
