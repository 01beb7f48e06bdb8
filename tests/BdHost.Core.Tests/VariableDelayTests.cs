using static System.Math;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class VariableDelayTests
{
    [Fact]
    public void The_output_is_the_input_of_a_time_that_moves_to_and_fro() =>
        Run(Delayed("TIME() >> FUNCTION(lambda t: math.cos(t))", "TIME() >> FUNCTION(lambda t: 1 + math.sin(3 * t) / 2)"))
            .Follows(t => t - 1 - Sin(3 * t) / 2 is var then && then >= 0 ? Cos(then) : 7, tolerance: 1e-7);

    [Fact]
    public void A_short_pulse_is_stretched_as_the_delay_grows() =>
        Run(Delayed("PIECEWISE((0, 0), (1, 1000), (1.001, 0))", "TIME() / 2") + "\nwatch(area=pipe >> INTEGRATOR())")
            .Follows(t => t > 2 ? 2 : 0, "area", 1e-7);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_delay_shorter_than_a_step_is_as_exact(int milliseconds) =>
        Run(Delayed("WAVEFORM('sine', phase=-0.25)", $"{milliseconds} / 1000"))
            .Follows(t => t < milliseconds / 1000.0 ? 7 : Cos(Tau * (t - milliseconds / 1000.0)));

    [Fact]
    public void A_delay_past_max_fails_the_run() => Assert.Contains("from 0 to max", ErrorOf(Delayed("1", "TIME()")));

    private static string Delayed(string input, string delay) =>
        $"pipe = VARIABLE_DELAY(max=2, x0=7)\npipe[0] = {input}\npipe[1] = {delay}\nwatch(y=pipe)";
}
