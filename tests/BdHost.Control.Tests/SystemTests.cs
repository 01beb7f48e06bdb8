using static BdHost.Control.Tests.Script;

namespace BdHost.Control.Tests;

public class SystemTests
{
    [Theory]
    [InlineData("tf([2, -1], [1, 0, 4.5])", " 2 s - 1\n---------\ns^2 + 4.5")]
    [InlineData("zpk([-1], [0, -2, -2, -1 + 2j, -1 - 2j], 3)",
        "         3 (s + 1)\n---------------------------\ns (s + 2)^2 (s^2 + 2 s + 5)")]
    [InlineData("1 / (tf('z', 0.1) - 0.5)", "   1\n-------\nz - 0.5\n\ndt = 0.1")]
    [InlineData("ss([[0, 1], [-20, -3]], [0, 1], [1, 0])",
        "A = [  0   1]\n    [-20  -3]\n\nB = [0]\n    [1]\n\nC = [1  0]\n\nD = [0]")]
    [InlineData("tf('s') - tf('s')", "0")]
    public void A_system_prints_as_in_a_textbook(string system, string text) => Assert.Equal(text, Output($"print({system})"));

    [Theory]
    [InlineData("(1 / (s + 1) + 2 / (s + 3)).num", 3.0, 5.0)]
    [InlineData("tf([2, 4], [2, 6, 0]).den", 2.0, 6.0, 0.0)]
    [InlineData("feedback(1 / s, 1 / (s + 2), sign=1).den", 1.0, 2.0, -1.0)]
    [InlineData("((s + 1) ** -2).den", 1.0, 2.0, 1.0)]
    [InlineData("poles(tf(1, np.poly([-0.1] * 5))).imag", 0.0, 0.0, 0.0, 0.0, 0.0)]
    [InlineData("poles(feedback(1 / (s * (s + 2)))).real", -1.0, -1.0)]
    [InlineData("zeros(1 - feedback(0.3 * (s + 0.7) / (s**2 * (s + 11)))).real", -11.0, 0.0, 0.0)]
    [InlineData("[len(zeros(1 - (s + 0.3) * 3 / (3 * s + 1)))]", 0.0)]
    [InlineData("[dcgain(tf(1, [1, -1.9, 0.9], 1)), dcgain(-1 / s), dcgain(s / (s + 1))]", double.PositiveInfinity,
        double.NegativeInfinity, 0.0)]
    [InlineData("poles(minreal((s + 0.1)**3 / tf(np.poly([-0.1] * 4), 1))).real", -0.1)]
    [InlineData("poles(minreal((s + 2e-12) / (s + 1e-12))).real", -1e-12)]
    [InlineData("[(1 / (s + 1))(1j).imag, abs(tf(1, [1, 0], 1)(2))]", -0.5, 0.5)]
    public void Arithmetic_keeps_what_is_exact(string expression, params double[] expected) =>
        Numbers(expression).AreNear(expected, 1e-13);

    [Fact]
    public void A_loop_of_order_forty_has_its_poles_on_a_circle() =>
        Numbers("abs(poles(feedback(1 / (s + 1)**40)) + 1)").AreNear([.. Enumerable.Repeat(1.0, 40)], 1e-14);

    [Theory]
    [InlineData(5)]
    [InlineData(60)]
    public void A_rod_has_the_poles_and_gain_of_its_closed_form(int n)
    {
        string rod = $"n = {n}\nG = ss(np.eye(n, k=1) + np.eye(n, k=-1) - 2 * np.eye(n), np.eye(n)[0], np.eye(n)[n - 3])\n";
        Numbers(rod + "poles(G).real")
            .AreNear([.. Enumerable.Range(1, n).Select(k => -2 - 2 * Math.Cos(k * Math.PI / (n + 1)))]);
        Numbers(rod + "np.r_[zeros(G).real, dcgain(G)]").AreNear([-3, -1, 3.0 / (n + 1)]);
    }

    [Fact]
    public void A_long_chain_keeps_its_response()
    {
        Numbers("abs(ss(np.eye(40, k=-1) - np.eye(40), np.eye(40)[0], np.eye(40)[39])(1j))").AreNear([Math.Pow(2, -20)]);
        const string Masses = """
            K = 100 * (np.eye(16, k=1) + np.eye(16, k=-1) - 2 * np.eye(16))
            G = ss(np.block([[0 * K, np.eye(16)], [K, K / 500]]), np.eye(32)[16], np.eye(32)[15])
            [dcgain(G), len(zeros(G))]
            """;
        Numbers(Masses).AreNear([1.0 / 1700, 15]);
    }

