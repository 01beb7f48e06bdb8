namespace BdHost.Control.Tests;

/// <summary>A diagram's linear model is the system that the same parts give by arithmetic.</summary>
public class LinearizeTests
{
    private const string Loop = """
        G = 4 / (s * (s + 2))
        C = c2d((3 * s + 6) / (s + 6), 0.1, "tustin")
        H = c2d(G, 0.1)
        z = tf("z", 0.1)
        ticks = clock(0.1)
        demand = CONSTANT(0)
        plant = LTI(G)
        error = demand - plant

        """;

    [Theory]
    [InlineData("u = error >> LTI(C, ticks)", "C * H")]
    [InlineData("u = error >> ZOH(ticks)", "H")]
    [InlineData("u = error >> LTI(C, ticks) >> ZOH(ticks)", "C * H / z")]
    [InlineData("u = error >> ZOH(ticks) >> LTI(C)", "C * H")]
    [InlineData("u = error >> INTEGRATOR_S(ticks)", "0.1 * z / (z - 1) * H")]
    [InlineData("u = error >> DERIV_S(ticks) >> LTI(C, clock(100, 'ms'))", "(z - 1) / (0.1 * z) * C * H")]
    public void A_loop_through_sampled_blocks_gives_the_sampled_model(string controller, string loop)
    {
        string diagram = $"{Loop}{controller}\nplant[0] = u\n";
        AreOneSystem(diagram, "linearize(demand, plant)", $"feedback({loop})");
        AreOneSystem(diagram, "loop_gain(u)", loop);
        AreOneSystem(diagram, "loop_gain(error)", loop);
        AreOneSystem(diagram, "loop_gain(plant)", loop);
        AreOneSystem(diagram, "linearize(u, plant, open=u)", "H");
        AreOneSystem(diagram, "linearize(u, plant, sampled=False)", "G");
    }

    [Fact]
    public void An_offset_clock_is_a_delay_of_part_of_a_sample() => AreOneSystem(
        """
        z = tf("z", 0.1)
        x = INTEGRATOR()
        u = -x >> ZOH(clock(0.1)) >> ZOH(clock(0.1, offset=0.03))
        x[0] = u

        """, "loop_gain(x)", "(0.07 * z + 0.03) / (z * (z - 1))");

    [Theory]
    [InlineData("u = error >> DELAY(0.3)", "1", "tf(*pade(0.3, 1)) * G")]
    [InlineData("u = error >> DELAY(0.3) >> DELAY(0.1)", "6", "tf(*pade(0.3, 6)) * tf(*pade(0.1, 6)) * G")]
    [InlineData("lag = param(0)\nu = error >> DELAY(lag)", "2", "G")]
    [InlineData("u = error + 0.2 * (plant >> FUNCTION(lambda y: -y) >> DERIV(10))", "None", "(1 + 2 * s / (s + 10)) * G")]
    [InlineData("u = 2 * error >> CLIP(-1, 1) >> RATE_LIMIT(5)", "None", "2 * G")]
    public void A_continuous_loop_opens_anywhere(string controller, string order, string loop)
    {
        string diagram = $"{Loop}{controller}\nplant[0] = u\n";
        AreOneSystem(diagram, $"loop_gain(u, pade={order})", loop);
        AreOneSystem(diagram, $"loop_gain(plant, pade={order})", loop);
    }

    [Fact]
    public void The_margins_of_a_diagram_take_one_line() => Script.Numbers(
        "x = INTEGRATOR()\nx[0] = -2 * x >> DELAY(0.25)\nmargin(loop_gain(x, pade=10))")
        .AreNear([Math.PI, 90 - double.RadiansToDegrees(0.5), Math.Tau, 2]);

    [Fact]
    public void A_cut_keeps_the_point_that_the_closed_loop_had() => Script.Numbers("""
        x = INTEGRATOR(x0=1)
        drain = x >> FUNCTION(lambda x: x**2)
        x[0] = 9 - (drain >> FUNCTION(math.sqrt)) * x
        linear = loop_gain(drain, at=trim())
        [poles(linear)[0].real, dcgain(linear)]
        """).AreNear([-3, 1]);

    [Theory]
    [InlineData("2 * max(v, 0) + 2 * min(v, 0)", 2, null)]
    [InlineData("v * abs(v) + 3 * v", 3, null)]
    [InlineData("np.sign(v) * abs(v)", 1, null)]
    [InlineData("5 * v * (v > 0) + 5 * v * (v < 0)", 5, null)]
    [InlineData("min(max(v, 0), 0) + v", 1, null)]
    [InlineData("0 if v == 0 else v", 1, null)]
    [InlineData("abs(v)", 1, "slope of -1 as 'v' rises, and of 1 as it falls")]
    [InlineData("max(0, -v) * 3", 0, "slope of 0 as 'v' rises, and of 3 as it falls")]
    [InlineData("abs(abs(v) - 2 * v)", 1, "slope of -1 as 'v' rises, and of 3 as it falls")]
    [InlineData("2 * v if v <= 0 else 7 * v", 7, "slope of -7 as 'v' rises, and of -2 as it falls")]
    [InlineData("np.interp(v, [-1, 0, 1], [-4, 0, 6])", 6, "slope of -6 as 'v' rises, and of -4 as it falls")]
    [InlineData("np.sign(v) + v", 1, "on a jump: the rate of 'v' goes from 1 to -1")]
    [InlineData("v % 2", 1, "on a jump")]
    public void A_corner_has_the_slope_of_a_rise_and_a_warning_if_a_fall_has_another(string force, double slope, string? warning)
    {
        string[] lines = Script.Output($"""
            v = INTEGRATOR()
            damper = v >> FUNCTION(lambda v: {force}, name="damper")
            v[0] = -damper
            print(float(-linearize([], [])["A"][0, 0]) == {slope})
            """).Split('\n');
        Assert.Equal("True", lines[^1]);
        Assert.Equal(warning is null ? 1 : 2, lines.Length);
        Assert.Contains(warning is null ? "True" : "block 'damper'", lines[0]);
        Assert.Contains(warning ?? "", lines[0]);
    }

    [Theory]
    [InlineData("u = error >> DELAY(1)", "the loop passes through it, but a linear model has no delay")]
    [InlineData("u = error >> ZOH(ticks) >> ZOH(clock(0.25))", "different periods (0.1, 0.25 s)")]
    public void A_loop_gain_is_refused_where_it_would_leave_out_part_of_the_loop(string controller, string reason) =>
        Assert.Contains(reason, Script.Failure($"{Loop}{controller}\nplant[0] = u\nloop_gain(u)"));

    [Theory]
    [InlineData("u = error >> ZOH(ticks) >> LTI(1 / (s + 1))", "only approximate")]
    [InlineData("u = (error + 5) >> CLIP(-1, 1)", "the loop gain is zero")]
    public void A_doubtful_loop_gain_has_a_warning(string controller, string reason) =>
        Assert.Contains(reason, Script.Output($"s = tf('s')\n{Loop}{controller}\nplant[0] = u\nloop_gain(u)"));

    private static void AreOneSystem(string diagram, string actual, string expected)
    {
        double[] Response(string system) => Script.Numbers($"{diagram}frequency_response({system}, [0.1, 1, 7, 25])[:2]");
        Response(actual).AreNear(Response(expected), 1e-9);
    }
}
