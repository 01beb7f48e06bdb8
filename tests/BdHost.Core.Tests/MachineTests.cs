using BdHost.Kernel;
using static System.FormattableString;
using static System.Math;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class MachineTests
{
    public static TheoryData<string> Solvers => ["rk45", "dop853", "radau", "bdf", "rk4"];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_ball_bounces_ever_faster_and_then_lies_on_the_floor(string solver)
    {
        Results results = Run($"""
            ball = INTEGRATOR2(x0=6, min=1, restitution=0.5)
            ball[0] = -10
            watch(y=ball.x, v=ball.v)
            experiment(solver="{solver}")
            """);
        results.Follows(t => 1 + Height(t, 0.5), tolerance: 1e-6);
        Assert.Equal([1, 0], [results["y"][^1], results["v"][^1]]);
        Assert.True(results["y"].Min() >= 1);
    }

    [Theory]
    [InlineData(1e-12, 1e-6, 0.5)]
    [InlineData(1e9, 1e4, 0.5)]
    [InlineData(1, 1, 0.98)]
    public void A_ball_comes_to_rest_in_any_units(double length, double time, double restitution)
    {
        Results results = Load(Invariant($"""
            ball = INTEGRATOR2(x0=-5 * {length:E}, max=0, restitution={restitution})
            ball[0] = 10 * {length:E} / {time:E}**2
            watch(y=ball.x / -{length:E})
            experiment(T=120 * {time:E}, dt=0.13 * {time:E})
            """)).Compile().Run();
        results.Follows(t => Height(t / time, restitution), tolerance: 1e-6);
    }

    [Fact]
    public void Each_element_stops_dead_at_its_own_stop_and_leaves_when_pulled() => Run("""
        piston = INTEGRATOR2(x0=[0, 0, 1], v0=[0, -1, 0], min=-1, max=1)
        piston[0] = STEP(T=3, off=1, on=-1) * np.array([2, 0, 2])
        watch(y=piston.x)
        """)
        .Follows(t => t < 3 ? Min(t * t, 1) : 1 - Pow(t - 3, 2), "y[0]")
        .Follows(t => Max(-t, -1), "y[1]")
        .Follows(t => t < 3 ? 1 : 1 - Pow(t - 3, 2), "y[2]");

    [Fact]
    public void A_body_that_starts_on_a_stop_stays_there_whatever_its_restitution() =>
        Watch("(CONSTANT(-9.81) >> INTEGRATOR2(min=0, restitution=1)).v").Follows(_ => 0);

    [Fact]
    public void A_perfectly_elastic_body_goes_to_and_fro() =>
        Watch("(CONSTANT(0) >> INTEGRATOR2(v0=1, min=-0.5, max=0.5, restitution=1)).x")
            .Follows(t => Abs((t + 1.5) % 2 - 1) - 0.5);

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Backlash_holds_the_output_while_a_state_crosses_the_gap(string solver) => Run($"""
        x = TIME() >> FUNCTION(lambda t: pi * math.cos(pi * t)) >> INTEGRATOR()
        watch(y=x >> BACKLASH(0.6))
        experiment(solver="{solver}")
        """).Follows(
            t => t < 0.5 ? Max(0, Sin(PI * t) - 0.3)
                : Cos(PI * t) < 0 ? Min(0.7, Sin(PI * t) + 0.3)
                : Max(-0.7, Sin(PI * t) - 0.3),
            tolerance: 1e-6);

    [Fact]
    public void Backlash_remembers_where_it_was_when_its_input_jumps() =>
        Watch("(TIME() + PIECEWISE((0, 1), (1, 0.5), (2, -3), (3, 5))) >> BACKLASH(1, x0=-7)")
            .Follows(t => t < 1 ? t + 0.5 : t < 2 ? Max(1.5, t) : t < 3 ? -0.5 : t + 4.5);

    [Fact]
    public void Backlash_works_on_each_element_of_a_sampled_array() =>
        Watch("(TIME() * np.array([1, -1])) >> ZOH(clock(1), x0=[0, 0]) >> BACKLASH([3, 0])")
            .Follows(t => Max(0, Floor(t) - 1.5), "y[0]").Follows(t => -Floor(t), "y[1]");

    [Theory]
    [InlineData("INTEGRATOR2(restitution=1.5)", "from 0 to 1")]
    [InlineData("INTEGRATOR2(min=1, max=0)", "min must not be above max")]
    [InlineData("BACKLASH(-1)", "must not be negative")]
    public void A_bad_parameter_is_refused(string block, string cause) => Assert.Contains(cause, ErrorOf($"TIME() >> {block}"));

    /// <summary>Of a ball that is dropped from 5 under a gravity of 10, and so first lands at t = 1.</summary>
    private static double Height(double t, double restitution)
    {
        (double start, double speed) = (-1, 10);
        for (; speed > 1e-9 && t > start + speed / 5; speed *= restitution)
        {
            start += speed / 5;
        }

        return Max(0, (t - start) * (speed - 5 * (t - start)));
    }
}
