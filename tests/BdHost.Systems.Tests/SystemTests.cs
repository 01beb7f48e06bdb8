using BdHost.Blocks.Systems;

namespace BdHost.Systems.Tests;

public class SystemTests
{
    [Fact]
    public void A_matrix_state_keeps_its_shape()
    {
        Results results = Script.Run("watch(R=SYSTEM(lambda t, x, u: np.array([[0, -1], [1, 0]]) @ x, x0=np.eye(2), nin=0))");
        results.Follows("R[0][0]", Math.Cos);
        results.Follows("R[1][0]", Math.Sin);
    }

    [Fact]
    public void What_a_system_lacks_is_None() =>
        Script.Run("watch(y=SYSTEM(h=lambda t, x, u: t if x is None and u is None else -1, nin=0))").Follows("y", t => t);

    [Fact]
    public void A_loop_is_algebraic_only_if_h_reads_u()
    {
        const string Loop = "lag = SYSTEM(lambda t, x, u: -u, lambda t, x, u: OUTPUT, x0=1)\nlag[0] = lag\nwatch(y=lag)";
        Script.Run(Loop.Replace("OUTPUT", "2 * x")).Follows("y", t => 2 * Math.Exp(-2 * t));
        Assert.Contains("algebraic loop", Script.Failure(Loop.Replace("OUTPUT", "x + u / 2")));
    }

    [Fact]
    public void A_scalar_state_takes_a_vector_of_one() => Script
        .Run("lag = SYSTEM(lambda t, x, u: u, x0=1)\nlag >> LTI_SYSTEM(-3) >> lag\nwatch(y=lag)")
        .Follows("y", t => Math.Exp(-3 * t));

    [Theory]
    [InlineData("x", 0.0)]
    [InlineData("x + u - u", 0.5)]
    public void On_a_clock_f_sees_the_latched_input_only_if_h_reads_it(string output, double lateness) => Script
        .Run($"watch(y=TIME() >> SYSTEM(lambda t, x, u: u, lambda t, x, u: {output}, x0=0, clock=clock(0.5)))")
        .Follows("y", t => Math.Max(0, Math.Floor(2 * t) / 2 - lateness));

    [Fact]
    public void On_a_clock_the_output_holds_its_time() =>
        Script.Run("watch(y=SYSTEM(h=lambda t, x, u: t, nin=0, clock=clock(0.5)))").Follows("y", t => Math.Floor(2 * t) / 2);

    [Theory]
    [InlineData("'+'", 1)]
    [InlineData("'-'", 2)]
    [InlineData("None", 3)]
    public void Events_count_in_their_direction_and_can_be_watched(string direction, int count)
    {
        Results results = Script.Run($"""
            counter = SYSTEM(x0=0, nin=0, event=lambda t, x, u: math.cos(t), update=lambda t, x, u: x + 1,
                             direction={direction}, event_output=True)
            watch(count=counter[0], e=counter.event)
            """, end: 9);
        Assert.Equal(count, results["count"][^1]);
        results.Follows("e", Math.Cos);
    }

    [Fact]
    public void An_event_resets_a_sampled_state() => Script.Run("""
        watch(y=SYSTEM(lambda t, x, u: x + 1, x0=0, nin=0, clock=clock(0.5),
                       event=lambda t, x, u: t - 1.2, update=lambda t, x, u: 0))
        """).Follows("y", t => Math.Floor(2 * t) - (t > 1.2 ? 2 : 0));

    [Fact]
    public void A_linear_system_gives_a_vector_and_takes_a_scalar() => Script
        .Run("watch(y=CONSTANT(1) >> LTI_SYSTEM([[0, 1], [-1, 0]], [0, 1], [2, 0]))")
        .Follows("y[0]", t => 2 - 2 * Math.Cos(t));

    [Fact]
    public void A_sampled_twin_meets_its_plant_at_each_tick() => Script.Run("""
        Phi, Gamma = c2d(-2, 3, 0.25)
        watch(y=CONSTANT(1) >> LTI_SYSTEM(Phi, Gamma, x0=[1], clock=clock(0.25)))
        """).Follows("y[0]", t => 1.5 - 0.5 * Math.Exp(-2 * Math.Floor(4 * t) / 4));

    [Fact]
    public void A_clocked_gain_latches_after_each_tick() =>
        Script.Run("watch(y=TIME() >> LTI_SYSTEM(K=3, clock=clock(0.5)))").Follows("y[0]", t => 1.5 * Math.Floor(2 * t));

