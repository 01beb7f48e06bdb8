using static BdHost.Control.Tests.Script;

namespace BdHost.Control.Tests;

public class DesignTests
{
    [Theory]
    [InlineData("place(np.eye(3, k=1), [0, 0, 1], [-2, -2, -2])", 8.0, 12.0, 6.0)]
    [InlineData("place([[0, 1e-12], [0, 0]], [0, 1e20], [-3 + 4j, -3 - 4j])", 25e-8, 6e-20)]
    [InlineData("place(np.eye(4, k=1), [0, 0, 0, 1], [-1e6] * 4)", 1e24, 4e18, 6e12, 4e6)]
    [InlineData("place([[1, 0.1], [0, 1]], [0.005, 0.1], [0, 0])", 100.0, 15.0)]
    [InlineData("place(np.diag([1, 2]), [1, 1e-20], [-1, -2])", -6.0, 12e20)]
    [InlineData("lqe([[0, 1], [0, 0]], [0, 1], [1, 0], 16e-20, 1e-20)", 2.8284271247461903, 4.0)]
    [InlineData("dlqe(1, 1, 1, 1, 2)", 0.5)]
    [InlineData("obsv([[0, 1], [2, 3]], [1, 1])", 1.0, 1.0, 2.0, 4.0)]
    [InlineData("import control as ct\nK, S, E = ct.lqr(ct.ss(1, 1, 1, 0), 3, 1)\n[K[0, 0], S[0, 0], E[0].real]", 3.0, 3.0, -2.0)]
    public void A_gain_is_that_of_the_closed_form(string design, params double[] expected) => Numbers(design).AreNear(expected);

    [Theory]
    [InlineData("np.zeros((2, 2))", "np.eye(2)", "[-1 + 1j, -1 - 1j]")]
    [InlineData("np.eye(4, k=2)", "np.eye(4)[:, 2:]", "[-1, -1, -1, -1]")]
    [InlineData("np.eye(4, k=2)", "np.eye(4)[:, 2:]", "[-1 + 2j, -1 - 2j, -1 + 2j, -1 - 2j]")]
    [InlineData("np.diag([1, 2, 3])", "[[1, 2, 0], [1, 2, 1], [1, 2, 0]]", "[1, -3 + 1j, -3 - 1j]")]
    public void Several_inputs_place_any_poles(string a, string b, string poles) =>
        Numbers($"A, B = {a}, np.array({b})\nnp.poly(A - B @ place(A, B, {poles}))").AreNear(Numbers($"np.poly({poles})"));

    [Theory]
    [InlineData("place(np.eye(2), [1, 1], [-1, -2])", "not controllable")]
    [InlineData("place([[0.1, 0.2], [0.2, 0.1]], [0.3, 0.3], [-1, -2])", "not controllable")]
    [InlineData("place(np.eye(2, k=1), [0, 1], [-1])", "a pole for each of the 2 states")]
    [InlineData("place(np.eye(2, k=1), [0, 1], [-1, 1j])", "conjugate pairs")]
    [InlineData("lqe(np.eye(2), np.eye(2), [1, 0], np.eye(2), 1)", "not detectable")]
    [InlineData("np.linalg.cholesky([[1, 2], [2, 1]])", "not positive definite")]
    public void What_has_no_answer_is_explained(string design, string reason) => Assert.Contains(reason, Failure(design));

    [Theory]
    [InlineData("np.roots([0, 1, -1e9 - 1e-9, 1])", 1e-9, 1e9)]
    [InlineData("np.roots([1, 0, 4]).imag", -2.0, 2.0)]
    [InlineData("np.poly([[0, 1], [-2, -3]])", 1.0, 3.0, 2.0)]
    [InlineData("np.polyfit([1e6, 2e6, 3e6, 4e6], [6, 17, 34, 57], 2)", 3e-12, 2e-6, 1.0)]
    [InlineData("np.linalg.eigvals([[2e-30, 1e-30], [1e-30, 2e-30]])", 1e-30, 3e-30)]
    [InlineData("A = np.array([[1, -2e6, 0], [3e-6, 1, 1], [1, 0, 4]])\nw, V = np.linalg.eig(A)\nabs(A @ V / (V * w))[0]", 1.0,
        1.0, 1.0)]
    [InlineData("np.linalg.cholesky([[4, 2], [2, 10]])", 2.0, 0.0, 1.0, 3.0)]
    [InlineData("x, rss, rank, _ = np.linalg.lstsq([[1], [1]], [1, 3])\n[x[0], rss[0], rank]", 2.0, 2.0, 1.0)]
    [InlineData("np.linalg.lstsq([[1, 1], [1, 1]], [1, 3])[0]", 1.0, 1.0)]
    [InlineData("np.linalg.lstsq(np.zeros((2, 1)), [1, 3])[0]", 0.0)]
    [InlineData("np.fft.rfft(np.sin(np.arange(7) * 4 * pi / 7))[2].imag", -3.5)]
    [InlineData("np.fft.irfft(np.fft.rfft([1, 2, 4, 8]))", 1.0, 2.0, 4.0, 8.0)]
    [InlineData("np.fft.fftfreq(4, 0.5)", 0.0, 0.5, -1.0, -0.5)]
    public void NumPy_gains_roots_and_factorisations(string script, params double[] expected) =>
        Numbers(script).AreNear(expected);
}
