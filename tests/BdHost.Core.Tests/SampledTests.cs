using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class SampledTests
{
    // The input of each block below is 1 + t, and its clock ticks each second.
    [Theory]
    [InlineData("ZOH(c, x0=-1)", -1.0, 2.0, 3.0, 4.0)]
    [InlineData("INTEGRATOR_S(c, 1, gain=2)", 1.0, 5.0, 11.0, 19.0)]
    [InlineData("DINTEGRATOR(c, max=6)", 0.0, 2.0, 5.0, 6.0)]
    [InlineData("INTEGRATOR_S(c, enable=lambda t, u, x: u[0] < 2.5 or x[0] < 1)", 0.0, 2.0, 0.0, 4.0)]
    [InlineData("DERIV_S(c, x0=3, gain=2)", -4.0, 2.0, 2.0, 2.0)]
    [InlineData("LTI_SISO_S(c, 1, [1, -0.5])", 0.0, 2.0, 4.0, 6.0)]
    [InlineData("LTI_SISO_S(c, [1, 1], [2, 0])", 0.5, 1.5, 2.5, 3.5)]
    [InlineData("LTI_SS_S(c, 0.5, 1, 1)", 0.0, 2.0, 4.0, 6.0)]
    [InlineData("LTI_SS_S(c, 0.5, 1, 1, D=zero)", 0.0, 2.0, 4.0, 6.0)]
    [InlineData("LTI_SS_S(c, 0.5, 1, 1, D=1)", 1.0, 3.0, 5.5, 8.25)]
    public void A_sampled_block_follows_its_recurrence_and_holds_between_ticks(string block, params double[] samples) =>
        Run($"c = clock(1)\nzero = param(0)\nwatch(y=(TIME() + 1) >> {block})").Follows(t => samples[(int)t], tolerance: 1e-12);

    // The error is 1 + t.
    [Theory]
    [InlineData("2, 3, 5", 7.0, 12.0, 20.0, 31.0)]
    [InlineData("2, 3, 5, structure='ideal'", 12.0, 20.0, 34.0, 54.0)]
    [InlineData("2, 3, 5, structure='series'", 12.0, 50.0, 94.0, 144.0)]
    [InlineData("0, 2, 0, 5", 0.0, 2.0, 5.0, 5.0)]
    [InlineData("0, 2, 0, None, (0, 2.5)", 0.0, 2.0, 6.0, 0.0)]
    public void A_sampled_pid_acts_on_the_latched_error(string arguments, params double[] samples) =>
        Run($"pid = PID_S(clock(1), {arguments})\npid[0] = CONSTANT(-1)\npid[1] = TIME()\nwatch(y=pid)")
            .Follows(t => samples[(int)t], tolerance: 1e-12);

    [Fact]
    public void A_hold_pairs_the_items_of_a_dictionary_by_key() =>
        Watch("TIME() >> FUNCTION(lambda t: {'a': t, 'b': -t}) >> ZOH(clock(1), {'b': 0, 'a': 0}) >> ITEM('a')")
            .Follows(Math.Floor);
}
