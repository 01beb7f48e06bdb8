using BdHost.Kernel;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

/// <summary>Instants that coincide with rows, but for rounding.</summary>
public class RoundingTests
{
    [Theory]
    [InlineData("rk45")]
    [InlineData("dop853")]
    [InlineData("rk4")]
    public void An_event_on_a_row_or_at_the_end_has_happened_and_its_handler_sees_that(string solver)
    {
        Results results = Load($"""
            x, n = CONSTANT(1) >> INTEGRATOR(), CONSTANT(0) >> INTEGRATOR()
            def wrap(block, state):
                state[n] += 1 if state[x] >= 1 else 100
                state[x] = 0
            (x - 1) >> EVENT('+', wrap)
            watch(x=x, n=n)
            experiment(T=5, dt=1, solver='{solver}')
            """).Compile().Run();
        results.Follows(t => t, "n").Follows(_ => 0, "x");
    }

    [Theory]
    [InlineData("rk45")]
    [InlineData("rk4")]
    public void A_row_on_the_instant_of_a_switch_shows_it_switched(string solver) =>
        Load($"x = CONSTANT(1) >> INTEGRATOR()\nwatch(y=x >> QUANTIZE(1, 'floor'))\n"
            + $"experiment(T=10, times=list(range(10)), solver='{solver}')")
            .Compile().Run().Follows(t => t);

    [Fact]
    public void A_jump_that_goes_round_a_delay_does_not_drift() =>
        Load("d = DELAY(0.1)\ny = d + 1\ny >> d\nwatch(y=y)\nexperiment(T=1000, dt=100)")
            .Compile().Run().Follows(t => 10 * t + 1);
}