    [Fact]
    public void Each_region_has_its_own_equations()
    {
        Results results = Script.Run("""
            ramp = SWITCHED_SYSTEM(lambda t, x, u: x, [0.3, 1], f=[lambda t, x, u, v=v: v for v in (1, 2, 4)],
                                   x0=0, nin=0, event_output=True)
            limit = SWITCHED_SYSTEM(lambda t, x, u: u, [2], h=[lambda t, x, u: u, lambda t, x, u: 2])
            ramp[0] >> LTI_SYSTEM(1) >> limit
            watch(x=ramp.event, y=limit)
            """);
        static double Exact(double t) => t < 0.3 ? t : t < 0.65 ? 2 * t - 0.3 : 4 * t - 1.6;
        results.Follows("x", Exact, 1e-11);
        results.Follows("y[0]", t => Math.Min(2, Exact(t)), 1e-11);
    }

    [Fact]
    public void A_jump_across_two_bounds_updates_once() => Script
        .Run("watch(y=STEP(T=1, on=5) >> SWITCHED_SYSTEM(lambda t, x, u: u, [1, 2], update=lambda t, x, u: x + 1, x0=0))")
        .Follows("y", t => t >= 1 ? 1 : 0);

    [Fact]
    public void The_region_is_found_afresh_after_an_update() => Script.Run("""
        watch(y=SWITCHED_SYSTEM(lambda t, x, u: x, [0.7], f=[lambda t, x, u: 1, lambda t, x, u: 100],
                                update=lambda t, x, u: 0, x0=0, nin=0))
        """).Follows("y", t => t % 0.7);

    [Fact]
    public void Bounds_follow_a_param_and_are_checked_in_each_run()
    {
        Model model = Script.Compile("""
            top = param(1)
            watch(y=SWITCHED_SYSTEM(lambda t, x, u: t, [0.3, top], h=[lambda t, x, u, k=k: k for k in range(3)], nin=0))
            """);
        Results With(double top) => model.Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["top"] = top } });
        With(1.6).Follows("y", t => t < 0.3 ? 0 : t < 1.6 ? 1 : 2);
        Assert.Contains("ascend", Assert.ThrowsAny<ModelException>(() => With(0.1)).Message);
    }

    [Fact]
    public void A_system_can_be_written_in_CSharp()
    {
        var diagram = new Diagram(Script.Catalog) { Experiment = new Experiment { EndTime = 1 } };
        diagram.Watch("y", diagram.Add(new DynamicalSystem { F = ModelFunction.Of((t, x, _) => t * x), X0 = 1, InputCount = 0 }));
        diagram.Compile().Run().Follows("y", t => Math.Exp(t * t / 2), 1e-5);
    }

    [Theory]
    [InlineData("SYSTEM()", "no equations")]
    [InlineData("SYSTEM(g)", "f needs a state")]
    [InlineData("SYSTEM(h=g, x0=1)", "no f says")]
    [InlineData("SYSTEM(h=g, nin=2)", "MUX")]
    [InlineData("SYSTEM(g, x0=[1, 2])", "f gives a scalar, but x0 is a vector of 2")]
    [InlineData("SYSTEM(lambda t, x, u: x.T, x0=np.ones((2, 3)))", "f gives a 3x2 matrix")]
    [InlineData("SYSTEM(g, x0=1, update=g)", "no event function")]
    [InlineData("SYSTEM(h=g, event=g, update=g)", "update needs a state")]
    [InlineData("SYSTEM(g, x0=1, event=g, direction='up')", "direction must be")]
    [InlineData("LTI_SYSTEM([[1, 2]], [[1]])", "A must be square")]
    [InlineData("LTI_SYSTEM(np.eye(2), [[1, 2]])", "B needs a row")]
    [InlineData("LTI_SYSTEM(1, 1, [1, 2])", "C needs a column")]
    [InlineData("LTI_SYSTEM(1, 1, x0=[1, 2])", "x0 must be a vector of 1")]
    [InlineData("LTI_SYSTEM(1, x0=1)", "gain with no state")]
    [InlineData("LTI_SYSTEM(np.eye(2))", "the input must be a vector of 2, but it is a scalar")]
    [InlineData("SWITCHED_SYSTEM(g, [1, 0], h=g)", "ascend")]
    [InlineData("SWITCHED_SYSTEM(g, [0, 1], h=[g, g])", "3 regions, but h lists 2")]
    [InlineData("SWITCHED_SYSTEM(g, [0], h=[g, lambda t, x, u: [1, 2]])", "a vector of 2 in region 1")]
    [InlineData("SWITCHED_SYSTEM(lambda t, x, u: [t, t], [0], h=[g, g])", "one number")]
    public void Mistakes_are_explained(string block, string cause) =>
        Assert.Contains(cause, Script.Failure($"g = lambda t, x, u: t\nwatch(y=CONSTANT(1) >> {block})"));
}
