using CsCheck;
using static BdHost.Control.Tests.Script;

namespace BdHost.Control.Tests;

/// <summary>Margins, bandwidth and step figures, against closed forms.</summary>
public class FigureTests
{
    private const double Inf = double.PositiveInfinity;

    [Theory]
    [InlineData("4 / (s + 1)**3", 2.0, 1.7320508075688772)]
    [InlineData("3 / (s - 1)", 1 / 3.0, 0.0)]
    [InlineData("tf(0.5, [1, -0.8], 0.1)", 3.6, Math.PI / 0.1)]
    [InlineData("0.5 * (1 - s) / (1 + s)", 2.0, Inf)]
    [InlineData("4 / s**2", 1.0, 2.0)]
    [InlineData("(s + 1) / s**2", Inf, double.NaN)]
    [InlineData("1 / ((s**2 + 4) * (s + 1))", Inf, double.NaN)]
    [InlineData("c2d(1 / (s * (s + 1)), 0.1, 'tustin')", Inf, double.NaN)]
    [InlineData("tf(0, 1)", Inf, double.NaN)]
    public void The_gain_margin_is_found_anywhere_on_the_axis(string loop, double margin, double frequency) =>
        Numbers($"margin({loop})[::2]").AreNear([margin, frequency]);

    [Fact]
    public void A_needle_of_a_resonance_is_not_stepped_over()
    {
        // The peak is at 1, and barely above unit gain.
        double[] margins = Numbers("margin(2.002e-7 / (s**2 + 2e-7 * s + 1))");
        Assert.Equal(180 - double.RadiansToDegrees(Math.PI / 2 + Math.Acos(1 / 1.001)), margins[1], 1e-5);
        Assert.Equal(1, margins[3], 1e-8);
        Assert.Equal(Inf, Numbers("margin(1.998e-7 / (s**2 + 2e-7 * s + 1))")[1]);
    }

    [Fact]
    public void A_margin_puts_a_pole_on_the_edge_in_any_unit_of_time() => Gen.Select(
        Gen.Int[-20, 20].Array[5], Gen.Int[-9, 9], Gen.Bool).ForAll((sizes, decade, isSampled) =>
    {
        double[] found = Numbers($"""
            a, b, c, d, e = 10 ** (np.array([{string.Join(", ", sizes)}]) / 10)
            unit = 10.0 ** {decade}
            x = s / unit
            L = a * (x + b) / (x * (x + c) * (x + 1) * (x**2 + 0.1 * d * x + d**2) / d**2)
            L = c2d(L, e / 1000 / unit) if {isSampled} else L
            gm, pm, wcg, wcp = margin(L)
            edge = np.exp(1j * wcg * L.dt) if {isSampled} else 1j * wcg
            size, phase, _ = frequency_response(L, [wcp])
            [min(abs(poles(feedback(gm * L)) - edge)) / abs(edge), abs(size[0] * np.exp(1j * (phase[0] - np.deg2rad(pm))) + 1)]
            """);
        Assert.All(found, miss => Assert.Equal(0, miss, 1e-9));
    }, cases: 30);

    [Theory]
    [InlineData(0.3, 1.0)]
    [InlineData(0.001, 1e7)]
    [InlineData(0.9, 1e-7)]
    public void A_resonance_has_its_textbook_peak(double damping, double frequency)
    {
        double root = Math.Sqrt(1 - damping * damping), overshoot = Math.Exp(-Math.PI * damping / root);
        Info(FormattableString.Invariant($"-2 / ((s / {frequency})**2 + 2 * {damping} * s / {frequency} + 1)"), "Overshoot",
            "PeakTime", "Peak")
            .AreNear([100 * overshoot, Math.PI / (frequency * root), 2 + 2 * overshoot], 1e-9);
    }

    [Fact]
    public void A_lag_never_reaches_its_peak() =>
        Info("3 / (2 * s + 1)", "RiseTime", "SettlingTime", "Overshoot", "PeakTime", "SettlingMin")
        .AreNear([2 * Math.Log(9), 2 * Math.Log(50), 0, Inf, 2.7]);

    [Fact]
    public void A_zero_in_the_right_half_plane_undershoots() =>
        Info("(1 - s) / (s + 1)**2", "Undershoot").AreNear([100 * (2 / Math.Sqrt(Math.E) - 1)]);

    [Fact]
    public void A_sampled_response_is_read_at_its_samples() => Info("tf([0.5, 1, -0.5], [1, 0, 0, 0], 0.1)",
        "RiseTime", "SettlingTime", "Overshoot", "PeakTime").AreNear([0.1, 0.3, 50, 0.2]);

    [Fact]
    public void A_pulse_has_a_peak_but_no_levels() =>
        Info("s / (s + 1)**2", "Peak", "PeakTime", "RiseTime").AreNear([1 / Math.E, 1, double.NaN]);

    [Fact]
    public void The_phase_is_right_however_few_the_frequencies() =>
        Numbers("frequency_response(1 / (s + 1)**12, [0.1, 100])[1]").AreNear([-12 * Math.Atan(0.1), -12 * Math.Atan(100)]);

    [Fact]
    public void Bandwidth_is_three_decibels_down() =>
        Numbers("[bandwidth(butter(12, 1e9)), bandwidth(tf(2, 1)), bandwidth(1 / s)]")
        .AreNear([1e9 * Math.Pow(Math.Pow(10, 0.3) - 1, 1.0 / 24), Inf, double.NaN]);

    private static double[] Info(string system, params string[] keys) =>
        Numbers($"info = step_info({system})\n[info[key] for key in ['{string.Join("', '", keys)}']]");
}
