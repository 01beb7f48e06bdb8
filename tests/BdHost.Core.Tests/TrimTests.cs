using BdHost.Kernel;
using static System.FormattableString;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class TrimTests
{
    private const string Loop = "y = INTEGRATOR()\ne = 5 - y\n";

    public static TheoryData<double, double> Scales { get; } =
        new() { { 1, 1 }, { 1e-15, 1 }, { 1, 1e-15 }, { 1e12, 1e9 }, { 1e-40, 1e30 }, { 1e40, 1e-30 } };

    [Theory]
    [MemberData(nameof(Scales))]
    public void A_pendulum_is_held_in_any_units_of_angle_and_time(double size, double rate)
    {
        SteadyState held = Load(Invariant($"""
            u = CONSTANT(0)
            x = INTEGRATOR()
            v = INTEGRATOR(x0={0.1 * size * rate})
            x[0] = v
            v[0] = {rate * rate} * (u - (x >> FUNCTION(lambda x: {4 * size} * np.sin(x / {size})))) - {rate} * v
            """)).Hold("u", "x", 2 * size);
        AssertRelative([2 * size, 0, 4 * Math.Sin(2) * size], [.. held.Values, .. held.Inputs]);
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void A_filter_of_high_order_is_held_at_any_speed(double size, double rate)
    {
        string denominator = Invariant($"[1, {4 * rate}, {6 * rate * rate}, {4 * Math.Pow(rate, 3)}, {Math.Pow(rate, 4)}]");
        Diagram filter = Load(Invariant($"u = CONSTANT(0)\ny = LTI_SISO([{Math.Pow(rate, 4)}], {denominator})\nu >> y"));
        AssertRelative([2 * size], filter.Hold("u", "y", 2 * size).Inputs);
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void An_empty_tank_fills_in_any_units(double size, double rate) => AssertRelative([9 * size], Load(Invariant(
        $"h = INTEGRATOR()\nh[0] = h >> FUNCTION(lambda h: {rate * size} * (3 - np.sqrt(h / {size})))")).Trim().Values);

    [Theory]
    [InlineData("0", "9 - x * x", 3)]
    [InlineData("1", "-x ** 3", 0)]
    [InlineData("1", "-np.sqrt(x)", 0)]
    [InlineData("1.5", "x ** 3 - 3 * x + 18", -3)]
    [InlineData("100", "-min(max(x - 2, -1), 1)", 2)]
    [InlineData("0", "1e-3 - 1e-14 * (np.exp(x / 0.025) - 1)", 0.6332109005736126)]
    [InlineData("1e9", "np.tanh(1000000020.5 - x)", 1000000020.5)]
    public void A_state_comes_to_rest_from_an_awkward_start(string start, string rate, double expected) =>
        AssertRelative([expected], Load($"x = INTEGRATOR(x0={start})\nx[0] = x >> FUNCTION(lambda x: {rate})").Trim().Values);

    [Theory]
    [InlineData("1e-30")]
    [InlineData("1e-20 * (1 + x * x)")]
    [InlineData("np.exp(-x)")]
    [InlineData("np.exp(-x * x)")]
    [InlineData("1 / x")]
    [InlineData("2 + np.sin(x)")]
    [InlineData("1 / (3 - x)")]
    [InlineData("1 if x < 2 else -1")]
    public void A_state_that_never_rests_is_an_error(string rate) =>
        Assert.Contains("no steady state", Refusal($"x = INTEGRATOR(x0=1)\nx[0] = x >> FUNCTION(lambda x: {rate})"));

    [Theory]
    [InlineData("min=0, max=2", "5 - x", 2)]
    [InlineData("min=0, max=2", "1.5 - x", 1.5)]
    [InlineData("x0=1, min=0.25", "-5 - x", 0.25)]
    [InlineData("max=1e6", "CONSTANT(1e-9)", 1e6)]
    [InlineData("min=-1e-12, max=2e-12", "5e-12 - x", 2e-12)]
    [InlineData("x0=2, min=0, max=2", "-1 - x", 0)]
    public void A_limited_state_rests_within_its_limits(string limits, string rate, double expected) =>
        AssertRelative([expected], Load($"x = INTEGRATOR({limits})\nx[0] = {rate}").Trim().Values);

    [Theory]
    [InlineData(5, 2)]
    [InlineData(1, 1)]
    public void A_sprung_mass_rests_on_its_stop_or_short_of_it(double force, double expected) => AssertRelative(
        [expected, 0], Load(Invariant($"m = INTEGRATOR2(min=0, max=2)\nm[0] = {force} - m[0]")).Trim().Values);

    [Fact]
    public void A_free_input_lifts_a_state_off_its_limit_but_not_past_the_other()
    {
        Diagram tank = Load("u = CONSTANT(-3)\nx = INTEGRATOR(min=0, max=2)\nx[0] = u - x");
        SteadyState held = tank.Hold("u", "x", 1.0);
        AssertRelative([4], held.Inputs);
        Assert.Equal(1, tank.Linearize([tank["u"]], [tank["x"]], held).B[0, 0]);
        Assert.Contains("'x' is at its limit", Assert.Throws<DiagnosticException>(() => tank.Hold("u", "x", 3.0)).Message);
    }

    [Fact]
    public void A_state_that_is_pressed_against_its_limit_does_not_respond()
    {
        Diagram tank = Load("u = CONSTANT(5)\nx = INTEGRATOR(min=0, max=2)\nx[0] = u - x");
        Assert.Equal(0, tank.Linearize([tank["u"]], [tank["x"]], tank.Trim()).B[0, 0]);
    }

    [Theory]
    [InlineData("c = PID(P=2, I=1, I_limit=1)\nc[0] = y\nc[1] = CONSTANT(5)", 11.0 / 3)]
    [InlineData("c = PID_S(clock(0.1), P=2, I=1, I_limit=1)\nc[0] = y\nc[1] = CONSTANT(5)", 11.0 / 3)]
    [InlineData("c = (1000 * e + (e >> INTEGRATOR())) >> CLIP(min=-6, max=6)", 5)]
    [InlineData("c = e >> INTEGRATOR(x0=500) >> CLIP(min=-6, max=6)", 5)]
    [InlineData("c = e >> INTEGRATOR(min=-9, max=9) >> CLIP(min=-3, max=3)", 3)]
    [InlineData("c = e >> INTEGRATOR() >> FUNCTION(lambda u: max(u - 40, 0))", 5)]
    [InlineData("c = (3 * e) >> RATE_LIMIT(0.1, x0=0)", 3.75)]
    [InlineData("c = (3 * e) >> RATE_LIMIT(0.1)", 3.75)]
    [InlineData("c = (3 * e) >> DELAY(0.5) >> DELAY(0.1)", 3.75)]
    public void A_loop_comes_to_rest_through_limits_and_delays(string controller, double expected) =>
        AssertRelative([expected], [Load($"{Loop}{controller}\ny[0] = c - y").Trim()["y"]]);

    [Theory]
    [InlineData("DELAY(1)")]
    [InlineData("RATE_LIMIT(1, x0=0)")]
    public void The_linear_model_is_taken_at_the_steady_output_of_a_block_with_memory(string block)
    {
        Diagram diagram = Load($"y = INTEGRATOR()\nu = CONSTANT(3)\ny[0] = 6 - y * (u >> {block})");
        SteadyState rest = diagram.Trim();
        AssertRelative([2, -3], [rest["y"], diagram.Linearize([diagram["u"]], [diagram["y"]], rest).A[0, 0]]);
    }

    [Fact]
    public void A_relay_takes_the_side_that_the_steady_state_puts_it_on()
    {
        const string Relay = "y = INTEGRATOR()\nr = RELAY(low=1, high=2)\ny >> r\n";
        AssertRelative([7], Load($"{Relay}y[0] = 3 + 4 * r - y").Trim().Values);
        Assert.Contains("switches", Refusal($"{Relay}y[0] = 3 - 4 * r - y"));
    }

    [Fact]
    public void A_rotor_is_spun_up_from_rest() => AssertRelative([Math.Sqrt(9.81e6)], Load("""
        w = CONSTANT(0)
        v = INTEGRATOR()
        v[0] = 1e-6 * w * w - 9.81 - v
        """).Hold("w", "v", 0.0).Inputs);

    private static string Refusal(string script) => Assert.Throws<DiagnosticException>(() => Load(script).Trim()).Message;

    private static void AssertRelative(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-11 * Math.Min(Math.Abs(a), Math.Abs(b)));
}

file static class Holding
{
    public static SteadyState Hold(this Diagram diagram, string free, string output, double value) =>
        diagram.Trim([diagram[free]], [(diagram[output], value)]);
}
