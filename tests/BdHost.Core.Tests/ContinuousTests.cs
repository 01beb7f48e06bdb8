using BdHost.Kernel;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class ContinuousTests
{
    private const string Cosine = "WAVEFORM('sine', 1, 'rad/s', phase=-0.25)";

    [Fact]
    public void An_integrator_scales_each_element() =>
        Watch("CONSTANT([1, 2]) >> INTEGRATOR([5, 0], gain=3)").Follows(t => 5 + 3 * t, "y[0]").Follows(t => 6 * t, "y[1]");

    [Fact]
    public void A_list_of_numbers_is_wired_as_a_constant() =>
        Run("x = INTEGRATOR([5, 0])\nx[0] = [1, param(2, name='k')]\nwatch(y=x)")
            .Follows(t => 5 + t, "y[0]").Follows(t => 2 * t, "y[1]");

    [Theory]
    [InlineData("LTI_SISO([4, 2], [2, 6, 10])", "[b.A, b.B], [b.C, b.D is None]", new double[] { -3, -5, 1, 1, 0, 0, 2, 1, 1 })]
    [InlineData("LTI_SISO_S(clock(1), [2, 3], [1, param(4, name='a')])", "[b.A, b.B], [b.C, b.D]", new double[] { -4, 1, -5, 2 })]
    [InlineData("LTI_SS(-2, 1, 3, 4)", "[b.A, b.B], [b.C, b.D]", new double[] { -2, 1, 3, 4 })]
    public void A_linear_block_gives_its_matrices(string block, string rows, double[] expected)
    {
        Results results = Run($"b = CONSTANT(0) >> {block}\nb >> NULL()\nwatch(y=np.block([{rows}]))");
        Assert.Equal(expected, results.Columns.Select(column => results[column][0]));
    }

    [Theory]
    [InlineData("rk45")]
    [InlineData("dop853")]
    [InlineData("radau")]
    [InlineData("bdf")]
    public void A_limited_integrator_rests_exactly_on_a_limit_until_its_rate_reverses(string solver)
    {
        Results results = Run($"watch(y={Cosine} >> INTEGRATOR(min=-0.8, max=0.5))\nexperiment(solver='{solver}')");
        results.Follows(t => t < Math.PI / 2 ? Math.Min(Math.Sin(t), 0.5) : Math.Max(Math.Sin(t) - 0.5, -0.8), tolerance: 1e-7);
        Assert.Equal((-0.8, 0.5), (results["y"].Min(), results["y"].Max()));
    }

    [Theory]
    [InlineData("radau", 1e-3)]
    [InlineData("radau", 1e-6)]
    [InlineData("bdf", 1e-6)]
    [InlineData("rk45", 1e-3)]
    public void A_limited_integrator_leaves_its_limits_without_chatter(string solver, double tolerance) =>
        Run(FormattableString.Invariant(
            $"watch(y={Cosine} >> INTEGRATOR(min=0, max=1))\nexperiment(T=60, solver='{solver}', rtol={tolerance}, atol=1e-9)"))
            .Follows(t => t < Math.PI / 2 ? Math.Sin(t) : Math.Clamp(Math.Sin(t) + (Math.Cos(t) > 0 ? 1 : 0), 0, 1),
                tolerance: 30 * tolerance);

    [Fact]
    public void A_limited_integrator_makes_no_events_between_its_limits()
    {
        Simulation run = Compile("watch(y=WAVEFORM('sine', 3) >> INTEGRATOR(min=-9, max=9))").Start();
        run.Finish();
        Assert.Equal(0, run.Statistics.Events);
    }

    [Fact]
    public void An_event_can_move_an_integrator_off_its_limit() => Run("""
        x = CONSTANT(1) >> INTEGRATOR(max=1)
        def reset(event, state):
            state[x] = 0
        connect(TIME() - 2, EVENT("+", reset))
        watch(y=x)
        """).Follows(t => Math.Min(t % 2, 1));

    [Theory]
    [InlineData("LTI_SISO(2, [1, 3, 2])")]
    [InlineData("LTI_SISO([0, 0, 4], [2, [1, 1], [1, 2]], form='ocf')")]
    [InlineData("LTI_SISO(2, np.array([[1, 1], [1, 2]]), order='forward')")]
    [InlineData("LTI_SISO(2, [0, 1, 3, 2], form='ocf', order='forward')")]
    [InlineData("LTI_SS([[0, 1], [-2, -3]], [0, 2], [1, 0])")]
    public void Every_spelling_of_a_system_has_its_step_response(string system) =>
        Watch($"CONSTANT(1) >> {system}").Follows(t => 1 - 2 * Math.Exp(-t) + Math.Exp(-2 * t));

    [Theory]
    [InlineData("ccf", "backward", 19)]
    [InlineData("ccf", "forward", 17)]
    [InlineData("ocf", "backward", 1)]
    [InlineData("ocf", "forward", 2)]
    public void The_initial_state_is_in_the_chosen_coordinates(string form, string order, double first) =>
        Assert.Equal(first, Watch($"TIME() >> LTI_SISO([5, 7], [1, 3, 2], [1, 2], '{form}', '{order}')")["y"][0]);

    [Theory]
    [InlineData("LTI_SISO([3, 2], [1, 2])")]
    [InlineData("LTI_SS(-2, 1, -4, 3)")]
    public void A_biproper_system_jumps_with_its_input(string system) =>
        Watch($"CONSTANT(1) >> {system}").Follows(t => 1 + 2 * Math.Exp(-2 * t));

    [Fact]
    public void A_transfer_function_of_order_zero_is_a_gain() => Watch("TIME() >> LTI_SISO(3, 2)").Follows(t => 1.5 * t);

    [Fact]
    public void Coefficients_follow_a_param_without_a_new_compile() =>
        Compile("tau = param(1)\nwatch(y=CONSTANT(1) >> LTI_SISO(1, [tau, 1]))")
            .Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["tau"] = 0.5 } })
            .Follows(t => 1 - Math.Exp(-2 * t));

    [Fact]
    public void Deriv_starts_at_y0_and_tends_to_the_slope() =>
        Watch("TIME() >> DERIV(4, y0=5, gain=2)").Follows(t => 2 + 3 * Math.Exp(-4 * t));

    [Fact]
    public void Deriv2_is_critically_damped_by_default() =>
        Watch("TIME() >> DERIV2(3, gain=2)").Follows(t => 2 * (1 - (1 + 3 * t) * Math.Exp(-3 * t)));

    [Theory]
    [InlineData("parallel", 2, 3, 2.5)]
    [InlineData("ideal", 2, 6, 5)]
    [InlineData("standard", 2, 6, 5)]
    [InlineData("series", 5, 6, 2)]
    public void A_pid_has_the_step_response_of_its_structure(string structure, double level, double slope, double kick) =>
        Watch($"CONSTANT([1, 2]) >> DEMUX(2) >> PID(2, 3, 0.5, 5, None, '{structure}')")
            .Follows(t => level + slope * t + kick * Math.Exp(-5 * t));

    [Fact]
    public void I_limit_bounds_the_term_with_its_gain() =>
        Watch("CONSTANT([0, 1]) >> DEMUX(2) >> PID(P=1, I=2, I_limit=3)").Follows(t => 1 + Math.Min(2 * t, 3));

    [Fact]
    public void An_integral_controller_breaks_a_loop() =>
        Run("c = PID(I=2)\nc[0] = c\nc[1] = CONSTANT(1)\nwatch(y=c)").Follows(t => 1 - Math.Exp(-2 * t));

    [Fact]
    public void A_delay_equation_follows_the_method_of_steps() =>
        Run("x = INTEGRATOR(1)\nx[0] = -(x >> DELAY(1, x0=1))\nwatch(y=x)\nexperiment(T=2)")
            .Follows(t => t < 1 ? 1 - t : 1 - t + (t - 1) * (t - 1) / 2);

    [Fact]
    public void A_delay_of_zero_is_a_wire() => Watch("TIME() >> DELAY(0)").Follows(t => t);

    [Theory]
    [InlineData("-y >> ZOH(clock(0.01)) >> DELAY(0.0337)", 0.0337)]
    [InlineData("-y >> DELAY(0.0337, x0=-1) >> ZOH(clock(0.01))", 0)]
    public void A_delay_in_a_sampled_loop_costs_one_more_step_for_each_tick(string loop, double lag)
    {
        Defaults run = Defaults.Run($"y = INTEGRATOR(x0=1)\ny[0] = {loop}\nwatch(y=y)\nexperiment(T=2, times=[1.5 + {lag}])");

        // The motion is a polygon with corners a period apart, and each slope is the polygon's value 3.37 periods before.
        List<double> corners = [1, 1];
        double At(double periods) => periods <= 0
            ? 1
            : double.Lerp(corners[(int)periods], corners[(int)periods + 1], periods % 1);
        for (int k = 1; k < 150; k++)
        {
            corners.Add(corners[k] - 0.01 * At(k - 3.37));
        }

        Assert.Equal(corners[150], run.Final(), 1e-12);
        Assert.InRange(run.Statistics.Steps, 200, 420);
    }
}