    [Fact]
    public void Rounding_in_mixed_states_adds_no_zeros_and_moves_no_integrators()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 20; trial++)
        {
            string mixing = string.Join(", ", Enumerable.Range(0, 25).Select(_ => random.Next(-99, 100)));
            Numbers($"""
                G = ss(7 * (s + 2) / (s**2 * (s + 1) * (s**2 + s + 9)))
                P = np.diag([1e-9, 1, 1e5, 3, 1e12]) @ (np.reshape([{mixing}], (5, 5)) / 97 + 3 * np.eye(5))
                Q = np.linalg.inv(P)
                H = ss(P @ G.A @ Q, P @ G.B, G.C @ Q, 0)
                np.r_[zeros(H).real, abs(poles(H)), H.num[0]]
                """).AreNear([-2, 1, 3, 3, 0, 0, 7]);
        }
    }

    [Fact]
    public void Several_inputs_and_outputs_close_a_loop_and_have_transmission_zeros()
    {
        const string Plant = "G = ss(np.diag([-1, -3, -1]), [[1, 0], [0, 2], [1, 1]], [[1, 1, 0], [0, 0, 1]])\n";

        // G = [[1 / (s + 1), 2 / (s + 3)], [1 / (s + 1), 1 / (s + 1)]], whose determinant has the factor 1 - s.
        Numbers(Plant + "zeros(G).real").AreNear([1]);
        Numbers(Plant + "dcgain(feedback(3 * G))").AreNear([0.6, 0.2, 0.3, 0.6]);
        Numbers(Plant + "dcgain(np.array([[1, -1]]) * (G + 1)[:, 1])").AreNear([-1.0 / 3]);
        Numbers(Plant + "[len(zeros(ss(-np.eye(2), np.eye(2), np.eye(2)))), len(zeros(G[:, 0])), minreal(G - G).nstates]")
            .AreNear([0, 0, 0]);
        Numbers(Plant + "[minreal(G + G).nstates, minreal(G[0, 1]).nstates]").AreNear([3, 1]);
    }

    [Theory]
    [InlineData("zoh", 1e-5)]
    [InlineData("zoh", 0.3)]
    [InlineData("tustin", 1e-5)]
    [InlineData("matched", 0.3)]
    public void Sampling_is_the_same_in_both_forms_and_keeps_the_gain(string method, double period)
    {
        string both = FormattableString.Invariant($"""
            G = 9 * (s + 0.5) * (s**2 + s + 4) / ((s + 1)**3 * (s**2 + 0.4 * s + 2) * (s + 7))
            H, K = c2d(G, {period}, "{method}"), c2d(ss(G), {period}, "{method}")

            """);
        Numbers(both + "[dcgain(H), dcgain(K)]").AreNear([9.0 / 7, 9.0 / 7], 1e-9);
        Numbers(both + "frequency_response(H, [1, 5])[:2]").AreNear(Numbers(both + "frequency_response(K, [1, 5])[:2]"), 1e-8);
    }

    [Fact]
    public void Fast_sampling_gives_the_zeros_of_Euler_s_polynomial() => Numbers("zeros(c2d(1 / (s + 1)**4, 1e-9)).real")
        .AreNear([-5 - Math.Sqrt(24), -1, -5 + Math.Sqrt(24)], 1e-8);

    [Theory]
    [InlineData("butter(20, 1e6)", "[1e6, 2e6]", 0.5, 1 / (1 + 1099511627776.0))]
    [InlineData("butter(3, 2, 'high')", "[1, 2]", 1.0 / 65, 0.5)]
    [InlineData("butter(4, [10, 30], 'bandpass', dt=0.01)", "[10, 30]", 0.5, 0.5)]
    [InlineData("butter(2, [1, 4], 'bandstop')", "[0, 4]", 1.0, 0.5)]
    [InlineData("c2d(1 / (s + 1), 1, 'tustin', prewarp_frequency=2)", "[0, 2]", 1.0, 0.2)]
    public void A_filter_has_its_power_at_its_corners(string filter, string frequencies, params double[] expected) =>
        Numbers($"frequency_response({filter}, {frequencies})[0] ** 2").AreNear(expected);

    [Theory]
    [InlineData("1 / s * tf(1, [1, 0], 0.1)", "continuous cannot be combined with one that is sampled every 0.1 s")]
    [InlineData("tf(1, [0, 0])", "denominator")]
    [InlineData("tf(1, [1, np.nan])", "not finite")]
    [InlineData("s / 0", "zero")]
    [InlineData("s ** 0.5", "whole number")]
    [InlineData("s ** 100000", "at most")]
    [InlineData("s * 1j", "coefficients are real")]
    [InlineData("zpk([], [1j], 1)", "conjugate pairs")]
    [InlineData("feedback(-1)", "no solution")]
    [InlineData("ss(s)", "more zeros than poles")]
    [InlineData("ss(np.eye(2), [1, 0], [1, 0, 0])", "C needs a column for each state")]
    [InlineData("margin(ss(-1, [1, 1], 1))", "G[output, input]")]
    [InlineData("c2d(1 / s, 0.1, 'foh')", "none of")]
    [InlineData("zeros(3)", "np.zeros")]
    [InlineData("step_info(1 / (s**2 + 1))", "never settles")]
    [InlineData("STEP() >> LTI(1 / s, clock(1))", "c2d")]
    [InlineData("STEP() >> LTI(tf(1, [1, 0], 0.1), clock(0.2))", "every 0.1 s, but the clock ticks every 0.2 s")]
    public void A_mistake_is_explained(string script, string reason) => Assert.Contains(reason, Failure(script));
}
